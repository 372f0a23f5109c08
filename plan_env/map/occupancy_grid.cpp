#include "raptor/plan_env/map/occupancy_grid.h"

#include <cstring>

namespace raptor {

OccupancyGrid::OccupancyGrid(const MapSettings& settings) : resolution_(settings.resolution) {
  window_.size =
      (Vec3(settings.width, settings.width, settings.height) / resolution_).array().round().cast<int>();
  window_.first = -window_.size / 2;
  values_.assign(window_.count() + kOverrun, odds::kUnknown);
}

bool OccupancyGrid::follow(const Vec3& point) {
  const VoxelBox centred{voxelOf(point, resolution_) - window_.size / 2, window_.size};
  const Vec3 stray = (centred.first - window_.first).cwiseAbs().cast<double>() * resolution_;
  if (stray.x() < 1 && stray.y() < 1 && stray.z() < 0.5) return false;

  // Every voxel that stays moves by the same number of places. Then the new ones are wiped.
  const VoxelBox kept = window_.intersection(centred);
  if (kept.count() > 0) {
    const size_t from = window_.index(kept.first);
    const size_t to = centred.index(kept.first);
    std::memmove(&values_[to], &values_[from], window_.count() - std::max(from, to));
  }
  centred.forEachRow([&](const Voxel& row) {
    LogOdds* const first = &values_[centred.index(row)];
    LogOdds* const last = first + centred.size.x();
    if (!kept.contains(Voxel(kept.first.x(), row.y(), row.z())))
      return std::fill(first, last, odds::kUnknown);
    std::fill(first, first + (kept.first.x() - row.x()), odds::kUnknown);
    std::fill(first + (kept.end().x() - row.x()), last, odds::kUnknown);
  });
  window_ = centred;
  return true;
}

void OccupancyGrid::withdrawGuesses() {
  const auto is_guess = [](LogOdds value) { return odds::isAssumedFree(value) && value != odds::kTrusted; };
  std::replace_if(values_.begin(), values_.end(), is_guess, odds::kUnknown);
  subvoxels_.clear();
}

std::vector<Vec3> OccupancyGrid::centresFrom(LogOdds least, LogOdds most) const {
  std::vector<Vec3> centres;
  for (size_t i = 0; i < window_.count(); ++i) {
    if (values_[i] >= least && values_[i] <= most)
      centres.push_back(centreOf(window_.voxelAt(i), resolution_));
  }
  return centres;
}

bool isKnownAround(const Vec3& place, double radius, const OccupancyGrid& grid) {
  const double resolution = grid.resolution();
  for (const double side : {1, -1}) {  // where the view ends, as a rule
    if (grid.at(Vec3(place + side * radius * Vec3::UnitZ())) == odds::kUnknown) return false;
  }
  const double to_centres = radius + 0.9 * resolution;
  bool is_known = true;
  VoxelBox::around(place, radius, resolution).forEach([&](const Voxel& voxel) {
    is_known = is_known && (grid.at(voxel) != odds::kUnknown ||
                            (centreOf(voxel, resolution) - place).squaredNorm() > square(to_centres));
  });
  return is_known;
}

bool hasObstacle(const Vec3& from, const Vec3& to, const OccupancyGrid& grid) {
  const int steps = static_cast<int>(2 * (to - from).norm() / grid.resolution()) + 1;
  const Vec3 step = (to - from) / steps;
  for (int i = 0; i < steps; ++i) {
    if (odds::isObstacle(grid.at(Vec3(from + i * step)))) return true;
  }
  return false;
}

}  // namespace raptor
