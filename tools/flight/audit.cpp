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
  if (hands_over_) return std::nullopt;
  if (auto breach = breachOf(now)) return breach;
  return now.events.plan_is_emergency ? std::nullopt : breachOfAirspace(now);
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
  const Pose to_site = toSite(now);
  bool is_counted = false;
  for (double time = now.clock; time < curve.endTime();) {
    const Vec3 place = to_world * curve.at(time).position;
    const double misplaced = misplacement((place - now.vehicle.pose.position).norm());
    const double room = scenario_.world->distance(place) - body + misplaced;
    if (room < 0 && !isUnresolved(place, body - misplaced, now.vehicle.pose.position))
      return "a trajectory would touch the world at " + toText(place);
    if (room < 0 && !std::exchange(is_counted, true)) ++unresolved_;
    for (const double height : {0.0, body, -body}) {
      const Vec3 point = place + height * Vec3::UnitZ();
      if (!is_emergency &&
          airspace_.clear_air.depthAt(to_site * (curve.at(time).position + height * Vec3::UnitZ())) <
              -siteError() &&
          !seen_.includes(point, kSlack + misplaced))
        return "a trajectory enters space that was never seen, at " + toText(point);
    }
    time += std::clamp(room, 0.02, 0.3) / fastest;
  }
  return std::nullopt;
}

std::optional<std::string> Audit::breachOfAirspace(const Observation& now) const {
  constexpr double kSlack = 0.05;  // m
  constexpr double kTick = 0.02;   // s
  if (airspace_.fence.empty() && airspace_.slow_zones.empty()) return std::nullopt;
  const Curve<3>& curve = (*now.held)->position;
  const Pose to_site = toSite(now);
  const double least_depth =
      std::min(scenario_.settings.vehicle.body_radius,
               airspace_.fence.depthAt(to_site * curve.at(now.clock).position) - kSlack) -
      siteError();
  for (double time = now.clock; time < curve.endTime(); time += kTick) {
    const State<3> state = curve.at(time);
    const Vec3 place = to_site * state.position;
    if (airspace_.fence.depthAt(place) < least_depth)
      return "a trajectory leaves the fence, or enters a keep_out zone, at " + toText(place);
    for (const SlowZone& zone : airspace_.slow_zones) {
      if (state.velocity.norm() > 1.001 * zone.max_vel && zone.prism.depthAt(place) > siteError())
        return "a trajectory is too fast for its zone at " + toText(place);
    }
  }
  return std::nullopt;
}

Pose Audit::toSite(const Observation& now) const {
  return scenario_.settings.ros.hasSite() ? now.estimator_frame.inverse() : Pose();
}

/// How far the planner's idea of the site may be out, as it smooths its localiser's answers.
double Audit::siteError() const {
  constexpr double kSmoothed = 0.15;  // m
  const EstimatorSettings& estimator = scenario_.simulator.estimator;
  return scenario_.settings.ros.hasSite() ? kSmoothed + 2 * (estimator.localiser_error + estimator.wander)
                                          : 0;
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
