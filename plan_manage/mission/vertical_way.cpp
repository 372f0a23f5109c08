#include "raptor/plan_manage/mission/vertical_way.h"

#include <algorithm>

#include "raptor/plan_manage/mission/mission_tuning.h"

namespace raptor {
namespace {

/// The voxels at the height of `centre` whose middles are within `radius` of it.
std::vector<Voxel> discAround(const Vec3& centre, double radius, double resolution) {
  const Vec3 rim(radius, radius, 0);
  std::vector<Voxel> disc;
  VoxelBox::covering(Box(centre - rim, centre + rim), resolution).forEach([&](const Voxel& voxel) {
    if ((centreOf(voxel, resolution) - centre).head<2>().norm() <= std::max(radius, resolution))
      disc.push_back(voxel);
  });
  return disc;
}

/// What lies straight below a voxel. Heights are indices of voxels.
struct Sounding {
  int lowest_free;            ///< down to which all is free
  std::optional<int> ground;  ///< the first obstacle, if it is just under that
};

Sounding soundFrom(Voxel voxel, const OccupancyGrid& grid) {
  while (odds::isFree(grid.at(voxel))) --voxel.z();
  Sounding sounding{voxel.z() + 1, std::nullopt};
  for (int i = 0; i <= kMissionTuning.unseen_skin && !sounding.ground; ++i, --voxel.z()) {
    if (odds::isObstacle(grid.at(voxel))) sounding.ground = voxel.z();
  }
  return sounding;
}

}  // namespace

bool isColumnBlocked(const Vec3& foot, double top, double radius, const OccupancyGrid& grid) {
  for (Voxel voxel : discAround(foot, radius, grid.resolution())) {
    for (; centreOf(voxel, grid.resolution()).z() < top; ++voxel.z()) {
      if (odds::isOccupied(grid.at(voxel))) return true;
    }
  }
  return false;
}

VerticalWay wayToSeenGround(const Vec3& place, double radius, const OccupancyGrid& grid) {
  std::vector<Sounding> soundings;
  std::vector<int> grounds;
  for (const Voxel& voxel : discAround(place, radius, grid.resolution())) {
    soundings.push_back(soundFrom(voxel, grid));
    if (soundings.back().ground) grounds.push_back(*soundings.back().ground);
  }
  const char* const unseen = "the ground below, or the way down to it, has not been seen";
  if (static_cast<double>(grounds.size()) < kMissionTuning.least_seen * static_cast<double>(soundings.size()))
    return {0, unseen};
  std::sort(grounds.begin(), grounds.end());
  const int level = grounds[grounds.size() / 2];
  if (grounds.back() > level + kMissionTuning.roughness || grounds.front() < level - kMissionTuning.roughness)
    return {0, "the ground below is not level and clear"};
  for (const Sounding& sounding : soundings) {
    if (sounding.lowest_free < level - kMissionTuning.roughness)
      return {0, "the ground below has a hole or an edge"};
    if (sounding.lowest_free > level + kMissionTuning.roughness + kMissionTuning.unseen_skin + 1)
      return {0, unseen};
  }
  return {place.z() - level * grid.resolution(), std::nullopt};
}

}  // namespace raptor
