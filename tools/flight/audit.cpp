#include "raptor/tools/flight/audit.h"

#include <utility>

#include "raptor/common/text.h"

namespace raptor {

std::optional<std::string> Audit::observe(const Observation& now, bool has_goal) {
  const std::optional<Trajectory>& held = *now.held;
  if (now.events.sensed) seen_.addView(now.time, now.vehicle.pose);
  if (!has_goal) return std::nullopt;
  if (!std::exchange(has_begun_, true)) {
    seen_.addStart(now.vehicle.pose.position);
    if (hands_over_ && held) seen_.addStart(held->position.end().position);
  }
  if (!now.events.took_plan || now.is_piloted) return std::nullopt;
  if (!held->position.endsAtRest()) return "a trajectory does not end at rest";
  noteStarts(now);
  hands_over_ &= now.events.plan_is_emergency;
  // What is not yet in sight may lie in the way of such an emergency. It is counted, and must still not
  // collide.
  return hands_over_ ? std::nullopt : breachOf(now);
}

void Audit::noteStarts(const Observation& now) {
  const bool restarted = scenario_.faults.restart_at >= 0 && now.time > scenario_.faults.restart_at;
  if ((*now.held)->restarts || (restarted && !std::exchange(is_new_planner_, true)))
    seen_.addStart(now.estimator_frame.inverse() * (*now.held)->position.end().position);
}

std::optional<std::string> Audit::breachOf(const Observation& now) {
  constexpr double kSlack = 0.05;  // m
  const Curve<3>& curve = (*now.held)->position;
  const bool is_emergency = now.events.plan_is_emergency;
  const Pose to_world = now.estimator_frame.inverse();
  const double body = scenario_.settings.vehicle.body_radius;
  const double fastest = std::max(scenario_.settings.limits.max_vel, scenario_.faults.start_speed);
  const double least_depth = std::min(body, fence_.depthAt(curve.at(now.clock).position) - kSlack);
  bool is_counted = false;
  for (double time = now.clock; time < curve.endTime();) {
    const Vec3 place = to_world * curve.at(time).position;
    const double misplaced = misplacement((place - now.vehicle.pose.position).norm());
    const double room = scenario_.world->distance(place) - body + misplaced;
    if (room < 0 && !isUnresolved(place, body - misplaced, now.vehicle.pose.position))
      return "a trajectory would touch the world at " + toText(place);
    if (room < 0 && !std::exchange(is_counted, true)) ++unresolved_;
    if (!is_emergency && fence_.depthAt(curve.at(time).position) < least_depth)
      return "a trajectory leaves the fence at " + toText(place);
    for (const double height : {0.0, body, -body}) {
      const Vec3 point = place + height * Vec3::UnitZ();
      if (!is_emergency && !seen_.includes(point, kSlack + misplaced))
        return "a trajectory enters space that was never seen, at " + toText(point);
    }
    time += std::clamp(room, 0.02, 0.3) / fastest;
  }
  return std::nullopt;
}

/// Whether all that is within `reach` of `place` is too thin for the sensors to be sure of it from `eye`.
bool Audit::isUnresolved(const Vec3& place, double reach, const Vec3& eye) const {
  const World& world = *scenario_.world;
  if (world.has_floor && place.z() < reach) return false;
  const double thinnest = (place - eye).norm() * resolvedAngle(scenario_);
  bool is_any = false;
  for (const Solid& solid : world.solids) {
    if (solid.distance(place) >= reach) continue;
    if (!solid.round || 2 * solid.half.x() >= thinnest) return false;
    is_any = true;
  }
  return is_any;
}

/// How far the errors of the estimate and of the calibration, which the promise leaves out, can have moved
/// the map at that `range`. It has drifted since it was seen, about half of the sensor's range ago.
double Audit::misplacement(double range) const {
  const SimulatorSettings& simulator = scenario_.simulator;
  const double turn = simulator.camera.mount_error +
                      std::abs(simulator.camera.stamp_error) * scenario_.settings.limits.max_yaw_rate +
                      simulator.estimator.wander;
  return turn * range + simulator.estimator.drift * scenario_.settings.sensor.max_range / 2 +
         2 * (simulator.estimator.jitter + simulator.estimator.wander);
}

}  // namespace raptor
