#include "raptor/plan_env/tracking/mover_track.h"

namespace raptor {

MoverTrack::MoverTrack(double stamp, const Cluster& cluster, double top_speed) : top_speed_(top_speed) {
  constexpr double kLikelySpeed = 1.5;  // m/s
  mover_.stamp = stamp;
  mover_.radius = cluster.radius();
  mover_.position = cluster.axis(mover_.radius);
  covariance_ << 1, 0, 0, square(kLikelySpeed);
  update(stamp, cluster);
}

void MoverTrack::update(double stamp, const Cluster& cluster) {
  const double dt = std::max(stamp - mover_.stamp, 0.0);
  // What is hidden of a small one shifts the middle of the rest.
  const double hidden = std::clamp(mover_.radius - cluster.width / 2 - 0.05, 0.0, 0.2);
  resize(stamp, cluster);
  floating_ = std::clamp(floating_ + (cluster.is_floating ? 1 : -1), -5, 15);
  mover_.is_airborne = floating_ > 0;
  Vec3 miss = cluster.axis(mover_.radius, mover_.at(stamp)) - mover_.at(stamp);
  if (confirmed && cluster.is_cut) {  // what is left in view lags, which would be taken for a turn
    const Vec3 across = Vec3::UnitZ().cross(cluster.away);
    miss -= std::clamp(miss.dot(across), -mover_.radius, mover_.radius) * across;
  }
  miss.z() = mover_.is_airborne ? miss.z() + (cluster.height - mover_.height) / 2 : 0;
  const double bulk = std::max(mover_.radius / kMoverTuning.largeRadius() - 1, 0.0);
  const double variance = square(cluster.error + 2 * hidden + kMoverTuning.error_with_bulk * bulk);

  // A large miss means a turn, so the filter then trusts its velocity less.
  const Eigen::Matrix2d step = (Eigen::Matrix2d() << 1, dt, 0, 1).finished();
  covariance_ = step * covariance_ * step.transpose();
  const double surprise = std::clamp(miss.squaredNorm() / (covariance_(0, 0) + variance), 1.0, 2.0);
  covariance_ += surprise * kMoverTuning.agility * dt *
                 (Eigen::Matrix2d() << square(dt) / 3, dt / 2, dt / 2, 1).finished();
  const Vec<2> gain = covariance_.col(0) / (covariance_(0, 0) + variance);
  covariance_ -= (gain * covariance_.row(0)).eval();

  mover_.position = mover_.at(stamp) + gain[0] * miss;
  mover_.velocity = clampNorm<3>(mover_.velocity + gain[1] * miss, top_speed_);
  if (mover_.is_airborne) {
    const double growth = (cluster.height - mover_.height) * (cluster.height > mover_.height ? 0.5 : 0.1);
    mover_.position.z() -= growth / 2;
    mover_.height += growth;
  } else {  // the view may cut off its head or its feet
    const double seen = cluster.top();
    const double known = mover_.position.z() + mover_.height;
    const double top = std::max(seen, cluster.has_top ? (seen + known) / 2 : known);
    mover_.position.z() = std::min(cluster.front.z(), mover_.position.z());
    mover_.height = top - mover_.position.z();
    mover_.velocity.z() = 0;
  }
  mover_.stamp = stamp;
  mover_.position_error = std::sqrt(covariance_(0, 0));
  mover_.velocity_error = std::sqrt(covariance_(1, 1));

  past_.push_back({stamp, cluster.front, cluster.reading, cluster.sensor});
  while (past_.front().stamp < stamp - kMoverTuning.recent_past) past_.pop_front();
  absences = 0;

  noteStanding(stamp);
}

/// It grows sooner than it shrinks. Something large that is only partly in view does not shrink at all.
void MoverTrack::resize(double stamp, const Cluster& cluster) {
  constexpr double kJump = 0.3;  // m
  const double change = cluster.radius() - mover_.radius;
  const bool has_parted =
      change < -kJump && (cluster.is_whole || !confirmed || stamp - mover_.stamp > kMoverTuning.in_sight);
  if (has_parted || (change > kJump && cluster.couldBeAVehicle())) {  // its middle shifts, which is no motion
    mover_.radius += change;
    covariance_(1, 1) += 1;  // what went before was of another shape
    mover_.position.head<2>() += mover_.offsetOf(cluster.axis(mover_.radius), stamp).head<2>();
  } else if (change > 0) {
    const double most = std::max(mover_.radius, kMoverTuning.largeRadius() - 0.01);
    mover_.radius = std::min(mover_.radius + change * (isYoung() ? 0.3 : 0.1),
                             cluster.couldBeAVehicle() ? kInfinity : most);
  } else if (cluster.is_whole || mover_.radius < kMoverTuning.largeRadius()) {
    mover_.radius += change * 0.05;
  }
}

void MoverTrack::noteStanding(double stamp) {
  const double speed = mover_.velocity.norm();
  if (speed > kMoverTuning.walking) mover_.standing_since.reset();
  if (speed < kMoverTuning.standing && !mover_.standing_since) mover_.standing_since = stamp;
  const bool is_mapped = !confirmed || mover_.standing_since;
  if (is_mapped && (trail.empty() || (trail.back() - mover_.position).norm() > 0.1))
    trail.push_back(mover_.position);
  if (trail.size() > 20) trail.erase(trail.begin());
}

double MoverTrack::leeway(double stamp) const {
  return std::min(2 * (mover_.position_error + mover_.velocity_error * (stamp - mover_.stamp)), 0.6);
}

double MoverTrack::travel() const {
  if (mover_.velocity.norm() < kMoverTuning.walking) return 0;
  // Clusters that merge or part make one jump, so the largest step does not count.
  const Vec3 forward = mover_.velocity.normalized();
  double largest = 0;
  for (size_t i = 1; i < past_.size(); ++i)
    largest = std::max(largest, forward.dot(past_[i].position - past_[i - 1].position));
  return forward.dot(past_.back().position - past_.front().position) - largest;
}

}  // namespace raptor
