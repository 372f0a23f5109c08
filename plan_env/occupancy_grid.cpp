#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

OccupancyGrid::OccupancyGrid(const MapSettings& settings) : resolution_(settings.resolution) {
  window_.size =
      (Vec3(settings.width, settings.width, settings.height) / resolution_).array().round().cast<int>();
  window_.first = -window_.size / 2;
  values_.assign(window_.count(), odds::kUnknown);
}

bool OccupancyGrid::follow(const Vec3& point) {
  const VoxelBox centred{voxelOf(point, resolution_) - window_.size / 2, window_.size};
  const Vec3 stray = (centred.first - window_.first).cwiseAbs().cast<double>() * resolution_;
  if (stray.x() < 1 && stray.y() < 1 && stray.z() < 0.5) return false;

  spare_.assign(values_.size(), odds::kUnknown);
  const VoxelBox kept = window_.intersection(centred);
  kept.forEachRow(
      [&](const Voxel& row) { std::copy_n(data(row), kept.size.x(), &spare_[centred.index(row)]); });
  values_.swap(spare_);
  window_ = centred;
  return true;
}

std::vector<Vec3> OccupancyGrid::centresFrom(LogOdds least) const {
  std::vector<Vec3> centres;
  for (size_t i = 0; i < values_.size(); ++i) {
    if (values_[i] >= least) centres.push_back(centreOf(window_.voxelAt(i), resolution_));
  }
  return centres;
}

bool hasObstacle(const Vec3& from, const Vec3& to, const OccupancyGrid& grid) {
  const int steps = static_cast<int>(2 * (to - from).norm() / grid.resolution()) + 1;
  for (int i = 0; i < steps; ++i) {
    if (odds::isObstacle(grid.at(Vec3(from + (to - from) * i / steps)))) return true;
  }
  return false;
}

}  // namespace raptor
