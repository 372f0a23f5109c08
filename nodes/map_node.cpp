// The planner's mapper alone, for bags and for other consumers of the map.
#include <ros/ros.h>

#include "raptor/nodes/map_outputs.h"
#include "raptor/nodes/prior_map.h"
#include "raptor/nodes/sensor_inputs.h"
#include "raptor/nodes/status_output.h"

namespace raptor {
namespace {

void runMap(NodeSetup& setup) {
  Mapper mapper(setup.settings());
  std::optional<std::string> fault;
  const auto note = [&](std::optional<std::string> dropped) {
    if (dropped) fault = std::move(dropped);
    mapper.fuseNewest();
  };
  const auto locate = [&](const Odometry& odometry) { note(mapper.add(odometry).fault); };
  const auto see = [&](auto frame) { note(mapper.add(std::move(frame))); };
  SensorInputs inputs(setup, {locate, see, see, [&](const std::string& why) { fault = why; }});
  if (const std::string map = NodeSetup::file("prior_map"); !map.empty())
    mapper.addObstacles(readPriorMap(map));

  MapOutputs outputs(setup, mapper);
  const Diagnostics diagnostics(setup, "raptor: map");
  Every report_period(1);
  double reported_stamp = -kInfinity;
  std::string reported;
  while (ros::ok()) {
    inputs.handle(SensorInputs::kLongestWait);
    if (const auto site = inputs.siteWhenDue()) note(mapper.locateSite(*site));
    mapper.followSite(ros::Time::now().toSec());
    outputs.publish(inputs.reader().worldFrame());
    if (!report_period.due()) continue;
    const bool fusing = std::exchange(reported_stamp, mapper.fusedStamp()) != mapper.fusedStamp();
    std::string line = fusing ? "mapping" : "waiting for depth and odometry with matching stamps";
    const std::string warning = mapper.warning(mapper.fusedStamp());
    for (int sensor = 0; sensor < kSensorCount && !fusing; ++sensor) {
      if (const auto own = mapper.map().faultOf(sensor)) fault = own->reason;
    }
    if (!warning.empty()) line += "; " + warning;
    if (fault) line += "; dropped: " + *fault;
    diagnostics.publish(!fusing                     ? Diagnostics::kError
                        : fault || !warning.empty() ? Diagnostics::kWarning
                                                    : Diagnostics::kOk,
                        line);
    if (std::exchange(reported, line) != line) ROS_INFO_STREAM(line);
    fault.reset();
  }
  outputs.finish();
}

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) { return raptor::runNode(argc, argv, "map_node", raptor::runMap); }
