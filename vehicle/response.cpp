#include "raptor/vehicle/response.h"

#include "raptor/common/text.h"

namespace raptor {

/// Thrust changes at once where tilt takes time, so only drag counts in the vertical.
Vec3 Response::feedForward(const State<3>& state, const Vec3& jerk) const {
  Vec3 needed = drag * state.velocity;
  needed.head<2>() += (lag * jerk + (gain - 1) * state.acceleration).head<2>();
  return needed;
}

bool Response::isPlausible() const {
  const auto within = [](double value, double low, double high) { return value >= low && value <= high; };
  return within(lag, 0, 1) && within(gain, 0.5, 2) && within(drag, 0, 3) && within(stiffness, 0.4, 40) &&
         within(damping, 0.4, 20) && within(yaw_lag, 0, 1);
}

std::string toYaml(const Response& response) {
  const auto text = [](double value) { return toText(std::round(100 * value) / 100); };
  return "vehicle: {lag: " + text(response.lag) + ", gain: " + text(response.gain) +
         ", drag: " + text(response.drag) + ", stiffness: " + text(response.stiffness) +
         ", damping: " + text(response.damping) + ", yaw_lag: " + text(response.yaw_lag) + "}";
}

void TrackingErrorModel::advance(const Curve<3>& curve, double time, double dt) {
  const Response& r = response_;
  const Vec3 needed = r.feedForward(curve.at(time), curve.jerkAt(time)) - wind_;
  const Vec3 push = clampNorm<3>(needed, bound_) - needed - (r.damping + r.drag) * error_.velocity -
                    r.stiffness * error_.position;
  error_.acceleration = (r.lag * error_.acceleration + dt * push) / (r.lag + dt * r.gain);
  error_.velocity += dt * error_.acceleration;
  error_.position += dt * error_.velocity;
}

bool TrackingErrorModel::hasSettled() const {
  constexpr double kNegligible = 0.01;  // m, and m/s
  return error_.position.norm() < kNegligible && error_.velocity.norm() < kNegligible;
}

}  // namespace raptor
