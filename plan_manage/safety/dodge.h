#pragma once

#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

// To be at rest keeps the promise, but does not keep the vehicle from being walked into.

struct Threat {
  Mover mover;
  double gap;  ///< m that it will leave, if it keeps its course
};

/// The mover that will come nearest within `preview` seconds, to a vehicle that flies `curve` and then stays.
std::optional<Threat> worstThreat(const Curve<3>& curve, double time, double preview,
                                  const Envelope& envelope);

/// Watches what is about to be flown from `time` on.
struct Lookout {
  const Envelope& envelope;
  double time;
  double yaw;      ///< of the body
  double preview;  ///< s over which a mover is taken to keep its course

  /// Whether `course` is about to end in a mover's way.
  bool endsInHarmsWay(const Curve<3>& course, double brake_time) const;

  /// A short move through seen space that leaves more room than `course` does; nothing if there is none.
  std::optional<Commitment> findDodge(const Curve<3>& course, const Verifier& verifier) const;

  /// For when there is none: as far to the side of the threat as keeps that in view.
  double yawToSeeAWayOut(const Curve<3>& course) const;
};

}  // namespace raptor
