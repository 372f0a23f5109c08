#include "raptor/plan_env/cloud_fusion.h"

namespace raptor {
namespace {

/// Calls `visit(index, distance)` for the voxels along a ray, one a layer, while it returns true.
template <class Visit>
void walkRay(const OccupancyGrid& grid, const Vec3& from, const Vec3& ray, double reach, const Visit& visit) {
  const VoxelBox& window = grid.window();
  const Vec3 step = ray / ray.cwiseAbs().maxCoeff();
  Vec3 place = from / grid.resolution() - window.first.cast<double>();
  const VoxelBox local{Voxel::Zero(), window.size};
  const double stride = step.norm() * grid.resolution();
  for (double distance = stride; distance <= reach; distance += stride) {
    place += step;
    const Voxel voxel = place.cast<int>();
    if (!local.contains(voxel) || !visit(local.index(voxel), distance)) return;
  }
}

}  // namespace

std::vector<Voxel> CloudFusion::fuse(const CloudFrame& frame, const Pose& body, OccupancyGrid& grid) {
  const Pose sensor = body * frame.mount;
  const VoxelBox& window = grid.window();
  LogOdds* const values = grid.data(window.first);
  updated_.assign(window.count(), false);

  std::vector<Vec3> rays;
  std::vector<Voxel> newly_occupied;
  for (const Eigen::Vector3f& point : frame.points) {
    const Vec3 given = point.cast<double>();
    const Vec3 ray = frame.in_world ? Vec3(given - sensor.position) : Vec3(sensor.rotation * given);
    if (!ray.allFinite() || ray.norm() <= std::max(sensor_.min_range, 0.01)) continue;
    if ((sensor.position + ray - body.position).norm() < body_radius_) continue;  // the vehicle itself
    rays.push_back(ray);
    if (ray.norm() > sensor_.max_range) continue;
    const Voxel voxel = voxelOf(sensor.position + ray, grid.resolution());
    if (!window.contains(voxel) || updated_[window.index(voxel)]) continue;
    updated_[window.index(voxel)] = true;
    LogOdds& value = *grid.data(voxel);
    if (!odds::isOccupied(value) && odds::isOccupied(odds::afterHit(value))) newly_occupied.push_back(voxel);
    value = odds::afterHit(value);
  }

  // A ray covers little of a voxel, and may pass beside what is in it. So its miss is a weak one, and it
  // stops short of its end, where it may graze the surface.
  for (const Vec3& ray : rays) {
    const double reach = std::min(ray.norm() - 1.5 * grid.resolution(), sensor_.max_range);
    walkRay(grid, sensor.position, ray, reach, [&](size_t index, double /*distance*/) {
      if (values[index] == odds::kSeenThrough || updated_[index]) return true;
      updated_[index] = true;
      values[index] = odds::afterMiss(values[index], odds::kWeakMiss);
      return true;
    });
  }
  carveOpenAir(rays, sensor, grid);
  return newly_occupied;
}

void CloudFusion::carveOpenAir(const std::vector<Vec3>& rays, const Pose& sensor, OccupancyGrid& grid) {
  // A surface in a bin would mostly have returned several points. But estimators thin their clouds, and some
  // lidars take several sweeps to cover their view.
  constexpr int kConvincingSweeps = 3;
  constexpr double kBin = 0.07;     // rad
  constexpr double kMostRays = 32;  // a bin
  const double range = std::min(sensor_.empty_range, sensor_.max_range);
  const int columns = std::max(static_cast<int>(lidar_.fov_horizontal / kBin), 1);
  const int rows = std::max(static_cast<int>((lidar_.fov_up + lidar_.fov_down) / kBin), 1);
  const double width = lidar_.fov_horizontal / columns;
  const double height = (lidar_.fov_up + lidar_.fov_down) / rows;

  blank_sweeps_.resize(static_cast<size_t>(columns) * rows);
  for (int& sweeps : blank_sweeps_) sweeps = std::min(sweeps + 1, kConvincingSweeps);
  for (const Vec3& ray : rays) {
    const Vec3 local = sensor.rotation.transpose() * ray;
    const int column = floorToInt((bearing(local) + lidar_.fov_horizontal / 2) / width);
    const int row = floorToInt((std::atan2(local.z(), local.head<2>().norm()) + lidar_.fov_down) / height);
    if (column >= 0 && column < columns && row >= 0 && row < rows) blank_sweeps_[row * columns + column] = 0;
  }

  // These rays were never measured, so they stop at any obstacle, and say nothing of the blind range.
  LogOdds* const values = grid.data(grid.window().first);
  const double blind_range = sensor_.min_range + grid.resolution();
  const int count = static_cast<int>(std::min(square(kBin * range / grid.resolution()) / 2, kMostRays)) + 1;
  for (int bin = 0; bin < columns * rows; ++bin) {
    const int row = bin / columns;
    for (int i = 0; i < count && blank_sweeps_[bin] == kConvincingSweeps; ++i) {
      const double azimuth = (bin % columns + random_.uniform()) * width - lidar_.fov_horizontal / 2;
      const double elevation = (row + random_.uniform()) * height - lidar_.fov_down;
      const Vec3 ray = sensor.rotation * (heading(azimuth) + std::tan(elevation) * Vec3::UnitZ());
      walkRay(grid, sensor.position, ray, range, [&](size_t index, double distance) {
        if (odds::isObstacle(values[index])) return false;
        if (distance > blind_range) values[index] = std::min(values[index], odds::kGuessed);
        return true;
      });
    }
  }
}

}  // namespace raptor
