#include "raptor/tools/flight/seen_space.h"

#include "raptor/uav_simulator/simulated_rig.h"

namespace raptor {
namespace {

/// Whether that sensor is there, measures at that `time`, and has `point` in its field, give or take `slack`.
bool sensorFaces(const Scenario& scenario, int sensor, const Pose& body, double time, const Vec3& point,
                 double slack) {
  const Settings& settings = scenario.settings;
  const SimulatorSettings& simulator = scenario.simulator;
  if (!simulator.carries(settings, sensor) || simulator.isUnplugged(sensor, time) ||
      (sensor == kLidar && simulator.lidarDropsOut(time)) ||
      (point - body.position).norm() > sensorSettings(settings, sensor).max_range + slack)
    return false;
  const Vec3 seen = (body * mountOfSensor(settings, sensor)).inverse() * point;
  if (sensor != kLidar) {
    const Camera camera = simulator.camera.intrinsics();
    return std::abs(seen.x()) < seen.z() * camera.cx / camera.fx + slack &&
           std::abs(seen.y()) < seen.z() * camera.cy / camera.fy + slack;
  }
  const double spare = (slack + settings.map.resolution) / seen.norm();  // one ray frees a whole voxel
  const double elevation = std::atan2(seen.z(), seen.head<2>().norm());
  return elevation < settings.lidar.fov_up + spare && elevation > -settings.lidar.fov_down - spare &&
         std::abs(bearing(seen)) < settings.lidar.fov_horizontal / 2 + spare;
}

}  // namespace

bool isInField(const Scenario& scenario, const Pose& body, const Vec3& point, double time) {
  for (int sensor = scenario.simulator.camera.isBlankAt(time) ? 1 : 0; sensor < kSensorCount; ++sensor) {
    if (sensorFaces(scenario, sensor, body, time, point, 0)) return true;
  }
  return false;
}

double resolvedAngle(const Scenario& scenario) {
  const SimulatorSettings& simulator = scenario.simulator;
  const LidarSettings& lidar = scenario.settings.lidar;
  const double between_rays =
      std::sqrt(lidar.fov_horizontal * (lidar.fov_up + lidar.fov_down) / simulator.lidar.points);
  return std::min(simulator.hasCamera() ? 2 / simulator.camera.intrinsics().fx : kInfinity,
                  simulator.hasLidar() ? between_rays : kInfinity);
}

void SeenSpace::addView(double time, const Pose& body) {
  const bool is_new = views_.empty() || (body.position - views_.back().body.position).norm() > 0.02 ||
                      (body.rotation - views_.back().body.rotation).norm() > 0.01 ||
                      scenario_.simulator.lidarDropsOut(views_.back().time);
  if (is_new) views_.push_back({time, body});
}

bool SeenSpace::includes(const Vec3& point, double slack) {
  constexpr double kCube = 0.1;  // m
  const std::tuple cube{std::lround(point.x() / kCube), std::lround(point.y() / kCube),
                        std::lround(point.z() / kCube)};
  if (seen_.count(cube) > 0) return true;
  const Settings& settings = scenario_.settings;
  const double body = settings.vehicle.body_radius + settings.map.resolution + slack;
  const auto lift = [&](const Vec3& start) {
    return std::clamp(point.z() - start.z(), 0.0, settings.sensor.clear_above);
  };
  const auto trusts = [&](const Vec3& start) {
    return (point - start - lift(start) * Vec3::UnitZ()).norm() < body + settings.sensor.start_trust;
  };
  const auto shows = [&](const View& view) {
    return (point - view.body.position).norm() < body || isInView(view, point, slack);
  };
  if (std::none_of(starts_.begin(), starts_.end(), trusts) &&
      std::none_of(views_.rbegin(), views_.rend(), shows))
    return false;
  seen_.insert(cube);
  return true;
}

bool SeenSpace::isInView(const View& view, const Vec3& point, double slack) const {
  const Settings& settings = scenario_.settings;
  for (int sensor = 0; sensor < kSensorCount; ++sensor) {
    if (sensorFaces(scenario_, sensor, view.body, view.time, point, slack) &&
        !isHidden((view.body * mountOfSensor(settings, sensor)).position, point,
                  slack + (sensor == kLidar ? settings.map.resolution : 0)))
      return true;
  }
  return false;
}

/// Whether the line of sight runs more than `slack` deep into something. The promise lets a surface that
/// gives no reading be taken for open air, so where there are such, nothing counts as hidden.
bool SeenSpace::isHidden(const Vec3& eye, const Vec3& point, double slack) const {
  const StereoFaultSettings& faults = scenario_.simulator.camera.faults;
  if (faults.blotches + faults.flicker > 0) return false;
  const double length = (point - eye).norm();
  for (double along = 0; along < length;) {
    const double depth = -scenario_.world->distance(eye + (point - eye) * (along / length));
    if (depth > slack) return true;
    along += std::max(slack - depth, 0.04);
  }
  return false;
}

}  // namespace raptor
