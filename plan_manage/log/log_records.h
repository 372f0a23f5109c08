#pragma once

#include <optional>
#include <string>
#include <variant>

#include "raptor/common/mission_plan.h"
#include "raptor/common/sensors.h"
#include "raptor/plan_manage/status.h"
#include "raptor/trajectory/trajectory.h"
#include "raptor/vehicle/autopilot_parameters.h"
#include "raptor/vehicle/response.h"

namespace raptor {

class Planner;

/// The calls to a Planner whose arguments are not a type of their own.
namespace call {

struct AddObstacles {
  std::vector<Vec3> points;
};
struct ReportFault {
  std::string fault;
};
struct SetGoal {
  std::vector<Vec3> waypoints;
  double now = 0;
};
struct SetGoalWithYaw {
  std::vector<Vec3> waypoints;
  double now = 0;
  double yaw = 0;
};
struct SetLeg {
  Vec3 from = Vec3::Zero();
  std::vector<Vec3> waypoints;
  LegOptions leg;
  double now = 0;
};
struct SetZones {
  std::vector<Zone> zones;
};
struct SetSite {
  Pose to_odometry;
};
struct Pause {};
struct SetLimits {
  double max_vel = 0;
  double max_acc = 0;
  double min_height = 0;
  double max_height = 0;
};
struct RefuseGoal {
  std::string why;
};
struct Abandon {
  bool emergency = false;
};
struct Resume {};
struct SetFollowing {
  bool following = false;
};
struct ReportDelay {
  double seconds = 0;
};
struct ReportHindrance {
  std::string hindrance;
};
struct ReportPhase {
  uint8_t phase = 0;
};
struct ReportResponse {
  Response response;
  Vec3 wind = Vec3::Zero();
};
struct Update {
  double now = 0;
  double answer = 0;  ///< the fingerprint of what it returned
};

}  // namespace call

/// What the update that follows it in the log returned.
struct Answer {
  Trajectory trajectory;
};

/// A type's place in this list is its tag in the log: add new ones at the end. A Trajectory is one adopted,
/// and a bare Response one reported without its wind. A PlannerStatus is that after the update that follows
/// it, without its figures.
using LogRecord =
    std::variant<Odometry, DepthFrame, CloudFrame, call::AddObstacles, call::ReportFault, call::SetGoal,
                 call::Abandon, call::SetFollowing, Trajectory, call::Update, call::RefuseGoal,
                 call::ReportDelay, call::ReportHindrance, Response, call::SetGoalWithYaw, call::SetLimits,
                 call::ReportPhase, call::ReportResponse, AutopilotLimits, call::Resume, call::SetLeg,
                 call::SetZones, call::SetSite, call::Pause, Answer, PlannerStatus>;

std::string encode(const LogRecord& record);

/// Nothing if the bytes are not a record.
std::optional<LogRecord> decode(const std::string& bytes);

/// Makes the call again, if it is one, and returns what an update does.
std::optional<Trajectory> repeat(LogRecord record, Planner& planner);

/// A number that differs between different answers, and is 0 for none.
double fingerprint(const std::optional<Trajectory>& answer);

}  // namespace raptor
