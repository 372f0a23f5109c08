#include "raptor/plan_env/mover_track.h"

namespace raptor {
namespace {

double radiusOf(const Figure& figure) {
  constexpr double kLeast = 0.2;  // m
  constexpr double kMost = 0.6;   // m
  return std::clamp(figure.width / 2, kLeast, kMost);
}

}  // namespace

Figure::Figure(std::vector<Upright> group, const Vec3& eye, double noise) : parts(std::move(group)) {
  Vec3 sum = Vec3::Zero();
  int count = 0;
  const Upright* fullest = &parts.front();
  for (const Upright& part : parts) {
    sum += part.middle * part.count;
    count += part.count;
    if (part.count > fullest->count) fullest = &part;
  }
  front = sum / count;
  reading = fullest->reading;
  away = heading(bearing(front - eye));
  range = (front - eye).head<2>().norm();
  error = 0.025 + 0.0035 * range + 0.18 * noise * square(range);
  Box bounds;
  for (const Upright& part : parts) {
    for (const double z : {part.bottom, part.top})
      bounds.extend(Vec3(away.dot(part.middle), away.cross(part.middle).z(), z));
  }
  front.z() = bounds.min().z();
  depth = bounds.sizes().x();
  width = bounds.sizes().y() + UprightFinder::kSquare / 2;
  height = bounds.sizes().z();
}

bool Figure::couldBeAPerson() const {
  constexpr double kWidest = 1;     // m
  constexpr double kDeepest = 0.6;  // m
  return width < kWidest && depth < kDeepest + 2 * error;
}

MoverTrack::MoverTrack(double stamp, const Figure& figure, double top_speed) : top_speed_(top_speed) {
  constexpr double kLikelySpeed = 1.5;  // m/s
  mover_.stamp = stamp;
  mover_.radius = radiusOf(figure);
  mover_.position = figure.axis(mover_.radius);
  covariance_ << 1, 0, 0, square(kLikelySpeed);
  update(stamp, figure);
}

void MoverTrack::update(double stamp, const Figure& figure) {
  constexpr double kAgility = 0.4;  // m²/s³, of the noise that drives the velocity
  constexpr double kPast = 1.3;     // s
  const double dt = std::max(stamp - mover_.stamp, 0.0);
  const double radius = radiusOf(figure);
  const double hidden =
      std::max(mover_.radius - figure.width / 2 - 0.05, 0.0);  // which shifts the middle of the rest
  mover_.radius +=
      (radius - mover_.radius) * (radius > mover_.radius ? (past_.size() < 5 ? 0.3 : 0.1) : 0.05);
  const Vec3 miss = mover_.offsetOf(figure.axis(mover_.radius), stamp);
  const double variance = square(figure.error + 2 * hidden);

  // A large miss means a turn, so the filter then trusts its velocity less.
  const Eigen::Matrix2d step = (Eigen::Matrix2d() << 1, dt, 0, 1).finished();
  covariance_ = step * covariance_ * step.transpose();
  const double surprise = std::clamp(miss.squaredNorm() / (covariance_(0, 0) + variance), 1.0, 2.0);
  covariance_ +=
      surprise * kAgility * dt * (Eigen::Matrix2d() << square(dt) / 3, dt / 2, dt / 2, 1).finished();
  const Vec<2> gain = covariance_.col(0) / (covariance_(0, 0) + variance);
  covariance_ -= (gain * covariance_.row(0)).eval();

  const double top = std::max(figure.front.z() + figure.height, mover_.position.z() + mover_.height);
  const double bottom = std::min(figure.front.z(), mover_.position.z());
  mover_.position = mover_.at(stamp) + gain[0] * miss;
  mover_.position.z() = bottom;
  mover_.height = top - bottom;
  mover_.velocity = clampNorm<3>(mover_.velocity + gain[1] * miss, top_speed_);
  mover_.stamp = stamp;
  mover_.position_error = std::sqrt(covariance_(0, 0));
  mover_.velocity_error = std::sqrt(covariance_(1, 1));

  past_.push_back({stamp, figure.front, figure.reading});
  while (past_.front().stamp < stamp - kPast) past_.pop_front();
  absences = 0;
  open_guesses_.set();
  noteStanding(stamp);
}

void MoverTrack::noteStanding(double stamp) {
  constexpr double kStanding = 0.2;  // m/s
  constexpr double kWalking = 0.35;  // m/s
  const double speed = mover_.velocity.norm();
  if (speed > kWalking) mover_.standing_since.reset();
  if (speed < kStanding && !mover_.standing_since) mover_.standing_since = stamp;
  const bool is_mapped = !confirmed || mover_.standing_since;
  if (is_mapped && (trail.empty() || (trail.back() - mover_.position).norm() > 0.1))
    trail.push_back(mover_.position);
  if (trail.size() > 20) trail.erase(trail.begin());
}

Mover MoverTrack::guess(size_t index) const {
  constexpr double kChange = 1.6;   // m/s
  constexpr double kWalking = 1.4;  // m/s
  constexpr double kDelay = 0.5;    // s, to the middle of the change
  Mover guess = mover_;
  if (index == 0) return guess;
  const Vec3 change = kChange * heading(bearing(mover_.velocity) + static_cast<double>(index) * kPi / 3);
  guess.velocity = clampNorm<3>(mover_.velocity + change, std::max(mover_.velocity.norm(), kWalking));
  guess.position -= kDelay * (guess.velocity - mover_.velocity);
  return guess;
}

std::vector<Mover> MoverTrack::guesses(bool with_straight_on) const {
  constexpr double kStraightOn = 6;  // times as likely as each of the others
  const auto oddsOf = [&](size_t i) { return !open_guesses_[i] ? 0 : i == 0 ? kStraightOn : 1; };
  double all = 1;  // that every guess is wrong
  for (size_t i = 0; i < open_guesses_.size(); ++i) all += oddsOf(i);
  std::vector<Mover> guesses;
  for (size_t i = with_straight_on ? 0 : 1; i < open_guesses_.size(); ++i) {
    if (open_guesses_[i]) guesses.emplace_back(guess(i)).chance = oddsOf(i) / all;
  }
  return guesses;
}

void MoverTrack::ruleOut(const std::function<bool(const Mover&)>& is_wrong) {
  for (size_t i = 0; i < open_guesses_.size(); ++i) {
    if (open_guesses_[i] && is_wrong(guess(i))) open_guesses_.reset(i);
  }
}

double MoverTrack::leeway(double stamp) const {
  return std::min(2 * (mover_.position_error + mover_.velocity_error * (stamp - mover_.stamp)), 0.6);
}

double MoverTrack::travel() const {
  constexpr double kSlowest = 0.38;  // m/s
  if (mover_.velocity.norm() < kSlowest) return 0;
  // Figures that merge or part make one jump, so the largest step does not count.
  const Vec3 forward = mover_.velocity.normalized();
  double largest = 0;
  for (size_t i = 1; i < past_.size(); ++i)
    largest = std::max(largest, forward.dot(past_[i].position - past_[i - 1].position));
  return forward.dot(past_.back().position - past_.front().position) - largest;
}

}  // namespace raptor
