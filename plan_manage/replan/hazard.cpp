#include "raptor/plan_manage/replan/hazard.h"

namespace raptor {
namespace {

constexpr double kLeastBerth = 0.7;  // m

/// 1 at no gap, and falling smoothly to 0 at `reach`.
double closeness(double gap, double reach) {
  const double share = std::max(1 - gap / reach, 0.0);
  return share * share * share;
}

}  // namespace

Hazard::Hazard(const Envelope& envelope, double time, const Vec3& here, double yaw, double patience)
    : envelope_(envelope),
      front_(heading(yaw + envelope.view.yaw)),
      patience_(patience),
      berth_(kLeastBerth + envelope.mover_limits.berth) {
  constexpr double kAlone = 1.2;
  constexpr double kInCrowd = 15;
  constexpr double kCrowd = 4.5;   // walkers
  constexpr double kFading = 1.2;  // 1/s out of view
  wariness_ = patience * std::clamp((envelope.company - 1) / (kCrowd - 1), 0.0, 1.0);
  // The berth counts for more in a crowd, where one swerve leads to the next.
  berth_weight_ = (patience * kAlone + wariness_ * kInCrowd) * square(berth_);
  const double range = 3.3 * std::max(envelope.cruise.velocity, 3.0);
  const auto add = [&](const std::vector<Mover>& movers, double weight) {
    for (const Mover& mover : movers) {
      if (mover.offsetOf(here, time).norm() > range * std::min(0.55 + 2 * mover.chance, 1.0)) continue;
      const double out_of_view = mover.timeOutOfView(time);
      movers_.push_back({mover.at(time).head<2>(), mover.velocity.head<2>(), mover.radius,
                         mover.position_error, mover.velocity_error, out_of_view,
                         weight * mover.chance / (1 + kFading * out_of_view), mover.chance < 1});
    }
  };
  add(envelope.movers, 1);
  if (wariness_ > 0) add(envelope.suspects, std::min(2.5 * wariness_, patience));  // one may be a chair
}

double Hazard::ofKnown(const Vec3& place, const Vec3& velocity, double ahead) const {
  const double speed = velocity.head<2>().norm();
  const Vec<2> forward = velocity.head<2>().normalized();
  double sum = 0;
  for (const Forecast& mover : movers_) {
    const Vec<2> towards = mover.place + mover.velocity * ahead - place.head<2>();
    const double braking = mover.is_guess ? 0 : ofBraking(mover, towards, forward, speed);
    sum += mover.weight * (ofNearness(mover, towards, velocity.head<2>(), ahead) + braking);
  }
  return sum;
}

/// The berth widens as the forecast grows less sure.
double Hazard::ofNearness(const Forecast& mover, const Vec<2>& towards, const Vec<2>& velocity,
                          double ahead) const {
  constexpr double kWidening = 0.9;  // m/s
  constexpr double kForesight = 2;   // s, beyond which there is time to think again
  constexpr double kContact = 70;
  constexpr double kBrushing = 0.55;  // m
  const double distance = towards.norm() + 1e-6;
  const double gap = distance - mover.radius - envelope_.clearance.bodyRadius();
  const double berth = berth_ + kWidening * std::min(ahead, kForesight);
  if (gap >= berth) return 0;
  const double approach = std::clamp(3 * velocity.dot(towards) / distance, 0.0, 1.0);
  return (1 + approach) * (berth_weight_ * closeness(gap, berth) +
                           kContact * closeness(gap, kBrushing * (1 + patience_) / 2) / (1 + square(ahead)));
}

/// How far the mover's reach overlaps a stop from here. The verifier would not let the vehicle fly on, and
/// a brake that is forced on it may end in somebody's way.
double Hazard::ofBraking(const Forecast& mover, const Vec<2>& towards, const Vec<2>& forward,
                         double speed) const {
  constexpr double kWeight = 1.5;
  const Limits& limits = envelope_.limits;
  const double onset = limits.acceleration / (2 * limits.jerk);
  const double notice = 2 * envelope_.latency + (envelope_.shortfall ? Mover::kSoftLag : 0) +
                        (1 - Mover::kForgiven) * mover.out_of_view;
  const double run = limits.stoppingDistance(speed, 0);
  double overlap = 0;
  for (const double share : {0.35, 0.65, 0.93}) {
    const double braking = onset + share * speed / limits.acceleration;
    const Vec<2> left = towards + mover.velocity * braking - forward * (run * share * (2 - share));
    const double steering = braking + notice;
    const double reach = mover.radius + mover.position_error + envelope_.clearance.radius() +
                         strayOf(mover.velocity_error, envelope_.mover_limits.max_acc, steering);
    if (left.squaredNorm() >= square(reach)) continue;
    // One that has been passed is not flown into.
    const double in_front = left.dot(forward) + std::max(-mover.velocity.dot(forward) * steering, 0.0);
    overlap = std::max(overlap, std::min(reach - left.norm(), 2 * in_front + 0.2));
  }
  return kWeight * std::min(speed, 1.0) * overlap * (overlap + 0.3);
}

double Hazard::ofUnseen(const Vec3& velocity, double ahead) const {
  constexpr double kSlow = 5;
  constexpr double kSideways = 0.7;
  constexpr double kTurning = 1.5;  // s, after which the sensor will face the way
  const double slowness = std::max(1 - velocity.norm() / (0.8 * envelope_.cruise.velocity), 0.0);
  double rate = kSlow * square(slowness);
  if (!envelope_.view.seesAllRound() && ahead < kTurning) {
    const double aside = std::abs(front_.cross(velocity).z()) - front_.dot(velocity) / 2;
    rate += kSideways * square(std::max(aside, 0.0)) * (1 - ahead / kTurning);
  }
  return wariness_ * rate;
}

}  // namespace raptor
