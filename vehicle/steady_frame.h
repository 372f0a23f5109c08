#pragma once

#include <deque>

#include "raptor/trajectory/trajectory.h"
#include "raptor/vehicle/odometry_filter.h"
#include "raptor/vehicle/pose_history.h"

namespace raptor {

/// The same motion in other coordinates. `change` turns about z alone.
Trajectory moved(const Trajectory& trajectory, const Pose& change);
Command moved(const Command& command, const Pose& change);
/// And on another clock.
Trajectory delayed(const Trajectory& trajectory, double by);

/// What an OdometryFilter is to be told of the `held` trajectory.
inline Vec3 commandedVelocity(const std::optional<Trajectory>& held, double now) {
  return held ? held->position.at(now).velocity : Vec3::Zero();
}

/// A frame that never steps, in which to map and to plan. It is the estimator's own until that first steps.
class SteadyFrame {
 public:
  explicit SteadyFrame(const std::string& twist_frame) : filter_(twist_frame) {}

  /// When the odometry begins anew, so does the frame.
  OdometryFilter::Verdict follow(const Odometry& odometry, const Vec3& commanded = Vec3::Zero());
  /// The messages that were believed, in this frame.
  const PoseHistory& poses() const { return poses_; }

  /// From this frame to the estimator's: as it is now, and as it was at a recent `stamp`.
  const Pose& toEstimate() const { return to_estimate_; }
  Pose toEstimateAt(double stamp) const;

  int steps() const { return steps_; }
  /// Whether the estimate has lately stepped so far, or so often, that its coordinates mean nothing.
  bool isInDoubt() const;

 private:
  struct PastStep {
    double stamp;
    Pose to_estimate;  ///< before it
    double distance;
  };

  OdometryFilter filter_;
  PoseHistory poses_;
  Pose to_estimate_;
  std::deque<PastStep> recent_;
  int steps_ = 0;
};

}  // namespace raptor
