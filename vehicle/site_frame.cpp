#include "raptor/vehicle/site_frame.h"

#include <utility>

namespace raptor {
namespace {

struct SiteTuning {
  double smoothing = 0.5;         ///< s
  double least_move = 0.05;       ///< m
  double doubling_wander = 0.06;  ///< m/s, with which those two are twice as large
  double period = 0.5;            ///< s between two moves
  double jump = 1;                ///< m, from which a correction is taken whole and at once
  double lever = 3;               ///< m from the vehicle, at which a turn is measured
  double most_tilt = 0.2;         ///< rad
};
constexpr SiteTuning kSiteTuning;

/// How far a `change` moves what is near the vehicle.
double sizeOf(const Pose& change, const Vec3& vehicle) {
  return (change * vehicle - vehicle).norm() + kSiteTuning.lever * std::abs(bearing(change.rotation.col(0)));
}

}  // namespace

bool isUpright(const Pose& pose) {
  return pose.isRigid() && pose.position.norm() < kFarthestPlace &&
         pose.rotation(2, 2) > std::cos(kSiteTuning.most_tilt);
}

Pose levelled(const Pose& pose, const Vec3& pivot) {
  const Mat3 turn = rotationFromAngles(0, 0, yawBetween(Mat3::Identity(), pose.rotation));
  return {turn, pose * pivot - turn * pivot};
}

void SiteFrame::report(const Pose& to_steady, const Vec3& vehicle) {
  reported_ = levelled(to_steady, to_steady.inverse() * vehicle);
  if (!to_steady_) to_steady_ = smoothed_ = reported_;
}

std::optional<Pose> SiteFrame::advance(double now, const Vec3& vehicle, double wander) {
  const double noise = 1 + wander / kSiteTuning.doubling_wander;
  const double elapsed = std::max(now - std::exchange(now_, now), 0.0);
  if (!to_steady_) return std::nullopt;
  const Pose left = reported_ * smoothed_.inverse();
  const bool jumps = sizeOf(left, vehicle) > kSiteTuning.jump;
  const double share = jumps ? 1 : 1 - std::exp(-elapsed / (noise * kSiteTuning.smoothing));
  const Vec3 on_site = smoothed_.inverse() * vehicle;
  const Mat3 turn =
      rotationFromAngles(0, 0, bearing(smoothed_.rotation.col(0)) + share * bearing(left.rotation.col(0)));
  smoothed_ = {turn, vehicle + share * (left * vehicle - vehicle) - turn * on_site};

  const Pose change = smoothed_ * to_steady_->inverse();
  if (!jumps && (sizeOf(change, vehicle) < noise * kSiteTuning.least_move ||
                 std::abs(now - moved_at_) < kSiteTuning.period))
    return std::nullopt;
  moved_at_ = now;
  to_steady_ = smoothed_;
  return change;
}

}  // namespace raptor
