#pragma once

#include "raptor/plan_manage/log/log_records.h"
#include "raptor/plan_manage/planner.h"

namespace raptor {

/// A planner that gets the inputs of a recorded flight. That vehicle does not obey it. So where it decides
/// otherwise, it is put back on the flown trajectory, and each of its plans starts where the flown one did.
class ShadowPlanner {
 public:
  explicit ShadowPlanner(const Settings& settings) : planner_(settings) {}

  /// Any record but an update.
  void repeat(LogRecord record);

  /// `flown` is what the vehicle held until now, and `answer` what its planner returned at this update.
  /// Returns its own answer.
  std::optional<Trajectory> update(double now, const std::optional<Trajectory>& flown,
                                   const std::optional<Trajectory>& answer);

  const Planner& planner() const { return planner_; }
  /// What it would fly now.
  const std::optional<Trajectory>& decided() const { return decided_; }

 private:
  Planner planner_;
  std::optional<Trajectory> decided_;
  bool has_strayed_ = false;
  double put_back_at_ = -kInfinity;
};

}  // namespace raptor
