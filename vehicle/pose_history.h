#pragma once

#include <deque>
#include <optional>

#include "raptor/common/sensors.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// The vehicle's state at `now`, from odometry with its velocity in the world's frame. A slow drift counts as
/// a hover.
State<3> stateToTakeOver(const Odometry& odometry, double now);

/// The last two seconds of the odometry that was believed.
class PoseHistory {
 public:
  /// Forgets those that are not older than it.
  void add(const Odometry& odometry);

  bool empty() const { return history_.empty(); }

  /// The newest odometry, with its velocity in the world's frame.
  const Odometry& latest() const { return history_.back(); }

  /// The pose at `stamp`, if there is odometry closely before and after it.
  std::optional<Pose> at(double stamp) const;

 private:
  std::deque<Odometry> history_;
};

}  // namespace raptor
