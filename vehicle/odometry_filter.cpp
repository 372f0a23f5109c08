#include "raptor/vehicle/odometry_filter.h"

namespace raptor {
namespace {

constexpr double kFastest = 40;  // m/s

bool mayFollow(const Odometry& before, const Odometry& after) {
  const double elapsed = after.stamp - before.stamp;
  return elapsed > 0 && (after.pose.position - before.pose.position).norm() <= 0.5 + kFastest * elapsed;
}

/// How far the vehicle can be from where it was predicted `elapsed` seconds ago. An estimator's ordinary
/// corrections are smaller, and so is what a stamp that is a little off does at `speed`.
double reachableDistance(double elapsed, double speed) {
  constexpr double kCorrection = 0.12;  // m
  constexpr double kStampError = 0.01;  // s
  constexpr double kVelocityError = 1;  // m/s
  constexpr double kAcceleration = 12;  // m/s²
  return kCorrection + kStampError * speed + (kVelocityError + kAcceleration * elapsed / 2) * elapsed;
}

double reachableTurn(double elapsed) {
  constexpr double kTurnCorrection = 0.1;  // rad
  constexpr double kRateError = 2;         // rad/s
  constexpr double kYawAcceleration = 20;  // rad/s²
  return kTurnCorrection + (kRateError + kYawAcceleration * elapsed / 2) * elapsed;
}

/// The yaw that may come of rolling and pitching from one attitude to the other, as an airframe whose rotors
/// saturate loses its heading first. An estimator's step is about the vertical, and changes no tilt.
double turnByTilting(const Mat3& before, const Mat3& after) {
  constexpr double kLeastLevel = 0.5;  // the cosine of a tilt
  return (after.row(2) - before.row(2)).norm() / std::max(after(2, 2), kLeastLevel);
}

}  // namespace

std::optional<std::string> faultOf(const Odometry& odometry, const std::string& twist_frame) {
  const Pose& pose = odometry.pose;
  if (!std::isfinite(odometry.stamp) || !pose.position.allFinite() ||
      (twist_frame != "none" && !odometry.velocity.allFinite())) {
    return "odometry is not finite";
  }
  if (!pose.isRigid()) return "odometry has no valid orientation";
  if (pose.position.norm() > kFarthestPlace) return "odometry is more than 10000 km from its origin";
  if (twist_frame != "none" && odometry.velocity.norm() > 2 * kFastest)
    return "odometry's twist is impossibly fast";
  return std::nullopt;
}

OdometryFilter::Verdict OdometryFilter::add(const Odometry& odometry, const Vec3& commanded) {
  constexpr double kSentOff = 0.4;  // m/s on the level, as a take-off begins with a command that rises alone
  if (!odometry.has_twist) twist_frame_ = "none";
  was_sent_off_ = last_ && repeats(odometry) && (was_sent_off_ || commanded.head<2>().norm() > kSentOff);
  Verdict verdict = judge(odometry);
  if (verdict.isBelieved()) remember(odometry, verdict);
  return verdict;
}

OdometryFilter::Verdict OdometryFilter::judge(const Odometry& odometry) {
  constexpr double kJitter = 0.04;  // s by which a message may be later than a few periods
  constexpr double kBrief = 0.15;   // s. Messages get lost, and some estimators repeat between their updates
  constexpr double kLongestFreeze = 4;  // s, beyond which a pose that repeats is taken to be at rest
  if (auto fault = faultOf(odometry, twist_frame_)) return {Kind::kOutlier, std::move(fault)};
  if (!last_) return {};
  const double elapsed = odometry.stamp - last_->stamp;
  const auto unless_brief = [&](const char* fault) {
    return elapsed > kBrief ? std::optional<std::string>(fault) : std::nullopt;
  };

  const auto wentBack = [&] {
    return Verdict{Kind::kGood, std::nullopt, Pose(), 0, last_->stamp - strays_->first.stamp};
  };

  if (elapsed < 0) {  // across that, nothing can be predicted
    const double wait = -elapsed > kLongestSlip ? kLongestSlip : 0;
    return isBorneOut(odometry, 3, wait) ? wentBack()
                                         : Verdict{Kind::kOutlier, "odometry stamps stepped back"};
  }
  if (isFrozen(odometry)) return {Kind::kFrozen, unless_brief(kIsFrozen)};
  // Without a twist, it takes two poses to predict a third.
  if (!period_ && twist_frame_ == "none" && mayFollow(*last_, odometry)) return {};

  Verdict verdict = stepTo(odometry);
  // Under a pilot, or in a climb or a turn from a hover, a freeze shows only when it ends. It was then a gap.
  if (verdict.kind == Kind::kStep && moved_at_ < last_->stamp &&
      odometry.stamp - moved_at_ < kLongestFreeze) {
    last_->stamp = moved_at_;
    return judge(odometry);
  }
  // At a low rate, the stamps are ahead again before a slip of the clock has been borne out.
  if (verdict.kind == Kind::kStep && strays_ && strays_->first.stamp < last_->stamp &&
      last_->stamp - strays_->first.stamp <= kLongestSlip && mayFollow(strays_->newest, odometry))
    return wentBack();
  if (verdict.distance > kFarthestTrusted)
    return isBorneOut(odometry, 3) ? verdict : Verdict{Kind::kOutlier, "odometry jumped"};
  // Only the next message tells the end of a gap from a stamp in the future.
  if (period_ && elapsed > 2.5 * *period_ + kJitter && !isBorneOut(odometry, 2))
    return {Kind::kOutlier, unless_brief("odometry came after a gap, or with a stamp in the future")};
  return verdict;
}

bool OdometryFilter::repeats(const Odometry& odometry) const {
  return odometry.pose.position == last_->pose.position && odometry.pose.rotation == last_->pose.rotation;
}

/// No estimator gives the same pose to the last bit for a vehicle that moves. A simulator does so for one
/// that has just touched down, which only a twist can tell from a freeze.
bool OdometryFilter::isFrozen(const Odometry& odometry) const {
  constexpr double kAnyTwist = 1e-3;  // m/s
  constexpr double kMoving = 0.1;     // m/s
  constexpr double kTurning = 0.3;    // rad/s
  if (!repeats(odometry)) return false;
  if (was_sent_off_ || std::abs(yaw_rate_) > kTurning) return true;
  if (twist_frame_ != "none") return odometry.velocity.norm() > kAnyTwist;
  return pose_velocity_.head<2>().norm() > std::max(kMoving, -pose_velocity_.z());
}

bool OdometryFilter::isBorneOut(const Odometry& stray, int count, double duration) {
  if (!strays_ || !mayFollow(strays_->newest, stray)) strays_ = {stray, stray, 0};
  strays_->newest = stray;
  return ++strays_->count >= count && stray.stamp - strays_->first.stamp >= duration;
}

OdometryFilter::Verdict OdometryFilter::stepTo(const Odometry& odometry) const {
  const double elapsed = odometry.stamp - last_->stamp;
  const Vec3& position = odometry.pose.position;
  // A twist that is given in the wrong frame must not make a step of every message.
  const Vec3 by_twist = last_->pose.position + elapsed * last_->velocity;
  const Vec3 by_poses = last_->pose.position + elapsed * pose_velocity_;
  const double reachable =
      reachableDistance(elapsed, std::max(last_->velocity.norm(), pose_velocity_.norm()));
  const bool moved = std::min((position - by_twist).norm(), (position - by_poses).norm()) > reachable;
  const double turn =
      wrapAngle(yawBetween(last_->pose.rotation, odometry.pose.rotation) - elapsed * yaw_rate_);
  const bool turned =
      std::abs(turn) >
      (moved ? reachableTurn(elapsed) / 4
             : reachableTurn(elapsed) + turnByTilting(last_->pose.rotation, odometry.pose.rotation));
  if (!moved && !turned) return {};

  const Mat3 rotation = rotationFromAngles(0, 0, turned ? turn : 0);
  return {
      Kind::kStep, std::nullopt, {rotation, position - rotation * by_twist}, (position - by_twist).norm()};
}

void OdometryFilter::remember(const Odometry& odometry, const Verdict& verdict) {
  constexpr double kSmoothing = 0.04;  // s, which tames the pose's noise at a high rate
  if (verdict.beginsAnew()) {
    const Odometry& first = strays_->first;
    period_.reset();
    pose_velocity_ =
        (odometry.pose.position - first.pose.position) / std::max(odometry.stamp - first.stamp, kSmoothing);
    yaw_rate_ = 0;
  } else if (last_ && verdict.went_back == 0) {
    const Pose before = verdict.change * last_->pose;
    const double elapsed = odometry.stamp - last_->stamp;
    const double span = std::max(elapsed, kSmoothing);
    pose_velocity_ = verdict.change.rotation * pose_velocity_;
    pose_velocity_ += (odometry.pose.position - before.position - elapsed * pose_velocity_) / span;
    yaw_rate_ += (yawBetween(before.rotation, odometry.pose.rotation) - elapsed * yaw_rate_) / span;
    period_ = (3 * period_.value_or(elapsed) + elapsed) / 4;
  }
  if (last_ && !repeats(odometry)) moved_at_ = odometry.stamp;
  last_ = odometry;
  last_->has_twist = twist_frame_ != "none";
  if (twist_frame_ == "body") last_->velocity = odometry.pose.rotation * odometry.velocity;
  if (twist_frame_ == "none") last_->velocity = pose_velocity_;
  strays_.reset();
}

}  // namespace raptor
