#include "raptor/tools/flight/seen_space.h"

#include "raptor/common/mount.h"

namespace raptor {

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
  const auto trusts = [&](const Vec3& start) {
    return (point - start).norm() < body + settings.sensor.start_trust;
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
  const SimulatorSettings& simulator = scenario_.simulator;
  if ((point - body.position).norm() > settings.sensor.max_range + slack) return false;
  if (simulator.hasCamera()) {
    const Pose eye = body * cameraMount(settings.sensor);
    const Camera camera = simulator.camera.intrinsics();
    const Vec3 seen = eye.inverse() * point;
    const bool inside = std::abs(seen.x()) < seen.z() * camera.cx / camera.fx + slack &&
                        std::abs(seen.y()) < seen.z() * camera.cy / camera.fy + slack;
    if (inside && !isHidden(eye.position, point, slack)) return true;
  }
  if (!simulator.hasLidar()) return false;
  const Pose eye = body * lidarMount(settings.lidar);
  const Vec3 seen = eye.inverse() * point;
  const double spare = (slack + settings.map.resolution) / seen.norm();  // one ray frees a whole voxel
  const double elevation = std::atan2(seen.z(), seen.head<2>().norm());
  return elevation < settings.lidar.fov_up + spare && elevation > -settings.lidar.fov_down - spare &&
         std::abs(bearing(seen)) < settings.lidar.fov_horizontal / 2 + spare &&
         !isHidden(eye.position, point, slack + settings.map.resolution);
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
