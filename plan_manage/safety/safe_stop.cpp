#include "raptor/plan_manage/safety/safe_stop.h"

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
std::optional<Curve<3>> brakeAt(const Curve<3>& curve, double time, const Verifier& verifier) {
  const Limits& limits = verifier.limits();
  const State<3> state = curve.at(time);
  Curve<3> brake = straightBrake(time, state, limits);
  if (verifier.accepts(brake)) return brake;
  brake =
      brakeAlong(trace(curve, time, std::min(brake.endTime() + 0.5, curve.endTime())), time, state, limits);
  if (verifier.accepts(brake)) return brake;
  return std::nullopt;
}

std::optional<Commitment> stopAt(const Curve<3>& curve, double time, const Verifier& verifier) {
  const std::optional<Curve<3>> brake = brakeAt(curve, time, verifier);
  return brake ? verifier.verify(joined(curve, curve.startTime(), *brake), time) : std::nullopt;
}

}  // namespace

Curve<3> withBrake(const Curve<3>& curve, double time, const Limits& limits) {
  return joined(curve, curve.startTime(), straightBrake(time, curve.at(time), limits));
}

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

std::optional<Commitment> commit(const Curve<3>& plan, double until, const Verifier& verifier) {
  const double start = plan.startTime();
  until = std::min(until, verifier.firstMeeting(plan, start).value_or(until));
  const double step = std::max(kTimeStep, (until - start) / 100);
  for (double time = until; time > start + kTimeStep / 4; time -= step) {
    const std::optional<Curve<3>> brake = brakeAt(plan, time, verifier);
    if (!brake || !verifier.isFitToRestAt(brake->end().position)) continue;
    if (auto stop = verifier.verify(joined(plan, start, *brake), time)) return stop;
  }
  return std::nullopt;
}

Commitment commitAsInThePaper(const Curve<3>& plan, const Verifier& verifier) {
  constexpr double kAlarm = 0.5;  // m
  const double start = plan.startTime();
  double until = start;
  while (until < plan.endTime() && (plan.at(until).position - plan.at(start).position).norm() < kAlarm)
    until += kTimeStep;
  const bool alarm =
      verifier.contact(plan.between(start, std::min(until, plan.endTime()))) == Verifier::Contact::kBody;
  const double time = alarm ? start : plan.endTime();
  const bool arrives = !alarm && plan.endsAtRest();
  return Commitment::inEmergency(Emergency::kPaperMode, withBrake(plan, time, verifier.limits()),
                                 arrives ? kInfinity : time);
}

std::optional<Commitment> soonestStop(const Curve<3>& held, const Verifier& verifier) {
  const double start = held.startTime();
  const auto violation = verifier.firstViolation(held, start);
  const double latest = std::min(violation ? violation->time : held.endTime(),
                                 verifier.firstMeeting(held, start).value_or(kInfinity));
  for (double time = start; time <= latest; time += kTimeStep) {
    if (auto stop = stopAt(held, time, verifier)) return stop;
  }
  return verifier.verify(held, start);
}

}  // namespace raptor
