#pragma once

#include <optional>

#include "raptor/trajectory/curve.h"

namespace raptor {

/// Why a motion is flown that the verifier has not accepted.
enum class Emergency {
  kObstacleOnPath,  ///< something has turned up within the stop that was verified
  kHandOver,        ///< the vehicle was handed over with no room, or none seen, to stop in
  kPaperMode,       ///< `planner.verified_stop` is off
  kMoverNear,       ///< a mover has turned up that could get in the way of every stop
};

inline const char* describe(Emergency emergency) {
  if (emergency == Emergency::kPaperMode) return "the verified stop is switched off";
  if (emergency == Emergency::kMoverNear)
    return "a mover is too near for any verified stop, so the best move left is flown";
  return emergency == Emergency::kHandOver
             ? "no stop from the hand-over can be verified, so the best one is flown"
             : "an obstacle has turned up within the stop, so the best one left is flown";
}

/// A motion that ends at rest, and that may be flown. There are two ways to get one: from the Verifier, and
/// by naming an emergency, which the status then reports.
class Commitment {
 public:
  static Commitment inEmergency(Emergency why, Curve<3> curve, double brake_time) {
    return {std::move(curve), brake_time, why};
  }

  const Curve<3>& curve() const { return curve_; }
  /// When it gives up its plan and starts to brake; infinite if the plan itself ends at rest.
  double brakeTime() const { return brake_time_; }
  /// Nothing if it is verified.
  const std::optional<Emergency>& emergency() const { return emergency_; }

 private:
  friend class Verifier;

  Commitment(Curve<3> curve, double brake_time, std::optional<Emergency> emergency)
      : curve_(std::move(curve)), brake_time_(brake_time), emergency_(emergency) {}

  Curve<3> curve_;
  double brake_time_;
  std::optional<Emergency> emergency_;
};

}  // namespace raptor
