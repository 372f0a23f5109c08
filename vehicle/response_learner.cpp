#include "raptor/vehicle/response_learner.h"

namespace raptor {
namespace {

constexpr double kPositionNoise = 0.02;  // m
constexpr double kYawNoise = 0.05;       // rad
constexpr double kShortestLag = 0.03;    // s, which the filter's steps can still follow

/// Sets the entries from `first` on anew, each known to its `spread` and apart from all else.
template <class Belief>
void reset(Belief& belief, int first, std::initializer_list<std::pair<double, double>> entries) {
  for (const auto& [value, spread] : entries) {
    belief.mean[first] = value;
    belief.covariance.row(first).setZero();
    belief.covariance.col(first).setZero();
    belief.covariance(first, first) = square(spread);
    ++first;
  }
}

template <class Belief>
void measure(Belief& belief, int entry, double value, double noise) {
  const auto column = belief.covariance.col(entry).eval();
  const double spread = column[entry] + square(noise);
  belief.mean += column * ((value - belief.mean[entry]) / spread);
  belief.covariance -= column.lazyProduct(column.transpose()) / spread;
}

/// `slopes` holds the derivatives of the rates of the first entries, which are the only ones that move.
template <class Belief, class Slopes>
void propagate(Belief& belief, const Slopes& slopes, double dt) {
  constexpr int kMoving = Slopes::RowsAtCompileTime;
  auto& covariance = belief.covariance;
  covariance.template topRows<kMoving>() += (dt * slopes.lazyProduct(covariance)).eval();
  covariance.template leftCols<kMoving>() += (dt * covariance.lazyProduct(slopes.transpose())).eval();
}

}  // namespace

ResponseLearner::ResponseLearner(const Response& start, bool is_sure) {
  const double doubt = is_sure ? 1.8 : 2.5;
  forgetWind();
  reset(level_, kLag,
        {{std::max(start.lag, kShortestLag), 0.02 * doubt},
         {start.gain, 0.05 * doubt},
         {start.drag, 0.15 * doubt},
         {std::log(start.stiffness), 0.25 * doubt},
         {std::log(start.damping), 0.15 * doubt}});
  reset(yaw_, kYawLag, {{std::max(start.yaw_lag, kShortestLag), 0.06 * doubt}});
  restart({Vec<2>::Zero(), 0});
}

void ResponseLearner::restart(const Error& error) {
  reset(level_, kError,
        {{error.position.x(), kPositionNoise},
         {error.position.y(), kPositionNoise},
         {0, 0.3},
         {0, 0.3},
         {0, 1.5},
         {0, 1.5}});
  reset(yaw_, kYawError, {{error.yaw, kYawNoise}, {0, 0.5}});
}

void ResponseLearner::predict(const Command& sent, double yaw_acceleration, double dt) {
  predictLevel(sent, dt);
  predictYaw(sent, yaw_acceleration, dt);
}

void ResponseLearner::predictLevel(const Command& sent, double dt) {
  constexpr double kGusts = 0.3;    // m/s² in a second, by which the wind wanders
  constexpr double kBuffeting = 1;  // m/s² in a second, that nothing explains
  auto& x = level_.mean;
  const Response r = response();
  Eigen::Matrix<double, kWind, kLevelSize> slopes = decltype(slopes)::Zero();
  for (int axis = 0; axis < 2; ++axis) {
    const double error = x[kError + axis];
    const double rate = x[kErrorRate + axis];
    const double acceleration = x[kAcceleration + axis];
    const double velocity = sent.velocity[axis] + rate;
    const double jerk = (sent.acceleration[axis] + sent.feed_forward[axis] + x[kWind + axis] -
                         r.damping * rate - r.stiffness * error - r.gain * acceleration - r.drag * velocity) /
                        r.lag;
    slopes(kError + axis, kErrorRate + axis) = slopes(kErrorRate + axis, kAcceleration + axis) = 1;
    auto of_jerk = slopes.row(kAcceleration + axis);
    of_jerk[kError + axis] = -r.stiffness;
    of_jerk[kErrorRate + axis] = -r.damping - r.drag;
    of_jerk[kAcceleration + axis] = -r.gain;
    of_jerk[kWind + axis] = 1;
    of_jerk.tail<5>() << -jerk, -acceleration, -velocity, -r.stiffness * error, -r.damping * rate;
    of_jerk /= r.lag;

    x[kError + axis] += dt * rate;
    x[kErrorRate + axis] += dt * (acceleration - sent.acceleration[axis]);
    x[kAcceleration + axis] += dt * jerk;
  }
  propagate(level_, slopes, dt);
  auto spreads = level_.covariance.diagonal();
  spreads.segment<2>(kAcceleration).array() += dt * square(kBuffeting);
  spreads.segment<2>(kWind).array() += dt * square(kGusts);
  // A vehicle changes, as with its battery, but only one that moves can show how.
  if (sent.acceleration.norm() > 0.3)
    spreads.tail<5>() += dt * (Vec<5>() << 0.005, 0.015, 0.02, 0.05, 0.04).finished().cwiseAbs2();
}

/// Autopilots agree well enough on the gain for yaw that only its lag is learned.
void ResponseLearner::predictYaw(const Command& sent, double yaw_acceleration, double dt) {
  constexpr double kYawGain = 2.8;  // 1/s
  constexpr double kTwisting = 1;   // rad/s in a second, that nothing explains
  auto& x = yaw_.mean;
  const double lag = x[kYawLag];
  const double turning = (sent.yaw_feed_forward - kYawGain * x[kYawError] - x[kYawErrorRate]) / lag;
  Eigen::Matrix<double, kYawLag, kYawSize> slopes;
  slopes << 0, 1, 0, -kYawGain / lag, -1 / lag, -turning / lag;
  x[kYawError] += dt * x[kYawErrorRate];
  x[kYawErrorRate] += dt * (turning - yaw_acceleration);
  propagate(yaw_, slopes, dt);
  yaw_.covariance(kYawErrorRate, kYawErrorRate) += dt * square(kTwisting);
}

bool ResponseLearner::correct(const Error& error) {
  constexpr double kMostSurprise = 0.1;  // m
  auto& x = level_.mean;
  if (!((error.position - x.segment<2>(kError)).norm() < kMostSurprise)) return false;
  for (int axis = 0; axis < 2; ++axis) measure(level_, kError + axis, error.position[axis], kPositionNoise);
  measure(yaw_, kYawError, error.yaw, kYawNoise);

  const auto keep = [](double& value, double low, double high) { value = std::clamp(value, low, high); };
  keep(x[kLag], kShortestLag, 0.6);
  keep(x[kGain], 0.8, 2);
  keep(x[kDrag], 0, 3);
  keep(x[kStiffness], std::log(0.5), std::log(30));
  keep(x[kDamping], std::log(0.5), std::log(12));
  keep(yaw_.mean[kYawLag], kShortestLag, 0.8);
  return true;
}

void ResponseLearner::forgetWind() { reset(level_, kWind, {{0, 0.5}, {0, 0.5}}); }

void ResponseLearner::turn(double angle) {
  level_.mean.segment<2>(kWind) = (rotationFromAngles(0, 0, angle) * wind()).head<2>();
}

Response ResponseLearner::response() const {
  const auto& x = level_.mean;
  return {x[kLag], x[kGain], x[kDrag], std::exp(x[kStiffness]), std::exp(x[kDamping]), yaw_.mean[kYawLag]};
}

Vec3 ResponseLearner::wind() const { return {level_.mean[kWind], level_.mean[kWind + 1], 0}; }

}  // namespace raptor
