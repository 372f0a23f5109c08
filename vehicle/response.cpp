#include "raptor/vehicle/response.h"

#include "raptor/common/text.h"

namespace raptor {
namespace {

/// With stock gains, on an airframe of little drag: too little feed-forward is better than too much.
Response responseOf(const std::string& controller) {
  if (controller == "px4") return {0.14, 1.22, 0.25, 1.71, 1.8, 0.34};
  if (controller == "px4ctrl") return {0.1, 1.02, 0.25, 1.5, 1.5, 0.1};
  if (controller == "ardupilot") return {0.14, 1.3, 0.25, 2, 2, 0.25};
  return {0.05, 1, 0.1, 4, 3, 0};
}

}  // namespace

Response Response::atStart(const VehicleSettings& settings) {
  const auto given = [](double value, double usual) { return value == kAsController ? usual : value; };
  const Response usual = responseOf(settings.controller);
  return {given(settings.lag, usual.lag),         given(settings.gain, usual.gain),
          given(settings.drag, usual.drag),       given(settings.stiffness, usual.stiffness),
          given(settings.damping, usual.damping), given(settings.yaw_lag, usual.yaw_lag)};
}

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

bool namesResponse(const VehicleSettings& settings) {
  return settings.controller != "generic" ||
         std::max({settings.lag, settings.gain, settings.drag, settings.yaw_lag}) != kAsController;
}

double goalTolerance(const VehicleSettings& settings) {
  if (settings.goal_tolerance != kAsController) return settings.goal_tolerance;
  return settings.controller == "generic" ? 0.1 : 0.25;
}

std::string toYaml(const Response& response) {
  const auto text = [](double value) { return toText(std::round(100 * value) / 100); };
  return "vehicle: {lag: " + text(response.lag) + ", gain: " + text(response.gain) +
         ", drag: " + text(response.drag) + ", stiffness: " + text(response.stiffness) +
         ", damping: " + text(response.damping) + ", yaw_lag: " + text(response.yaw_lag) + "}";
}

void Shortfall::advance(const Curve<3>& curve, double time, double dt) {
  const Response& r = response_;
  const Vec3 needed = r.feedForward(curve.at(time), curve.jerkAt(time));
  const Vec3 push = clampNorm<3>(needed, bound_) - needed - (r.damping + r.drag) * error_.velocity -
                    r.stiffness * error_.position;
  error_.acceleration = (r.lag * error_.acceleration + dt * push) / (r.lag + dt * r.gain);
  error_.velocity += dt * error_.acceleration;
  error_.position += dt * error_.velocity;
}

bool Shortfall::hasSettled() const {
  constexpr double kNegligible = 0.01;  // m, and m/s
  return error_.position.norm() < kNegligible && error_.velocity.norm() < kNegligible;
}

}  // namespace raptor
