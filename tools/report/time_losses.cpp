#include "raptor/tools/report/time_losses.h"

#include "raptor/plan_manage/mission/mission.h"

namespace raptor {

/// In each tick, the vehicle falls short of closing on its waypoint at the speed limit: partly by flying
/// slower, for one of five reasons, and partly by not flying straight at it.
void TimeLosses::observe(const Observation& now) {
  constexpr double kNear = 0.5;  // m, and m/s
  const double dt = now.time - std::exchange(time_, now.time);
  const PlannerStatus& status = *now.status;
  if (status.goal.result != GoalResult::kUnderWay) return;
  if (std::exchange(goal_id_, status.goal.id) != status.goal.id) {
    goal_time_ = now.time;
    has_arrived_ = false;
  }
  const Vec3 to_target = target(now) - now.vehicle.pose.position;
  const double to_end = status.waypoints_passed + 1 < status.waypoints ? kInfinity : to_target.norm();
  const double speed = now.vehicle.velocity.norm();
  has_arrived_ |= to_end < kNear && speed < kNear;
  if (has_arrived_) return;

  const double limit = scenario_.settings.limits.max_vel;
  losses_[whySlow(now, to_end)] += (1 - speed / limit) * dt;
  losses_[kPathLength] += (speed - now.vehicle.velocity.dot(to_target.normalized())) / limit * dt;
}

Vec3 TimeLosses::target(const Observation& now) const {
  const PlannerStatus& status = *now.status;
  if (now.progress != nullptr) return now.estimator_frame.inverse() * status.goal_position;
  return scenario_.waypoints[std::min<size_t>(status.waypoints_passed, scenario_.waypoints.size() - 1)];
}

TimeLosses::Loss TimeLosses::whySlow(const Observation& now, double to_end) const {
  const Limits limits = Limits::ofPosition(scenario_.settings.limits);
  if (now.time - goal_time_ < 1.3 * limits.velocity / limits.acceleration) return kStart;
  if (to_end < limits.stoppingDistance(limits.velocity, 0.2)) return kArrival;
  if (*now.held && now.clock >= (*now.held)->brake_time) return kBrake;
  const std::optional<Vec3> frontier =
      now.mission != nullptr ? now.mission->display().frontier : std::nullopt;
  const Vec3 here = now.map_frame * now.vehicle.pose.position;
  return frontier && (*frontier - here).norm() < limits.stoppingDistance(limits.velocity, 0.4) ? kLateSight
                                                                                               : kTurning;
}

std::vector<std::pair<std::string, double>> TimeLosses::list() const {
  return {{"path_length", losses_[kPathLength]}, {"start", losses_[kStart]},
          {"arrival", losses_[kArrival]},        {"brake", losses_[kBrake]},
          {"late_sight", losses_[kLateSight]},   {"turning", losses_[kTurning]}};
}

}  // namespace raptor
