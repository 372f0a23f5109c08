#include "raptor/plan_manage/replan/goal_placement.h"

#include <array>

namespace raptor {

std::optional<Vec3> placeGoal(const Vec3& wanted, const Vec3& before, const Vec3& here, double reach,
                              const OccupancyGrid& grid, const Envelope& envelope) {
  const double resolution = envelope.resolution;
  const double needed = envelope.clearance.inField(ClearanceModel::kWillPass);
  const Vec3 extent = Vec3::Constant(reach + needed + resolution);
  Esdf esdf;
  esdf.update(grid, Box(wanted - extent, wanted + extent), needed + 2 * resolution,
              {std::nullopt, 0, {}, envelope.fence});
  if (esdf.distance(wanted) >= needed) return wanted;

  const Vec3 onward = (wanted - here).normalized();
  const auto costOf = [&](const Vec3& place) {
    const Vec3 shift = place - wanted;
    if (shift.norm() > reach || !envelope.heights.contains(place.z()) || esdf.distance(place) < needed)
      return kInfinity;
    const double unseen = odds::isFree(grid.at(place)) ? 0 : 3 * reach + shift.dot(onward);
    return std::hypot(shift.norm(), shift.z()) + unseen;  // a level shift is the easier to see
  };
  Vec3 best = before;
  double least = costOf(before) - resolution;
  VoxelBox::around(wanted, reach, resolution).forEach([&](const Voxel& voxel) {
    const Vec3 corner = cornerOf(voxel, resolution);
    if (const double cost = costOf(corner); cost < least) std::tie(least, best) = std::pair(cost, corner);
  });
  return least < kInfinity ? std::optional(best) : std::nullopt;
}

bool seemsBuried(const Vec3& wanted, const Vec3& here, const OccupancyGrid& grid) {
  constexpr double kDeepest = 1.3;    // m
  constexpr double kHalfWidth = 0.4;  // m, at least
  constexpr double kLargest = 2.2;    // m to its sides, or its top
  const auto is_hidden = [&](const Vec3& place) {
    const Vec3 before = place + clampNorm<3>(here - place, kDeepest);
    return grid.at(place) == odds::kUnknown && hasObstacle(before, place, grid) &&
           !hasObstacle(here, before, grid);
  };
  const auto ends_towards = [&](const Vec3& side) {
    for (double away = kHalfWidth; away < kLargest; away += grid.resolution()) {
      if (odds::isFree(grid.at(Vec3(wanted + away * side)))) return true;
    }
    return false;
  };
  const Vec3 left = heading(bearing(wanted - here) + kPi / 2);
  if (!is_hidden(wanted) || !is_hidden(wanted + kHalfWidth * left) || !is_hidden(wanted - kHalfWidth * left))
    return false;
  const std::array<Vec3, 3> sides{left, -left, Vec3::UnitZ()};
  return std::count_if(sides.begin(), sides.end(), ends_towards) >= 2;
}

}  // namespace raptor
