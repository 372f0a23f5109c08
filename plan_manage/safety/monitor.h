#pragma once

#include "raptor/plan_manage/replan/evasions.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Has the last word on each frame, in every mode. It checks the motion that is held against the newest map,
/// and asks for a stop or an evasion when that fails. During an emergency it keeps trying for a verified one.
class SafetyMonitor {
 public:
  struct Review {
    Outset outset;  ///< of the held trajectory, when a new motion can take over
    const Trajectory& held;
    std::optional<Emergency> emergency;  ///< why that is not verified
    bool stops;                          ///< the mode asks it to
    double preview;                      ///< s within which it steps aside for a mover; 0 if it may not
  };

  explicit SafetyMonitor(uint64_t seed) : random_(seed) {}

  /// The motion to fly, which may be the `proposal`; nothing to keep to the one that is held.
  std::optional<Commitment> review(const Review& review, std::optional<Commitment> proposal);

  /// A stop from a state that the planner did not bring about.
  Commitment takeOver(const Outset& outset);

  bool isDodging(double time) const { return time < dodge_end_; }
  /// The mover that would have been dodged at the last review, if any way out had been seen.
  const std::optional<Mover>& threat() const { return threat_; }

 private:
  std::optional<Commitment> keepSound(const Review& review);
  std::optional<Commitment> verifiedEvasion(const Outset& outset);
  Commitment leastEvil(Emergency why, std::vector<Curve<3>> stops, const Outset& outset);
  std::optional<Commitment> dodge(const Review& review, const Curve<3>& course);

  Random random_;
  double dodge_end_ = -kInfinity;  ///< while the held trajectory is a dodge
  std::optional<Mover> threat_;
};

}  // namespace raptor
