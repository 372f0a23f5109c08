#include "raptor/tools/flight/sortie.h"

#include <utility>

namespace raptor {
namespace {

Sortie::Stage stageOf(const MissionStep& step) {
  if (step.kind == MissionStep::kTakeOff) return Sortie::Stage::kTakeOff;
  return step.kind == MissionStep::kLand ? Sortie::Stage::kLanding : Sortie::Stage::kGoal;
}

Sortie::Stage stageOf(const MissionProgress& progress) {
  if (progress.steps.empty()) return Sortie::Stage::kGoal;
  const Sortie::Stage stage = stageOf(progress.steps[progress.step].step);
  if (stage == Sortie::Stage::kGoal || progress.result == GoalResult::kUnderWay) return stage;
  if (progress.result != GoalResult::kReached) return Sortie::Stage::kRefused;
  return stage == Sortie::Stage::kLanding ? Sortie::Stage::kLanded : Sortie::Stage::kGoal;
}

}  // namespace

GoalReport Sortie::goal(const Observation& now) const {
  const MissionProgress* const progress = now.progress;
  if (progress == nullptr)
    return scenario_.mission ? GoalReport{0, GoalResult::kUnderWay, ""} : now.status->goal;
  if (scenario_.mission && progress->name == scenario_.mission->name)
    return {progress->id, progress->result, progress->detail};
  return last_goal_.result == GoalResult::kUnderWay
             ? GoalReport{last_goal_.id, GoalResult::kReplaced, progress->name}
             : last_goal_;
}

std::optional<Sortie::Stage> Sortie::advance(const Observation& now) {
  last_goal_ = goal(now);
  const GoalResult result = last_goal_.result;
  if (stage_ == Stage::kGoal && !now.goal_is_pending &&
      (result == GoalResult::kReached || result == GoalResult::kReachedNearby))
    reached_time_ = std::min(reached_time_, now.time);
  const Stage before = std::exchange(stage_, next(now));
  if (stage_ == before) return std::nullopt;
  if (stage_ == Stage::kGoal) goal_time_ = std::min(goal_time_, now.time);
  if (scenario_.mission && before == Stage::kWaiting) return Stage::kGoal;
  return now.progress == nullptr ? std::optional(stage_) : std::nullopt;
}

Sortie::Stage Sortie::next(const Observation& now) const {
  if (now.progress != nullptr) return stageOf(*now.progress);
  if (scenario_.mission) return now.time < 0 ? stage_ : stageOf(scenario_.mission->steps.front());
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
