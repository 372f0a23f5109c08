#pragma once

#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

// To be at rest keeps the promise, but does not keep the vehicle from being walked into.

constexpr double kPreview = 3;  ///< s over which a mover is taken to keep its course

struct Threat {
  Mover mover;
  double gap;  ///< m that it will leave, if it keeps its course
};

/// The mover that will come nearest in the next seconds, to a vehicle that flies `curve` and then stays.
std::optional<Threat> worstThreat(const Curve<3>& curve, double time, const Envelope& envelope,
                                  double preview = kPreview);

/// Whether `course` is about to end in a mover's way.
bool endsInHarmsWay(const Curve<3>& course, double brake_time, double time, const Envelope& envelope);

/// A short move through seen space that leaves more room than `course` does; nothing if there is none.
std::optional<Commitment> findDodge(const Curve<3>& course, double yaw, double time, const Verifier& verifier,
                                    const Envelope& envelope);

}  // namespace raptor
