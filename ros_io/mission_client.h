// What `raptor mission` asks of a running planner. Defined only in a build with ROS.
#pragma once

#include <functional>

#include "raptor/common/geo_origin.h"
#include "raptor/plan_manage/status.h"

namespace raptor {

/// The autopilot's home, in the frame of its own estimate.
struct AutopilotHome {
  GeoOrigin origin;
  std::string frame{};
};

/// Each of these throws InputError if there is no ROS master, or nobody answers.
AutopilotHome askForHome(const std::string& mavros_namespace);
void sendZones(const std::string& yaml, const std::string& name);

/// Sends a mission, and tells `watch` of its progress, with the status's reason, until it has ended. An
/// interrupt cancels it. It keeps up the link that `failsafe.on_link_loss` watches.
MissionProgress flyMission(const std::string& yaml, const std::string& name,
                           const std::function<void(const MissionProgress&, const std::string&)>& watch);

}  // namespace raptor
