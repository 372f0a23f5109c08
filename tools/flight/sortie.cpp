#include "raptor/tools/flight/sortie.h"

#include <utility>

namespace raptor {

std::optional<Sortie::Stage> Sortie::advance(const Observation& now) {
  const GoalResult result = now.status->goal.result;
  if (stage_ == Stage::kGoal && !now.goal_is_pending &&
      (result == GoalResult::kReached || result == GoalResult::kReachedNearby))
    reached_time_ = std::min(reached_time_, now.time);
  const Stage before = std::exchange(stage_, next(now));
  if (stage_ == before) return std::nullopt;
  if (stage_ == Stage::kGoal) goal_time_ = now.time;
  return stage_;
}

Sortie::Stage Sortie::next(const Observation& now) const {
  switch (stage_) {
    case Stage::kWaiting:
      return now.time < 0 ? stage_ : scenario_.takes_off ? Stage::kTakeOff : Stage::kGoal;
    case Stage::kGoal:
      return scenario_.lands && hasStayed(now.time) ? Stage::kLanding : stage_;
    case Stage::kTakeOff:
    case Stage::kLanding:
      if (now.request.result == RequestResult::kFailed) return Stage::kRefused;
      if (now.request.result != RequestResult::kDone) return stage_;
      return stage_ == Stage::kTakeOff ? Stage::kGoal : Stage::kLanded;
    default:
      return stage_;
  }
}

}  // namespace raptor
