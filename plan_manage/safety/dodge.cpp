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

/// In every level direction. A sensor that hardly looks down has seen more of the ways that rise.
std::vector<Vec3> waysToDash(double yaw, const FieldOfView& view) {
  constexpr int kHeadings = 24;
  std::vector<Vec3> ways;
  for (int i = 0; i < kHeadings; ++i) {
    const Vec3 level = heading(yaw + view.yaw + 2 * kPi * i / kHeadings);
    const bool rises = view.down < view.up / 3 && i % 2 == 1;
    ways.emplace_back(
        (level + (rises ? std::tan((view.up - view.down) / 2) : 0) * Vec3::UnitZ()).normalized());
  }
  return ways;
}

}  // namespace

std::optional<Threat> worstThreat(const Curve<3>& curve, double time, double preview,
                                  const Envelope& envelope) {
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

bool Lookout::endsInHarmsWay(const Curve<3>& course, double brake_time) const {
  constexpr double kLeastGap = 0.25;  // m
  const double pace = course.at(time).velocity.norm() / envelope.cruise.velocity;
  const bool arrives = brake_time == kInfinity && course.endTime() < time + preview / 2;
  if (brake_time >= time + envelope.latency / 2 && pace >= 0.3 && !arrives) return false;
  // A fast vehicle will not stay where this stop ends, so it heeds only what comes soon.
  const auto threat = worstThreat(course, time, preview * (1 - 0.4 * pace), envelope);
  return threat && threat->gap < kLeastGap;
}

std::optional<Commitment> Lookout::findDodge(const Curve<3>& course, const Verifier& verifier) const {
  // A move is worth the room that it leaves, in metres, less these.
  constexpr double kChanging = 0.05;
  constexpr double kUnverified = 0.4;  // if a mover could get in its way
  constexpr double kOutOfView = 0.15;  // if it leads to where one would not be seen
  constexpr double kEachSecond = 0.05;
  constexpr double kChangeOfSpeed = 2.2;  // m/s
  constexpr double kLonger = 0.7;         // s that a swerve may take more than the stop that it replaces
  const double ample = 0.3 + envelope.mover_limits.berth / 2;
  const auto worthOf = [&](const Curve<3>& curve, bool is_risky) {
    const auto threat = worstThreat(curve, time, preview, envelope);
    return std::min(threat ? threat->gap : ample, ample) - (is_risky ? kUnverified : 0);
  };

  const State<3> state = course.at(time);
  const bool is_at_risk = verifier.firstMeeting(course, time).has_value();
  const double present = worthOf(course, is_at_risk);
  const auto gapInFlight = [&](const Curve<3>& curve) {
    const auto threat = worstThreat(curve, time, curve.endTime() - time, envelope);
    return threat ? threat->gap : ample;
  };
  const bool would_fly_into_one = is_at_risk && gapInFlight(course) < 0;
  std::vector<std::pair<double, Curve<3>>> dashes;
  for (const Vec3& way : waysToDash(yaw, envelope.view)) {
    const Vec3 velocity = clampNorm<3>(Vec3(state.velocity.x(), state.velocity.y(), 0) + kChangeOfSpeed * way,
                                       0.95 * envelope.cruise.velocity);
    const double loss = kChanging + (envelope.view.faces(yaw, bearing(velocity)) ? 0 : kOutOfView);
    for (const double duration : {0.3, 0.6, 1.0, 1.5}) {
      Curve<3> curve = dash(time, state, velocity, duration, envelope.limits);
      // It is better to be walked into than to risk flying into someone. So a swerve that is not verified
      // replaces only a stop that comes too late, and only if it is expected to get clear.
      const bool is_risky = verifier.firstMeeting(curve, time).has_value();
      if (is_risky &&
          (!would_fly_into_one || curve.endTime() > course.endTime() + kLonger || gapInFlight(curve) < 0))
        continue;
      const double worth = worthOf(curve, is_risky) - loss - kEachSecond * duration;
      if (worth > present) dashes.emplace_back(worth, std::move(curve));
    }
  }
  std::stable_sort(dashes.begin(), dashes.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  const Verifier still = verifier.heedlessOfMovers();
  for (const auto& [worth, curve] : dashes) {
    if (still.accepts(curve))
      return verifier.verify(curve).value_or(
          Commitment::inEmergency(Emergency::kMoverNear, curve, kInfinity));
  }
  return std::nullopt;
}

double Lookout::yawToSeeAWayOut(const Curve<3>& course) const {
  const auto threat = worstThreat(course, time, preview, envelope);
  if (!threat || envelope.view.seesAllRound()) return yaw;
  const double facing = envelope.view.yawToFace(-threat->mover.offsetOf(course.at(time).position, time), yaw);
  return facing + std::copysign(0.8 * envelope.view.half_width, yaw - facing);
}

}  // namespace raptor
