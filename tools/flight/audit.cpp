#include "raptor/tools/flight/audit.h"

#include <utility>

#include "raptor/common/text.h"

namespace raptor {

std::optional<std::string> Audit::observe() {
  const LockStep::Events& events = loop_.events();
  if (events.sensed) seen_.addView(loop_.vehicle().pose);
  if (loop_.time() < 0) return std::nullopt;
  if (!std::exchange(has_begun_, true)) {
    seen_.addStart(loop_.vehicle().pose.position);
    if (hands_over_ && loop_.held()) seen_.addStart(loop_.held()->position.end().position);
    return std::nullopt;
  }
  if (!events.took_plan) return std::nullopt;
  if (!loop_.held()->position.endsAtRest()) return "a trajectory does not end at rest";
  noteStarts();
  hands_over_ &= events.plan_is_emergency;
  return hands_over_ ? std::nullopt : breachOf(loop_.held()->position, events.plan_is_emergency);
}

void Audit::noteStarts() {
  const bool restarted = scenario_.faults.restart_at >= 0 && loop_.time() > scenario_.faults.restart_at;
  if (loop_.held()->restarts || (restarted && !std::exchange(is_new_planner_, true)))
    seen_.addStart(loop_.estimatorFrame().inverse() * loop_.held()->position.end().position);
}

std::optional<std::string> Audit::breachOf(const Curve<3>& curve, bool is_emergency) {
  constexpr double kSlack = 0.05;  // m
  const Pose to_world = loop_.estimatorFrame().inverse();
  const double body = scenario_.settings.vehicle.body_radius;
  const double fastest = std::max(scenario_.settings.limits.max_vel, scenario_.faults.start_speed);
  const double least_depth = std::min(body, fence_.depthAt(curve.at(loop_.clock()).position) - kSlack);
  for (double time = loop_.clock(); time < curve.endTime();) {
    const Vec3 place = to_world * curve.at(time).position;
    const double room = scenario_.world->distance(place) - body + misplacement(place);
    if (room < 0) return "a trajectory would touch the world at " + toText(place);
    if (!is_emergency && fence_.depthAt(curve.at(time).position) < least_depth)
      return "a trajectory leaves the fence at " + toText(place);
    for (const double height : {0.0, body, -body}) {
      const Vec3 point = place + height * Vec3::UnitZ();
      if (!is_emergency && !seen_.includes(point, kSlack + misplacement(place)))
        return "a trajectory enters space that was never seen, at " + toText(point);
    }
    time += std::clamp(room, 0.02, 0.3) / fastest;
  }
  return std::nullopt;
}

/// How far the errors of the estimate and of the calibration, which the promise leaves out, can have moved
/// the map at `place`. It has drifted since it was seen, about half of the sensor's range ago.
double Audit::misplacement(const Vec3& place) const {
  const SimulatorSettings& simulator = scenario_.simulator;
  const double turn = simulator.camera.mount_error +
                      std::abs(simulator.camera.stamp_error) * scenario_.settings.limits.max_yaw_rate +
                      simulator.estimator.wander;
  return turn * (place - loop_.vehicle().pose.position).norm() +
         simulator.estimator.drift * scenario_.settings.sensor.max_range / 2 +
         2 * (simulator.estimator.jitter + simulator.estimator.wander);
}

}  // namespace raptor
