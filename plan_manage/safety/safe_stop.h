// The stop that is always available.
#pragma once

#include "raptor/plan_manage/safety/verifier.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Follows `plan` up to the latest moment, not after `until`, from which a brake is verified and ends
/// with room to spare, and then that brake. Nothing if there is no such moment after the plan's start.
std::optional<Commitment> commit(const Curve<3>& plan, double until, const Verifier& verifier);

/// As the paper flew, for benchmarks: all of `plan`, through unknown space too, unless the body would hit a
/// known obstacle within 0.5 m, and then an emergency stop.
Commitment commitAsInThePaper(const Curve<3>& plan, const Verifier& verifier);

/// Follows `held` up to the soonest moment from which a brake is verified, and then that brake.
std::optional<Commitment> soonestStop(const Curve<3>& held, const Verifier& verifier);

/// `curve` up to `time`, and then a straight brake.
Curve<3> withBrake(const Curve<3>& curve, double time, const Limits& limits);

/// The curve as a polyline from time `from` to `to`.
Path trace(const Curve<3>& curve, double from, double to);

/// What is left of a trajectory at `now`: the part before its brake, and the brake.
std::pair<Path, Path> traceParts(const Trajectory& held, double now);

}  // namespace raptor
