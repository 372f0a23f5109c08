#include "raptor/vehicle/estimator_consistency.h"

#include "raptor/common/text.h"

namespace raptor {
namespace {

double angleBetween(const Vec3& a, const Vec3& b) { return std::atan2(a.cross(b).norm(), a.dot(b)); }

std::string degrees(double angle) { return toText(5 * std::round(angle * 36 / kPi)) + " degrees"; }

}  // namespace

void EstimatorConsistency::observe(double stamp, const Pose& ours, const Pose& theirs) {
  compareTilt({stamp, ours, theirs});
  compareMotion({stamp, ours, theirs});
}

void EstimatorConsistency::compareTilt(const Moment& now) {
  constexpr double kMostTilt = 0.2;  // rad
  constexpr double kLasting = 0.5;   // s: in a quick turn, stamps that are a little off would look like it
  const double apart = angleBetween(now.ours.rotation.row(2), now.theirs.rotation.row(2));
  if (apart < kMostTilt) {
    tilts_agreed_at_ = now.stamp;
    tilt_fault_.clear();
  } else if (tilt_fault_.empty() && std::abs(now.stamp - tilts_agreed_at_) > kLasting) {
    tilt_fault_ = "the odometry and the autopilot disagree in tilt by " + degrees(apart) +
                  ": set vehicle.odometry_roll and odometry_pitch";
  }
}

void EstimatorConsistency::compareMotion(const Moment& now) {
  constexpr double kFarEnough = 0.4;  // m on the level, in both: one alone may wander that far
  constexpr double kLongest = 2;      // s
  constexpr double kMostTurn = 0.6;   // rad
  if (!since_ || std::abs(now.stamp - since_->stamp) > kLongest) since_ = now;
  const Vec3 level(1, 1, 0);
  const Vec3 ours = rotationFromAngles(0, 0, yawBetween(now.ours.rotation, now.theirs.rotation)) *
                    (now.ours.position - since_->ours.position).cwiseProduct(level);
  const Vec3 theirs = (now.theirs.position - since_->theirs.position).cwiseProduct(level);
  if (std::min(ours.norm(), theirs.norm()) < kFarEnough) return;
  since_ = now;
  const double apart = angleBetween(ours, theirs);
  motion_fault_ = apart < kMostTurn ? ""
                                    : "the odometry and the autopilot disagree in motion by " +
                                          degrees(apart) + ": set vehicle.odometry_yaw";
}

}  // namespace raptor
