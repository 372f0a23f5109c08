#include "raptor/plan_env/depth/stale_obstacles.h"

#include <unordered_set>

namespace raptor {
namespace {

enum class Backdrop { kOpenAir, kFarReading, kOther };

/// What the camera shows where a voxel is.
Backdrop backdropOf(const Voxel& voxel, const ClearDepths& clearance, double range, double resolution) {
  constexpr double kNearest = 1;  // m: anything nearer may be too close to measure
  const auto pixel = clearance.view.pixelOf(centreOf(voxel, resolution), resolution);
  if (!pixel || pixel->depth < kNearest || pixel->depth > range) return Backdrop::kOther;
  const uint16_t clear = clearance.depths[pixel->cell];
  if (clear == ClearDepths::kOpenAir || clear == ClearDepths::kOpenUnlessMapped) return Backdrop::kOpenAir;
  return clear > 1000 * (pixel->depth + 2 * resolution) ? Backdrop::kFarReading : Backdrop::kOther;
}

/// A twig, which a camera sees only now and then, is a line of voxels. A thing is broad as well.
bool isBroad(const std::vector<Voxel>& piece) {
  Eigen::AlignedBox3i bounds;
  for (const Voxel& voxel : piece) bounds.extend(voxel);
  return static_cast<double>(piece.size()) >= 1.75 * (bounds.sizes().sum() + 1);
}

/// The surface round `seed` that has open air behind it; nothing if that touches a surface that has not gone.
template <class BackdropOf>
std::vector<Voxel> hangingPiece(const Voxel& seed, const BackdropOf& backdrop, const OccupancyGrid& grid) {
  std::vector<Voxel> piece{seed};
  std::unordered_set<size_t> visited{grid.window().index(seed)};
  bool held_up = false;
  for (size_t next = 0; next < piece.size() && !held_up; ++next) {
    VoxelBox{piece[next] - Voxel::Ones(), Voxel::Constant(3)}.forEach([&](const Voxel& voxel) {
      if (held_up || !odds::isObstacle(grid.at(voxel)) || !visited.insert(grid.window().index(voxel)).second)
        return;
      const Backdrop behind = backdrop(voxel);
      held_up = behind == Backdrop::kOther;
      if (behind == Backdrop::kOpenAir) piece.push_back(voxel);
    });
  }
  return held_up ? std::vector<Voxel>() : piece;
}

}  // namespace

void doubtStaleObstacles(const ClearDepths& clearance, const std::vector<uint32_t>& surfaces, size_t turn,
                         double range, OccupancyGrid& grid) {
  constexpr size_t kTurns = 47;  // in which each voxel is tried once; any one of a thing's will find it
  const auto backdrop = [&](const Voxel& voxel) {
    return backdropOf(voxel, clearance, range, grid.resolution());
  };
  for (size_t i = turn % kTurns; i < surfaces.size(); i += kTurns) {
    const Voxel seed = grid.window().voxelAt(surfaces[i]);
    if (!odds::isOccupied(grid.at(seed)) || backdrop(seed) != Backdrop::kOpenAir) continue;
    const std::vector<Voxel> piece = hangingPiece(seed, backdrop, grid);
    if (piece.empty() || !isBroad(piece)) continue;
    for (const Voxel& voxel : piece) *grid.data(voxel) = 2 * odds::kHit;
  }
}

}  // namespace raptor
