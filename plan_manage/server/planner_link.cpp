#include "raptor/plan_manage/server/planner_link.h"

#include <utility>

namespace raptor {

void PlannerLink::hear(const ArbiterReport& report) {
  const bool had_control = hasControl();
  const std::optional<ArbiterReport> last = std::exchange(heard_, report);
  if (!last) sent_ = sent_before_adopting_ = report.refused_id;  // an earlier planner's
  if (report.hindrance != (last ? last->hindrance : "")) planner_.reportHindrance(report.hindrance);
  if (!last || had_control != hasControl()) planner_.setFollowing(!hasControl());
  if (report.response) planner_.reportResponse(*report.response);
  if (!hasControl()) return;
  if (report.delay > 0) planner_.reportDelay(report.delay);

  const bool refused = report.refused_id > sent_before_adopting_;
  const bool changed = !had_control || report.own_changes != last->own_changes;
  if (!refused && !changed) return;
  if (!changed && report.was_late) planner_.reportFault("a plan reached the server too late");
  sent_before_adopting_ = sent_;
  if (report.held) planner_.adopt(*report.held);
}

void PlannerLink::setGoal(const Path& waypoints, double now, std::optional<double> yaw) {
  if (waiting_ && waiting_->waypoints == waypoints && waiting_->yaw == yaw) return;
  flushGoal(now);
  waiting_ = {waypoints, yaw, now};
  if (hasControl()) flushGoal(now);
}

void PlannerLink::flushGoal(double now) {
  const auto goal = std::exchange(waiting_, std::nullopt);
  if (goal)
    goal->yaw ? planner_.setGoal(goal->waypoints, now, *goal->yaw) : planner_.setGoal(goal->waypoints, now);
}

std::optional<PlannerLink::Plan> PlannerLink::update(double now) {
  constexpr double kLongestWait = 1.5;  // s: MAVROS tells of the mode once a second
  if (!isUp()) return std::nullopt;
  if (waiting_ && (hasControl() || std::abs(now - waiting_->since) > kLongestWait)) flushGoal(now);
  std::optional<Trajectory> next = planner_.update(now);
  if (!next || !hasControl()) return std::nullopt;
  return Plan{std::move(*next), ++sent_};
}

}  // namespace raptor
