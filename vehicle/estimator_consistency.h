#pragma once

#include <optional>
#include <string>

#include "raptor/common/geometry.h"

namespace raptor {

/// Checks that two estimators describe the same body: that it is tilted alike in both, and moves alike in its
/// own axes. If they do not, setpoints that are carried from one's frame to the other's go astray.
class EstimatorConsistency {
 public:
  /// The vehicle at one moment, in both frames.
  void observe(double stamp, const Pose& ours, const Pose& theirs);

  /// How they disagree; empty if they do not. Motion is judged anew each time that the vehicle has moved.
  std::string fault() const { return tilt_fault_.empty() ? motion_fault_ : tilt_fault_; }

 private:
  struct Moment {
    double stamp;
    Pose ours;
    Pose theirs;
  };

  void compareTilt(const Moment& now);
  void compareMotion(const Moment& now);

  std::optional<Moment> since_;  ///< from which motion is measured
  double tilts_agreed_at_ = kInfinity;
  std::string tilt_fault_;
  std::string motion_fault_;
};

}  // namespace raptor
