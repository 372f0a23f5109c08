// The stop that is always available.
#pragma once

#include "raptor/plan_manage/verifier.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// A motion that ends at rest, and the time at which it gives up its plan and starts to brake.
struct Commitment {
  Curve<3> curve;
  double brake_time = kInfinity;
};

/// Follows `plan` up to the latest moment, not after `until`, from which a brake is verified, and then that
/// brake. Nothing if there is no such moment after the plan's start.
std::optional<Commitment> commit(const Curve<3>& plan, double until, const Verifier& verifier,
                                 const Limits& limits);

/// As the paper flew, for benchmarks: all of `plan`, through unknown space too, unless the body would hit a
/// known obstacle within 0.5 m, and then an emergency stop.
Commitment commitUnverified(const Curve<3>& plan, const Verifier& verifier, double body_radius,
                            const Limits& limits);

/// The soonest verified stop from `held` at `time`. If the map has changed so that none is verified, not even
/// `held` itself, it is the one that stays farthest from obstacles.
Commitment stopFrom(const Curve<3>& held, double time, const Verifier& verifier, const Limits& limits);

/// The curve as a polyline from time `from` to `to`.
Path trace(const Curve<3>& curve, double from, double to);

/// What is left of a trajectory at `now`: the part before its brake, and the brake.
std::pair<Path, Path> traceParts(const Trajectory& held, double now);

}  // namespace raptor
