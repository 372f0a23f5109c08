#include "raptor/plan_manage/safety/dodge.h"

#include "raptor/plan_manage/safety/safe_stop.h"

namespace raptor {
namespace {

/// Steers for `velocity` for `duration`, and then brakes.
Curve<3> dash(double time, const State<3>& from, const Vec3& velocity, double duration,
              const Limits& limits) {
  constexpr double kStep = 0.1;      // s
  constexpr double kResponse = 0.3;  // s
  Curve<3> curve(time, from);
  while (curve.endTime() < time + duration - kStep / 2) {
    const State<3> now = curve.end();
    const Vec3 wanted = clampNorm<3>((velocity - now.velocity) / kResponse, 0.98 * limits.acceleration);
    curve.append(clampNorm<3>((wanted - now.acceleration) / kStep, 0.98 * limits.jerk), kStep);
  }
  return withBrake(curve, curve.endTime(), limits);
}

double gapOf(const Curve<3>& curve, double time, const Envelope& envelope) {
  const auto threat = worstThreat(curve, time, envelope);
  return threat ? threat->gap : kInfinity;
}

}  // namespace

std::optional<Threat> worstThreat(const Curve<3>& curve, double time, const Envelope& envelope,
                                  double preview) {
  constexpr double kStep = 0.1;  // s
  std::optional<Threat> worst;
  for (double ahead = kStep; ahead < preview && !envelope.movers.empty(); ahead += kStep) {
    const Vec3 place = curve.at(time + ahead).position;
    for (const Mover& mover : envelope.movers) {
      const double gap =
          mover.offsetOf(place, time + ahead).norm() - mover.radius - envelope.clearance.radius();
      if (!worst || gap < worst->gap) worst = {mover, gap};
    }
  }
  return worst;
}

bool endsInHarmsWay(const Curve<3>& course, double brake_time, double time, const Envelope& envelope) {
  constexpr double kLeastGap = 0.25;  // m
  const double pace = course.at(time).velocity.norm() / envelope.cruise.velocity;
  const bool stops = brake_time < time + envelope.latency / 2 || pace < 0.3;
  if (!stops) return false;
  // A fast vehicle will not stay where this stop ends, so it heeds only what comes soon.
  const auto threat = worstThreat(course, time, envelope, kPreview * (1 - 0.4 * pace));
  return threat && threat->gap < kLeastGap;
}

std::optional<Commitment> findDodge(const Curve<3>& course, double yaw, double time, const Verifier& verifier,
                                    const Envelope& envelope) {
  constexpr int kHeadings = 16;
  constexpr double kWorthIt = 0.05;    // m
  constexpr double kUnverified = 0.4;  // m that a move must gain besides, if a mover could get in its way
  constexpr double kOutOfView = 0.15;  // m, likewise, if it leads to where a mover would not be seen
  constexpr double kChange = 2.2;      // m/s
  const double ample = 0.3 + envelope.mover_limits.berth / 2;
  const State<3> state = course.at(time);
  const auto worthOf = [&](const Curve<3>& curve) {
    return std::min(gapOf(curve, time, envelope), ample) -
           (verifier.firstMeeting(curve, time) ? kUnverified : 0);
  };
  const double present = worthOf(course);
  std::vector<std::pair<double, Curve<3>>> dashes;
  for (int i = 0; i < kHeadings; ++i) {
    const Vec3 change = kChange * heading(2 * kPi * i / kHeadings);
    const Vec3 velocity = clampNorm<3>(Vec3(state.velocity.x(), state.velocity.y(), 0) + change,
                                       0.95 * envelope.cruise.velocity);
    const double blindness = envelope.view.faces(yaw, bearing(velocity)) ? 0 : kOutOfView;
    for (const double duration : {0.3, 0.6, 1.0, 1.5}) {
      Curve<3> curve = dash(time, state, velocity, duration, envelope.limits);
      const double worth = worthOf(curve) - blindness - 0.05 * duration;
      if (worth > present + kWorthIt) dashes.emplace_back(worth, std::move(curve));
    }
  }
  std::stable_sort(dashes.begin(), dashes.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  const Verifier still = verifier.heedlessOfMovers();
  for (const auto& [worth, curve] : dashes) {
    if (!still.accepts(curve)) continue;
    return verifier.verify(curve).value_or(Commitment::inEmergency(Emergency::kMoverNear, curve, kInfinity));
  }
  return std::nullopt;
}

}  // namespace raptor
