#pragma once

#include "raptor/plan_manage/status.h"

namespace raptor {

/// Ends an action's goal in the state that its `outcome` calls for.
template <class Handle, class Result>
void endGoal(Handle& handle, const Result& result, GoalResult outcome, const std::string& text) {
  switch (outcome) {
    case GoalResult::kReached:
    case GoalResult::kReachedNearby:
      return handle.setSucceeded(result, text);
    case GoalResult::kCancelled:
    case GoalResult::kReplaced:
      return handle.setCanceled(result, text);
    default:
      return handle.setAborted(result, text);
  }
}

}  // namespace raptor
