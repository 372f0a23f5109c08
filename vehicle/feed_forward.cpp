#include "raptor/vehicle/feed_forward.h"

#include <utility>

#include "raptor/vehicle/autopilot_profile.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {
namespace {

constexpr double kLongestBreak = 0.3;  // s, between commands or poses that still belong together

/// The mean over a moment, as jerk and yaw acceleration come in steps. It looks back, because the next plan
/// may change what is ahead.
template <class Value>
Value smoothed(const Value& before, const Value& now, double dt) {
  constexpr double kMoment = 0.015;  // s
  return before + (now - before) * (dt / (dt + kMoment));
}

}  // namespace

FeedForward::FeedForward(const Settings& settings)
    : settings_(settings.vehicle),
      start_(responseAtStart(settings)),
      bound_(feedForwardBound(settings)),
      learns_(settings_.learning == "learn" && !AutopilotProfile::of(settings).filters_setpoints),
      offsets_wander_(!AutopilotProfile::of(settings).has_own_frame),
      wander_(settings),
      wind_share_(AutopilotProfile::of(settings).firmware == AutopilotProfile::Firmware::kNone ? 1 : 0.7),
      tolerable_error_(0.045 + 0.012 * settings.limits.max_acc),
      learner_(start_, namesResponse(settings)),
      is_needed_(namesResponse(settings)),
      share_(is_needed_ ? 1 : 0) {}

std::optional<Response> FeedForward::response() const {
  if (!is_needed_) return std::nullopt;
  return learns_ ? learner_.response() : start_;
}

Command FeedForward::command(const Trajectory& trajectory, double now, double share) {
  constexpr double kFadeIn = 0.3;       // s
  constexpr double kMostYawRate = 2.5;  // rad/s
  constexpr size_t kLongestHistory = 200;
  if (!sent_.empty() && !(now > sent_.back().time && now < sent_.back().time + kLongestBreak)) interrupt();
  Command command = trajectory.at(now);
  const double yaw_acceleration = trajectory.yaw.at(now).acceleration[0];
  Vec3 unbiasing = Vec3::Zero();
  if (is_needed_ && settings_.learning != "off" && !sent_.empty()) {
    const Sent& last = sent_.back();
    const double dt = now - last.time;
    const Response model = *response();
    share_ = std::min(share_ + dt / kFadeIn, 1.0);
    followWind(dt);
    const Vec3 needed = model.feedForward(trajectory.position.at(now), command.jerk) - wind_;
    command.feed_forward =
        smoothed<Vec3>(last.command.feed_forward, share * share_ * clampNorm<3>(needed, bound_), dt);
    unbiasing = share * share_ * model.damping * wander_.velocityBias();
    command.yaw_feed_forward =
        std::clamp(share * share_ * model.yaw_lag * yaw_acceleration, -kMostYawRate, kMostYawRate);
  }
  sent_.push_back({now, command, yaw_acceleration});
  if (sent_.size() > kLongestHistory) {
    sent_.pop_front();
    learned_until_.reset();
  }
  command.feed_forward = clampNorm<3>(command.feed_forward + unbiasing, bound_);
  return command;
}

/// This is the one loop that is closed round the controller, so its pace is tied to the controller's.
void FeedForward::followWind(double dt) {
  constexpr double kStrongest = 3;  // m/s²

  constexpr double kQuickness = 1.4;
  const double pace = kQuickness * std::sqrt(learner_.response().stiffness);
  wind_ += (clampNorm<3>(wind_share_ * learner_.wind(), kStrongest) - wind_) * std::min(dt * pace, 1.0);
}

void FeedForward::observe(const Odometry& odometry) {
  constexpr double kPeriod = 0.019;  // s: more often would only count the same noise again
  const double stamp = odometry.stamp;
  if (offsets_wander_) wander_.observe(odometry);
  if (!is_free_) learned_until_.reset();
  if (!learns_ || !is_free_ || sent_.empty() || stamp < sent_.front().time ||
      stamp > sent_.back().time + 2 * kPeriod || (learned_until_ && stamp < *learned_until_ + kPeriod))
    return;

  if (learned_until_ && stamp > *learned_until_ + kLongestBreak) learned_until_.reset();
  double time = learned_until_.value_or(stamp);
  for (;; sent_.pop_front()) {
    const bool is_last = sent_.size() == 1 || sent_[1].time > stamp;
    for (const double until = is_last ? stamp : sent_[1].time; time < until - 1e-6;) {
      const double dt = std::min(until - time, 0.011);
      learner_.predict(sent_[0].command, sent_[0].yaw_acceleration, dt);
      time += dt;
    }
    if (is_last) break;
  }
  const Command& command = sent_[0].command;
  const double since = stamp - sent_[0].time;
  const Vec3 left = odometry.pose.rotation.col(1);  // which no tilt turns from the commanded yaw's
  learn(stamp, {(odometry.pose.position - command.position - since * command.velocity).head<2>(),
                wrapAngle(bearing(left) - kPi / 2 - command.yaw - since * command.yaw_rate)});
}

void FeedForward::learn(double stamp, const ResponseLearner::Error& error) {
  constexpr double kLasting = 0.2;           // s
  constexpr double kCheckpointPeriod = 0.5;  // s
  const std::optional<double> last = std::exchange(learned_until_, stamp);
  if (!last) return learner_.restart(error);
  if (error.position.norm() > settings_.tracking_limit || !learner_.correct(error)) {
    // It is held, or has been pushed. That began a while ago, and says nothing of how it flies.
    if (!checkpoints_.empty()) learner_ = checkpoints_.front().second;
    checkpoints_.resize(std::min<size_t>(checkpoints_.size(), 1), {stamp, learner_});
    if (wind_.head<2>().dot(error.position) < 0) learner_.forgetWind();  // it may be what pushes
    return learner_.restart(error);
  }
  if (checkpoints_.empty() || std::abs(stamp - checkpoints_.back().first) > kCheckpointPeriod)
    checkpoints_.emplace_back(stamp, learner_);
  if (checkpoints_.size() > 2) checkpoints_.pop_front();
  lasting_error_ += (error.position.norm() - lasting_error_) * std::min((stamp - *last) / kLasting, 1.0);
  is_needed_ |= lasting_error_ > tolerable_error_;
}

void FeedForward::interrupt() {
  sent_.clear();
  learned_until_.reset();
}

void FeedForward::forgetWind() {
  learner_.forgetWind();
  checkpoints_.clear();
  wind_.setZero();
}

void FeedForward::move(const Pose& change) {
  for (Sent& sent : sent_) sent.command = moved(sent.command, change);
  learned_until_.reset();
  checkpoints_.clear();
  learner_.turn(bearing(change.rotation.col(0)));
  wander_.interrupt();
  wind_ = change.rotation * wind_;
}

}  // namespace raptor
