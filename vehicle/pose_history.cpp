#include "raptor/vehicle/pose_history.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr double kKept = 2;           // s
constexpr double kLongestGap = 0.25;  // s, across which a pose is still interpolated

}  // namespace

State<3> stateToTakeOver(const Odometry& odometry, double now) {
  constexpr double kHovering = 0.3;  // m/s
  if (odometry.velocity.norm() <= kHovering) return {odometry.pose.position};
  return {odometry.pose.position + odometry.velocity * (now - odometry.stamp), odometry.velocity};
}

void PoseHistory::add(const Odometry& odometry) {
  while (!empty() && latest().stamp >= odometry.stamp) history_.pop_back();
  history_.push_back(odometry);
  while (history_.front().stamp < odometry.stamp - kKept) history_.pop_front();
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
