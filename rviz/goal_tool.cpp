#include "raptor/rviz/goal_tool.h"

#include <OgrePlane.h>
#include <actionlib/goal_id_generator.h>
#include <raptor/FlyActionGoal.h>
#include <rviz/display_context.h>
#include <rviz/frame_manager.h>
#include <rviz/geometry.h>
#include <rviz/load_resource.h>
#include <rviz/viewport_mouse_event.h>

#include "raptor/common/text.h"

namespace raptor {
namespace {

/// Where the pointer's ray meets the level plane at that height.
std::optional<Ogre::Vector3> pointedAt(rviz::ViewportMouseEvent& event, float height) {
  Ogre::Plane plane(Ogre::Vector3::UNIT_Z, height);
  Ogre::Vector3 point;
  if (!rviz::getPointOnPlaneFromWindowXY(event.viewport, plane, event.x, event.y, point)) return std::nullopt;
  return point;
}

}  // namespace

GoalTool::GoalTool() { shortcut_key_ = 'r'; }

void GoalTool::onInitialize() {
  setName("3D Goal");
  setIcon(rviz::loadPixmap("package://rviz/icons/classes/SetGoal.png"));
  ball_ = std::make_unique<rviz::Shape>(rviz::Shape::Sphere, scene_manager_);
  post_ = std::make_unique<rviz::Shape>(rviz::Shape::Cube, scene_manager_);
  arrow_ = std::make_unique<rviz::Arrow>(scene_manager_, nullptr, 1, 0.1, 0.3, 0.25);
  ball_->setScale(Ogre::Vector3(0.3));
  for (rviz::Object* shape : std::initializer_list<rviz::Object*>{ball_.get(), post_.get(), arrow_.get()})
    shape->setColor(0.04, 0.7, 0.24, 1);
  draw();
  poses_ = node_.subscribe<geometry_msgs::PoseStamped>(
      "raptor/pose", 1, [this](const geometry_msgs::PoseStamped::ConstPtr& pose) {
        vehicle_ = Heard<geometry_msgs::PoseStamped>{*pose};
      });
  goals_ = node_.advertise<FlyActionGoal>(ros::names::append(controlNamespace(), "raptor/fly/goal"), 1);
}

void GoalTool::activate() {
  setStatus(
      "<b>Left-click:</b> place a goal. <b>Drag:</b> its heading. "
      "<b>Drag with Shift, or with both buttons:</b> its height. <b>Esc:</b> cancel.");
}

void GoalTool::deactivate() {
  goal_.reset();
  draw();
}

int GoalTool::processMouseEvent(rviz::ViewportMouseEvent& event) {
  if (event.leftDown()) press(event);
  if (!goal_) return 0;
  if (event.leftUp()) {
    send();
    return Render | Finished;
  }
  if (event.type == QEvent::MouseMove && event.left()) drag(event);
  draw();
  return Render;
}

void GoalTool::press(rviz::ViewportMouseEvent& event) {
  const std::optional<float> height = vehicleHeight();
  if (!height)
    return setStatus(
        "<b>No goal can be placed:</b> there is no contact, or no transform to the fixed frame.");
  if (const auto place = pointedAt(event, *height)) goal_ = {*place, std::nullopt, *height, event.x, event.y};
}

void GoalTool::drag(rviz::ViewportMouseEvent& event) {
  constexpr float kMetresPerPixel = 0.02;
  constexpr int kLeastDrag = 10;  // pixels
  Goal& goal = *goal_;
  if (event.right() || event.shift()) {
    goal.place.z += kMetresPerPixel * static_cast<float>(event.last_y - event.y);
    goal.is_lifted = true;
  } else if (const auto tip = pointedAt(event, goal.pressed_height); tip && !goal.is_lifted) {
    const bool is_dragged = std::hypot(event.x - goal.pressed_x, event.y - goal.pressed_y) > kLeastDrag;
    goal.heading =
        is_dragged ? std::optional(std::atan2(tip->y - goal.place.y, tip->x - goal.place.x)) : std::nullopt;
  }
}

void GoalTool::send() {
  FlyActionGoal message;
  message.goal_id = actionlib::GoalIDGenerator().generateID();
  message.goal_id.stamp = {};  // so that the vehicle's own clock dates it
  message.goal.face_last = static_cast<uint8_t>(goal_->heading.has_value());
  geometry_msgs::PoseStamped& waypoint = message.goal.waypoints.emplace_back();
  waypoint.header.frame_id = context_->getFixedFrame().toStdString();
  waypoint.pose.position.x = goal_->place.x;
  waypoint.pose.position.y = goal_->place.y;
  waypoint.pose.position.z = goal_->is_lifted ? goal_->place.z : 0;  // which keeps the commanded height
  waypoint.pose.orientation.z = std::sin(goal_->heading.value_or(0) / 2.0);
  waypoint.pose.orientation.w = std::cos(goal_->heading.value_or(0) / 2.0);
  goals_.publish(message);
}

void GoalTool::draw() {
  ball_->getRootNode()->setVisible(goal_.has_value());
  post_->getRootNode()->setVisible(goal_.has_value());
  arrow_->getSceneNode()->setVisible(goal_ && goal_->heading);
  if (!goal_) return;
  const Ogre::Vector3& place = goal_->place;
  const float heading = goal_->heading.value_or(0);
  ball_->setPosition(place);
  post_->setPosition({place.x, place.y, place.z / 2});
  post_->setScale({0.03, 0.03, std::abs(place.z)});
  arrow_->setPosition(place);
  arrow_->setDirection({std::cos(heading), std::sin(heading), 0});
  setStatus(QString::fromStdString(
      "<b>Goal:</b> x " + decimals(place.x, 2) + ", y " + decimals(place.y, 2) + ", z " +
      decimals(place.z, 2) + " m" +
      (goal_->heading ? ", heading " + decimals(heading * 180 / kPi, 0) + " degrees" : "")));
}

std::optional<float> GoalTool::vehicleHeight() const {
  Ogre::Vector3 place;
  Ogre::Quaternion turn;
  if (!vehicle_ || !vehicle_->isFresh()) return std::nullopt;
  const geometry_msgs::PoseStamped& pose = vehicle_->message;
  if (!context_->getFrameManager()->transform(pose.header.frame_id, ros::Time(), pose.pose, place, turn))
    return std::nullopt;
  return place.z;
}

}  // namespace raptor
