#pragma once

#include "raptor/plan_manage/flight_server.h"
#include "raptor/plan_manage/status.h"
#include "raptor/vehicle/autopilot_parameters.h"
#include "raptor/vehicle/response.h"

namespace raptor {

/// What the server tells the planner. Over ROS it is msg/ServerReport.msg.
struct ServerNews {
  Control control = Control::kNobody;
  std::optional<Trajectory> held{};
  uint32_t own_changes = 0;            ///< how often the server has made the held trajectory itself
  uint32_t refused_id = 0;             ///< of the last plan that was refused
  bool was_late = false;               ///< whether that was for coming late, and not for a step or a restart
  double delay = 0;                    ///< s that the slowest plan since the last news took to come
  std::optional<Response> response{};  ///< as learned so far; nothing while the vehicle tracks well by itself
  Vec3 wind = Vec3::Zero();            ///< m/s² that feed-forward offsets
  std::string hindrance{};             ///< why raptor may not fly, if it is not for a pilot
  FlightPhase phase = FlightPhase::kInFlight;
  AutopilotLimits limits{};
  RequestReport request{};  ///< the newest take-off or landing
};

}  // namespace raptor
