// What a step towards a goal is given, and what it gives.
#pragma once

#include "raptor/plan_manage/mission/start_zone.h"
#include "raptor/plan_manage/replan/evasions.h"
#include "raptor/plan_manage/status.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

struct PlanningContext {
  double time;  ///< at which a new motion can take over from `held`
  const Trajectory& held;
  const Odometry& odometry;
  const WorldMap& map;
  const Envelope& envelope;
  const Verifier& verifier;
  Pose to_site;      ///< for naming places as the user knows them
  StartZone* start;  ///< while the vehicle is still there

  /// These three are of the command, at `time`.
  Vec3 here() const { return held.position.at(time).position; }
  double yaw() const { return held.yaw.at(time).position[0]; }
  bool isAtRest() const { return held.position.endTime() <= time; }
  Outset outset() const { return Outset::on(held, time, envelope, verifier); }
};

constexpr const char* kYielding = "yielding to a mover";
constexpr const char* kDodging = "stepping aside for a mover";

struct Decision {
  GoalResult result = GoalResult::kUnderWay;
  std::string reason;
  std::optional<Commitment> motion;  ///< nothing to keep to what is held
  std::optional<Curve<1>> yaw;
  bool stops = false;  ///< as soon as that can be verified
  bool replanned = false;
  bool looking = false;
  bool searched = false;  ///< the step went on the global search, and another should follow at once

  static Decision ending(GoalResult result, std::string reason) {
    Decision step;
    step.result = result;
    step.reason = std::move(reason);
    return step;
  }
};

}  // namespace raptor
