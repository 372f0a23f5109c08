#pragma once

#include <deque>
#include <optional>
#include <string>

#include "raptor/common/sensors.h"
#include "raptor/trajectory/curve.h"

namespace raptor {

/// Why a message cannot be used, if it cannot.
std::optional<std::string> faultOf(const Odometry& odometry, const std::string& twist_frame);
/// Why one cannot follow from another, if it cannot.
std::optional<std::string> faultBetween(const Odometry& before, const Odometry& after);

/// The vehicle's state at `now`, from odometry with its velocity in the world's frame. A slow drift counts as
/// a hover.
State<3> stateToTakeOver(const Odometry& odometry, double now);

/// The last two seconds of odometry, with the faulty messages kept out.
class PoseHistory {
 public:
  /// `twist_frame` is "world", "body" or "none".
  explicit PoseHistory(std::string twist_frame) : twist_frame_(std::move(twist_frame)) {}

  /// Returns the fault for which the message was dropped, if it was. A jump or a step back in time that
  /// lasts is the estimator's new truth: it is then accepted, and counted in restarts().
  std::optional<std::string> add(Odometry odometry);

  bool empty() const { return history_.empty(); }
  int restarts() const { return restarts_; }

  /// The newest odometry, with its velocity in the world's frame.
  const Odometry& latest() const { return history_.back(); }

  /// The pose at `stamp`, if there is odometry closely before and after it.
  std::optional<Pose> at(double stamp) const;

 private:
  Vec3 worldVelocity(const Odometry& odometry) const;

  std::string twist_frame_;
  std::deque<Odometry> history_;
  std::optional<Odometry> stray_;  ///< the last message that did not follow from the history
  double stray_since_ = 0;
  int restarts_ = 0;
};

}  // namespace raptor
