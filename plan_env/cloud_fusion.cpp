#include "raptor/plan_env/cloud_fusion.h"

namespace raptor {

std::vector<Voxel> fuseCloud(const CloudFrame& frame, const Pose& body, const SensorSettings& settings,
                             OccupancyGrid& grid) {
  const Pose sensor = body * frame.mount;
  const double resolution = grid.resolution();
  const VoxelBox& window = grid.window();
  std::vector<bool> updated(window.count());
  const auto claim = [&](const Voxel& voxel) {
    if (!window.contains(voxel) || updated[window.index(voxel)]) return false;
    updated[window.index(voxel)] = true;
    return true;
  };

  std::vector<Vec3> rays;
  std::vector<Voxel> newly_occupied;
  for (const Eigen::Vector3f& point : frame.points) {
    const Vec3 given = point.cast<double>();
    const Vec3 ray = frame.in_world ? Vec3(given - sensor.position) : Vec3(sensor.rotation * given);
    if (!ray.allFinite() || ray.norm() <= settings.min_range) continue;
    rays.push_back(ray);
    if (ray.norm() > settings.max_range) continue;
    const Voxel voxel = voxelOf(sensor.position + ray, resolution);
    if (!claim(voxel)) continue;
    LogOdds& value = *grid.data(voxel);
    if (!odds::isOccupied(value) && odds::isOccupied(odds::afterHit(value))) newly_occupied.push_back(voxel);
    value = odds::afterHit(value);
  }

  for (const Vec3& ray : rays) {
    // A ray covers little of a voxel, and may pass beside what is in it. So its miss is a weak one, and it
    // stops short of its end, where it may graze the surface.
    const double reach = std::min(ray.norm() - 1.5 * resolution, settings.max_range);
    const Vec3 step = ray * (resolution / ray.cwiseAbs().maxCoeff());
    const int steps = static_cast<int>(reach / step.norm());
    Vec3 point = sensor.position;
    for (int i = 0; i < steps; ++i) {
      point += step;
      const Voxel voxel = voxelOf(point, resolution);
      if (claim(voxel)) *grid.data(voxel) = odds::afterMiss(*grid.data(voxel), odds::kWeakMiss);
    }
  }
  return newly_occupied;
}

}  // namespace raptor
