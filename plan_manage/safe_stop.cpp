#include "raptor/plan_manage/safe_stop.h"

#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

constexpr double kTimeStep = 0.04;  // s between the moments at which a brake is tried

Curve<3> joined(const Curve<3>& curve, double from, const Curve<3>& brake) {
  Curve<3> whole = curve.between(from, brake.startTime());
  whole.append(brake);
  whole.settle();
  return whole;
}

/// A verified brake from the curve at `time`: straight if that will do, or else along the curve's own path.
std::optional<Curve<3>> brakeAt(const Curve<3>& curve, double time, const Verifier& verifier,
                                const Limits& limits) {
  const State<3> state = curve.at(time);
  Curve<3> brake = straightBrake(time, state, limits);
  if (verifier.accepts(brake)) return brake;
  brake =
      brakeAlong(trace(curve, time, std::min(brake.endTime() + 0.5, curve.endTime())), time, state, limits);
  if (verifier.accepts(brake)) return brake;
  return std::nullopt;
}

}  // namespace

Path trace(const Curve<3>& curve, double from, double to) {
  const int steps = std::clamp(static_cast<int>((to - from) / 0.1) + 1, 1, 60);
  Path path;
  for (int i = 0; i <= steps; ++i) path.push_back(curve.at(from + (to - from) * i / steps).position);
  return path;
}

std::pair<Path, Path> traceParts(const Trajectory& held, double now) {
  const double end = std::max(held.position.endTime(), now);
  const double brake = std::clamp(held.brake_time, now, end);
  return {trace(held.position, now, brake), trace(held.position, brake, end)};
}

std::optional<Commitment> commit(const Curve<3>& plan, double until, const Verifier& verifier,
                                 const Limits& limits) {
  const double start = plan.startTime();
  const double step = std::max(kTimeStep, (until - start) / 100);
  for (double time = until; time > start + kTimeStep / 4; time -= step) {
    const std::optional<Curve<3>> brake = brakeAt(plan, time, verifier, limits);
    if (!brake) continue;
    Curve<3> whole = joined(plan, start, *brake);
    if (verifier.accepts(whole)) return Commitment{std::move(whole), time};
  }
  return std::nullopt;
}

Commitment commitUnverified(const Curve<3>& plan, const Verifier& verifier, double body_radius,
                            const Limits& limits) {
  constexpr double kAlarm = 0.5;  // m
  const double start = plan.startTime();
  double until = start;
  while (until < plan.endTime() && (plan.at(until).position - plan.at(start).position).norm() < kAlarm)
    until += kTimeStep;
  const double time = verifier.clearance(plan.between(start, std::min(until, plan.endTime()))) < body_radius
                          ? start
                          : plan.endTime();
  return {joined(plan, start, straightBrake(time, plan.at(time), limits)), time};
}

Commitment stopFrom(const Curve<3>& held, double time, const Verifier& verifier, const Limits& limits) {
  const Curve<3> rest = held.between(time, std::max(time, held.endTime()));
  const auto violation = verifier.firstViolation(rest, time);
  const double latest = violation ? violation->time : rest.endTime();
  for (double at = time; at <= latest; at += kTimeStep) {
    if (const auto brake = brakeAt(rest, at, verifier, limits)) return {joined(rest, time, *brake), at};
  }
  if (!violation) return {rest, time};

  const State<3> state = rest.at(time);
  Curve<3> best = rest;
  for (const Curve<3>& brake : {brakeAlong(trace(rest, time, rest.endTime()), time, state, limits),
                                straightBrake(time, state, limits)}) {
    if (withinLimits(brake, limits) && verifier.merit(brake) >= verifier.merit(best)) best = brake;
  }
  return {best, time};
}

}  // namespace raptor
