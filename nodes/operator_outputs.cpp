#include "raptor/nodes/operator_outputs.h"

#include <diagnostic_msgs/DiagnosticArray.h>
#include <geometry_msgs/PoseStamped.h>

#include "raptor/nodes/markers.h"
#include "raptor/plan_manage/mission/inputs.h"

namespace raptor {
namespace {

diagnostic_msgs::DiagnosticArray healthMessage(const Mission& mission, const std_msgs::Header& header) {
  static_assert(+InputHealth::kFailed == diagnostic_msgs::DiagnosticStatus::ERROR);
  diagnostic_msgs::DiagnosticArray message;
  message.header = header;
  for (const InputHealth& input :
       healthOfInputs(mission.mapper(), mission.settings(), mission.status().fault, header.stamp.toSec())) {
    diagnostic_msgs::DiagnosticStatus& line = message.status.emplace_back();
    line.name = input.name;
    line.level = input.level;
    line.message = input.text;
  }
  return message;
}

geometry_msgs::PoseStamped poseMessage(const Mapper& mapper, const std_msgs::Header& header) {
  const Pose body = mapper.frame().toEstimate() * mapper.poses().latest().pose;
  geometry_msgs::PoseStamped message;
  message.header = header;
  put(message.pose.position, body.position);
  putRotation(message.pose.orientation, body.rotation);
  return message;
}

}  // namespace

OperatorOutputs::OperatorOutputs(NodeSetup& setup)
    : markers_(setup.node().advertise<visualization_msgs::MarkerArray>("raptor/markers", 1)),
      site_markers_(setup.node().advertise<visualization_msgs::MarkerArray>("raptor/site_markers", 1)),
      poses_(setup.node().advertise<geometry_msgs::PoseStamped>("raptor/pose", 1)),
      health_(setup.node().advertise<diagnostic_msgs::DiagnosticArray>("raptor/health", 1)) {}

void OperatorOutputs::publish(const Mission& mission, const MissionProgress& progress,
                              const std::string& frame) {
  if (!fast_period_.due()) return;
  const std_msgs::Header header = headerOf(ros::Time::now(), frame);
  const Mapper& mapper = mission.mapper();
  site_.follow(mapper);
  if (markers_.getNumSubscribers() > 0)
    markers_.publish(drawMission(mission, header, mission.settings().vehicle.body_radius));
  if (poses_.getNumSubscribers() > 0 && !mapper.poses().empty()) poses_.publish(poseMessage(mapper, header));
  if (!slow_period_.due()) return;
  if (site_markers_.getNumSubscribers() > 0) site_markers_.publish(site_.draw(mission, progress, header));
  if (health_.getNumSubscribers() > 0) health_.publish(healthMessage(mission, header));
}

}  // namespace raptor
