#pragma once

#include <deque>

#include "raptor/trajectory/trajectory.h"
#include "raptor/vehicle/step_detector.h"

namespace raptor {

/// The same motion in other coordinates. `change` turns about z alone.
Trajectory moved(const Trajectory& trajectory, const Pose& change);
Command moved(const Command& command, const Pose& change);

/// A frame that never steps, in which to map and to plan. It is the estimator's own until that first steps.
class SteadyFrame {
 public:
  explicit SteadyFrame(const std::string& twist_frame)
      : detector_(twist_frame), world_twist_(twist_frame == "world") {}

  /// Takes in a message, and returns it in this frame.
  Odometry follow(Odometry odometry);

  /// From this frame to the estimator's: as it is now, and as it was at a recent `stamp`.
  const Pose& toEstimate() const { return to_estimate_; }
  Pose toEstimateAt(double stamp) const;

  /// Whether the message that was last followed was believed.
  bool believes(const Odometry& last) const {
    return detector_.latest() && detector_.latest()->stamp == last.stamp;
  }
  int steps() const { return steps_; }
  /// Whether the estimate has lately stepped so far, or so often, that its coordinates mean nothing.
  bool isInDoubt() const;

 private:
  struct PastStep {
    double stamp;
    Pose to_estimate;  ///< before it
    double distance;
  };

  StepDetector detector_;
  bool world_twist_;
  Pose to_estimate_;
  std::deque<PastStep> recent_;
  int steps_ = 0;
};

}  // namespace raptor
