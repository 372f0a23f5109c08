#pragma once

#include <OgreSceneNode.h>
#include <geometry_msgs/PoseStamped.h>
#include <ros/ros.h>
#include <rviz/ogre_helpers/arrow.h>
#include <rviz/ogre_helpers/shape.h>
#include <rviz/tool.h>

#include <memory>
#include <optional>

#include "raptor/rviz/vehicle_link.h"

namespace raptor {

/// Press to place a goal at the vehicle's height, and drag to give it a heading. With the right button down
/// too, or with Shift, the drag changes its height. It is sent when the left button is let go.
class GoalTool : public rviz::Tool {
 public:
  GoalTool();

  void onInitialize() override;
  void activate() override;
  void deactivate() override;
  int processMouseEvent(rviz::ViewportMouseEvent& event) override;

 private:
  /// In RViz's fixed frame.
  struct Goal {
    Ogre::Vector3 place;
    std::optional<float> heading{};
    float pressed_height = 0;
    int pressed_x = 0;  ///< on the screen, as is the next
    int pressed_y = 0;
    bool is_lifted = false;  ///< its heading then stays as it is
  };

  void press(rviz::ViewportMouseEvent& event);
  void drag(rviz::ViewportMouseEvent& event);
  void send();
  void draw();
  std::optional<float> vehicleHeight() const;

  std::optional<Goal> goal_;
  std::optional<Heard<geometry_msgs::PoseStamped>> vehicle_;
  std::unique_ptr<rviz::Shape> ball_;
  std::unique_ptr<rviz::Shape> post_;
  std::unique_ptr<rviz::Arrow> arrow_;
  ros::NodeHandle node_;
  ros::Subscriber poses_;
  ros::Publisher goals_;
};

}  // namespace raptor
