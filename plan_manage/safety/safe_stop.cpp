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

/// The straight brake, and then ones that turn aside ever further: to the left, the right, up and down.
std::vector<Curve<3>> brakesFrom(double time, const State<3>& state, const Limits& limits) {
  std::vector<Curve<3>> brakes{straightBrake(time, state, limits)};
  if (state.velocity.head<2>().norm() < 0.1) return brakes;
  const Vec3 forward = state.velocity.normalized();
  const Vec3 left = Vec3::UnitZ().cross(forward).normalized();
  const double reach = 2 * limits.stoppingDistance(state.velocity.norm(), 0) + 1;
  for (const double slope : {0.1, 0.2, 0.32, 0.5, 0.9}) {
    for (const Vec3& aside : {left, Vec3(-left), Vec3(forward.cross(left)), Vec3(left.cross(forward))})
      brakes.push_back(brakeAlong({state.position, state.position + reach * (forward + slope * aside)}, time,
                                  state, limits));
  }
  return brakes;
}

std::optional<Commitment> firstVerified(const std::vector<Curve<3>>& stops, double time,
                                        const Verifier& verifier) {
  for (const Curve<3>& stop : stops) {
    if (auto verified = verifier.verify(stop, time)) return verified;
  }
  return std::nullopt;
}

/// Of equals, the first.
Commitment leastBad(Emergency why, const std::vector<Curve<3>>& stops, double time,
                    const Verifier& verifier) {
  constexpr double kWorthChanging = 0.01;
  const Curve<3>* best = &stops.front();
  double best_merit = verifier.merit(*best);
  for (const Curve<3>& stop : stops) {
    const double merit = withinLimits(stop, verifier.limits()) ? verifier.merit(stop) : -kInfinity;
    if (merit <= best_merit + kWorthChanging) continue;
    best = &stop;
    best_merit = merit;
  }
  return Commitment::inEmergency(why, *best, time);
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
    if (auto whole = brake ? verifier.verify(joined(plan, start, *brake), time) : std::nullopt) return whole;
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

// NOLINTNEXTLINE(misc-no-recursion): once, with no movers
std::optional<Commitment> stopFrom(const Curve<3>& held, double time, const Verifier& verifier) {
  const Curve<3> rest = held.between(time, std::max(time, held.endTime()));
  const auto violation = verifier.firstViolation(rest, time);
  const std::optional<double> meeting = verifier.firstMeeting(rest, time);
  const double latest = std::min(violation ? violation->time : rest.endTime(), meeting.value_or(kInfinity));
  for (double at = time; at <= latest; at += kTimeStep) {
    const std::optional<Curve<3>> brake = brakeAt(rest, at, verifier);
    if (auto whole = brake ? verifier.verify(joined(rest, time, *brake), at) : std::nullopt) return whole;
  }
  if (meeting) {
    if (auto swerve = firstVerified(brakesFrom(time, rest.at(time), verifier.limits()), time, verifier))
      return swerve;
    const std::optional<Commitment> stop = stopFrom(held, time, verifier.heedlessOfMovers());
    if (!stop || stop->emergency()) return stop;
    return Commitment::inEmergency(Emergency::kMoverNear, stop->curve(), stop->brakeTime());
  }
  const Verifier::Contact contact = violation ? verifier.contact(rest) : Verifier::Contact::kNone;
  if (contact == Verifier::Contact::kNone) return std::nullopt;

  const State<3> state = rest.at(time);
  std::vector<Curve<3>> stops = brakesFrom(time, state, verifier.limits());
  if (auto swerve = firstVerified(stops, time, verifier)) return swerve;
  if (contact == Verifier::Contact::kMargin) return std::nullopt;
  const Curve<3> along = brakeAlong(trace(rest, time, rest.endTime()), time, state, verifier.limits());
  stops.insert(stops.begin() + 1, {along, rest});
  return leastBad(Emergency::kObstacleOnPath, stops, time, verifier);
}

Commitment stopAfterHandOver(double time, const State<3>& state, const Verifier& verifier) {
  const std::vector<Curve<3>> stops = brakesFrom(time, state, verifier.limits());
  if (auto verified = firstVerified(stops, kInfinity, verifier)) return *verified;
  return leastBad(Emergency::kHandOver, stops, kInfinity, verifier);
}

}  // namespace raptor
