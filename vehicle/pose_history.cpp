#include "raptor/vehicle/pose_history.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr double kKept = 2;           // s
constexpr double kLongestGap = 0.25;  // s, across which a pose is still interpolated
constexpr double kFastest = 40;       // m/s; any faster is a jump
constexpr double kConvincing = 1;     // s of steady odometry after a jump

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

std::optional<std::string> faultBetween(const Odometry& before, const Odometry& after) {
  const double elapsed = after.stamp - before.stamp;
  if (elapsed < 0) return "odometry stamps stepped back";
  if ((after.pose.position - before.pose.position).norm() > 0.5 + kFastest * elapsed)
    return "odometry jumped";
  return std::nullopt;
}

State<3> stateToTakeOver(const Odometry& odometry, double now) {
  constexpr double kHovering = 0.3;  // m/s
  if (odometry.velocity.norm() <= kHovering) return {odometry.pose.position};
  return {odometry.pose.position + odometry.velocity * (now - odometry.stamp), odometry.velocity};
}

std::optional<std::string> PoseHistory::add(Odometry odometry) {
  if (auto fault = faultOf(odometry, twist_frame_)) return fault;
  if (auto fault = empty() ? std::nullopt : faultBetween(latest(), odometry)) {
    if (!stray_ || faultBetween(*stray_, odometry)) stray_since_ = odometry.stamp;
    stray_ = odometry;
    if (odometry.stamp - stray_since_ < kConvincing) return fault;
    history_.clear();
    ++restarts_;
  }
  stray_.reset();
  odometry.velocity = worldVelocity(odometry);
  if (!empty() && odometry.stamp == latest().stamp) history_.pop_back();
  history_.push_back(odometry);
  while (history_.front().stamp < odometry.stamp - kKept) history_.pop_front();
  return std::nullopt;
}

Vec3 PoseHistory::worldVelocity(const Odometry& odometry) const {
  if (twist_frame_ == "world") return odometry.velocity;
  if (twist_frame_ == "body") return odometry.pose.rotation * odometry.velocity;
  constexpr double kBaseline = 0.05;  // s, long enough to tame the pose's noise
  const auto before = std::find_if(history_.rbegin(), history_.rend(), [&](const Odometry& old) {
    return old.stamp <= odometry.stamp - kBaseline;
  });
  if (before == history_.rend()) return Vec3::Zero();
  return (odometry.pose.position - before->pose.position) / (odometry.stamp - before->stamp);
}

std::optional<Pose> PoseHistory::at(double stamp) const {
  const auto after =
      std::lower_bound(history_.begin(), history_.end(), stamp,
                       [](const Odometry& odometry, double time) { return odometry.stamp < time; });
  if (after == history_.end()) return std::nullopt;
  if (after->stamp == stamp) return after->pose;
  if (after == history_.begin()) return std::nullopt;
  const Odometry& before = *(after - 1);
  if (after->stamp - before.stamp > kLongestGap) return std::nullopt;
  const double share = (stamp - before.stamp) / (after->stamp - before.stamp);
  const Eigen::Quaterniond turn =
      Eigen::Quaterniond(before.pose.rotation).slerp(share, Eigen::Quaterniond(after->pose.rotation));
  return Pose{turn.normalized().toRotationMatrix(),
              before.pose.position + share * (after->pose.position - before.pose.position)};
}

}  // namespace raptor
