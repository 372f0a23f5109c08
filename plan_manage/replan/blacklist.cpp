#include "raptor/plan_manage/replan/blacklist.h"

namespace raptor {
namespace {

void addColumn(const Vec3& place, double resolution, std::vector<Voxel>& voxels) {
  const Box column(place - Vec3::UnitZ(), place + Vec3::UnitZ());
  VoxelBox::covering(column, resolution).forEach([&](const Voxel& voxel) { voxels.push_back(voxel); });
}

}  // namespace

void Blacklist::avoid(const Vec3& place, const Vec3& aside, double resolution) {
  const int steps = static_cast<int>(aside.norm() / resolution);
  for (int i = -steps; i <= steps; ++i)
    addColumn(place + i * resolution * aside.normalized(), resolution, avoided_);
}

void Blacklist::close(const Vec3& place, double resolution) { addColumn(place, resolution, closed_); }

void Blacklist::yieldTo(const Path& route, double radius, double resolution) {
  const auto is_on_route = [&](const Voxel& voxel) {
    return project(route, centreOf(voxel, resolution)).away < radius;
  };
  if (std::any_of(avoided_.begin(), avoided_.end(), is_on_route)) avoided_.clear();
}

void Blacklist::addTo(ObstacleMemory& obstacles, uint32_t fresh) const {
  for (const Voxel& voxel : avoided_) obstacles.insert(voxel);
  for (const Voxel& voxel : closed_) obstacles.insert(voxel, false, fresh);
}

}  // namespace raptor
