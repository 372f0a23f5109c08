#include "raptor/plan_env/vanished.h"

#include <unordered_set>

namespace raptor {
namespace {

enum class Backdrop { kOpenAir, kFarReading, kOther };

/// What the camera shows where a voxel is.
Backdrop backdropOf(const Voxel& voxel, const Clearance& clearance, double range, double resolution) {
  constexpr double kNearest = 1;  // m: anything nearer may be too close to measure
  const auto sight = clearance.view.sight(centreOf(voxel, resolution), resolution);
  if (!sight || sight->depth < kNearest || sight->depth > range) return Backdrop::kOther;
  const uint16_t clear = clearance.depths[sight->cell];
  if (clear == Clearance::kOpenAir || clear == Clearance::kOpenUnlessMapped) return Backdrop::kOpenAir;
  return clear > 1000 * (sight->depth + 2 * resolution) ? Backdrop::kFarReading : Backdrop::kOther;
}

/// A twig, which a camera sees only now and then, is a line of voxels. A thing is broad as well.
bool isBroad(const std::vector<Voxel>& piece) {
  Eigen::AlignedBox3i bounds;
  for (const Voxel& voxel : piece) bounds.extend(voxel);
  return static_cast<double>(piece.size()) >= 2.5 * (bounds.sizes().sum() + 1) / std::sqrt(2);
}

}  // namespace

void doubtVanishedThings(const Clearance& clearance, const std::vector<uint32_t>& surfaces, double range,
                         OccupancyGrid& grid) {
  const VoxelBox& window = grid.window();
  const auto backdrop = [&](const Voxel& voxel) {
    return backdropOf(voxel, clearance, range, grid.resolution());
  };
  const LogOdds* const values = grid.data(window.first);
  std::unordered_set<size_t> visited;
  for (const uint32_t seed : surfaces) {
    if (!odds::isOccupied(values[seed]) || backdrop(window.voxelAt(seed)) != Backdrop::kOpenAir ||
        !visited.insert(seed).second)
      continue;
    std::vector<Voxel> piece{window.voxelAt(seed)};
    bool held_up = false;
    for (size_t next = 0; next < piece.size(); ++next) {
      VoxelBox{piece[next] - Voxel::Ones(), Voxel::Constant(3)}.forEach([&](const Voxel& voxel) {
        if (!odds::isObstacle(grid.at(voxel)) || visited.count(window.index(voxel)) > 0) return;
        const Backdrop behind = backdrop(voxel);
        held_up |= behind == Backdrop::kOther;
        if (behind != Backdrop::kOpenAir) return;
        visited.insert(window.index(voxel));
        piece.push_back(voxel);
      });
    }
    if (held_up || !isBroad(piece)) continue;
    for (const Voxel& voxel : piece) *grid.data(voxel) = odds::kHit;
  }
}

}  // namespace raptor
