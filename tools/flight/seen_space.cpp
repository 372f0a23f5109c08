#include "raptor/tools/flight/seen_space.h"

#include "raptor/common/mount.h"

namespace raptor {
namespace {

bool cameraFaces(const Scenario& scenario, const Pose& body, const Vec3& point, double slack) {
  const SensorSettings& sensor = scenario.settings.sensor;
  if (!scenario.simulator.hasCamera() || (point - body.position).norm() > sensor.max_range + slack)
    return false;
  const Camera camera = scenario.simulator.camera.intrinsics();
  const Vec3 seen = (body * cameraMount(sensor)).inverse() * point;
  return std::abs(seen.x()) < seen.z() * camera.cx / camera.fx + slack &&
         std::abs(seen.y()) < seen.z() * camera.cy / camera.fy + slack;
}

bool lidarFaces(const Scenario& scenario, const Pose& body, const Vec3& point, double slack) {
  const Settings& settings = scenario.settings;
  if (!scenario.simulator.hasLidar() || (point - body.position).norm() > settings.sensor.max_range + slack)
    return false;
  const Vec3 seen = (body * lidarMount(settings.lidar)).inverse() * point;
  const double spare = (slack + settings.map.resolution) / seen.norm();  // one ray frees a whole voxel
  const double elevation = std::atan2(seen.z(), seen.head<2>().norm());
  return elevation < settings.lidar.fov_up + spare && elevation > -settings.lidar.fov_down - spare &&
         std::abs(bearing(seen)) < settings.lidar.fov_horizontal / 2 + spare;
}

}  // namespace

bool isInField(const Scenario& scenario, const Pose& body, const Vec3& point, double time) {
  return (!scenario.simulator.camera.isBlankAt(time) && cameraFaces(scenario, body, point, 0)) ||
         lidarFaces(scenario, body, point, 0);
}

double resolvedAngle(const Scenario& scenario) {
  const SimulatorSettings& simulator = scenario.simulator;
  const LidarSettings& lidar = scenario.settings.lidar;
  const double between_rays =
      std::sqrt(lidar.fov_horizontal * (lidar.fov_up + lidar.fov_down) / simulator.lidar.points);
  return std::min(simulator.hasCamera() ? 2 / simulator.camera.intrinsics().fx : kInfinity,
                  simulator.hasLidar() ? between_rays : kInfinity);
}

void SeenSpace::addView(const Pose& body) {
  const bool is_new = views_.empty() || (body.position - views_.back().position).norm() > 0.02 ||
                      (body.rotation - views_.back().rotation).norm() > 0.01;
  if (is_new) views_.push_back(body);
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
  const auto shows = [&](const Pose& view) {
    return (point - view.position).norm() < body || isInView(view, point, slack);
  };
  if (std::none_of(starts_.begin(), starts_.end(), trusts) &&
      std::none_of(views_.rbegin(), views_.rend(), shows))
    return false;
  seen_.insert(cube);
  return true;
}

bool SeenSpace::isInView(const Pose& body, const Vec3& point, double slack) const {
  const Settings& settings = scenario_.settings;
  return (cameraFaces(scenario_, body, point, slack) &&
          !isHidden((body * cameraMount(settings.sensor)).position, point, slack)) ||
         (lidarFaces(scenario_, body, point, slack) &&
          !isHidden((body * lidarMount(settings.lidar)).position, point, slack + settings.map.resolution));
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
