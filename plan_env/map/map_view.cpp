#include "raptor/plan_env/map/map_view.h"

namespace raptor {
namespace {

/// Those of a cell's `bits` that have nothing two voxels above them, nor two below.
uint64_t levelBits(const ObstacleMemory& memory, const Voxel& cell, uint64_t bits) {
  constexpr int kTwoLayers = 32;
  const uint64_t above = bits >> kTwoLayers | memory.bits(cell + Voxel::UnitZ()) << kTwoLayers;
  const uint64_t below = bits << kTwoLayers | memory.bits(cell - Voxel::UnitZ()) >> kTwoLayers;
  return bits & ~above & ~below;
}

/// At most `quota` of them, scattered over the cell.
uint64_t thinned(uint64_t bits, size_t quota) {
  const size_t count = __builtin_popcountll(bits);
  if (count <= quota) return bits;
  const size_t stride = (count + quota - 1) / quota | 1;  // an even one would pick whole rows
  uint64_t kept = 0;
  size_t index = 0;
  ObstacleMemory::forEachBit(bits,
                             [&](int bit) { kept |= static_cast<uint64_t>(index++ % stride == 0) << bit; });
  return kept;
}

}  // namespace

MapView viewOfMap(const Mapper& mapper, MapView::Part part, double height, double headroom,
                  size_t most_points) {
  const WorldMap& map = mapper.map();
  const bool is_of_site = part == MapView::kFar && map.site() && map.site()->isPlaced();
  const Pose to_steady = is_of_site ? mapper.siteToSteady() : Pose();
  const Pose to_estimate = mapper.frame().toEstimate() * to_steady;
  const double resolution = map.grid().resolution();

  std::vector<std::pair<const ObstacleMemory*, Voxel>> cells;
  for (const ObstacleMemory* memory : is_of_site ? map.site()->parts() : std::vector{&map.memory()}) {
    memory->forEachCell([&](const Voxel& cell, uint64_t /*bits*/) {
      const Vec3 corner = centreOf(ObstacleMemory::voxelIn(cell, 0), resolution);
      const bool is_near = map.grid().window().contains(voxelOf(to_steady * corner, resolution));
      if (is_near == (part == MapView::kNear) && (to_estimate * corner).z() <= height + headroom)
        cells.emplace_back(memory, cell);
    });
  }

  MapView view;
  const size_t quota = std::max<size_t>(most_points / std::max<size_t>(cells.size(), 1), 1);
  for (size_t i = 0; i < cells.size(); i += 1 + cells.size() / most_points) {
    const auto& [memory, cell] = cells[i];
    const uint64_t seen = memory->bits(cell) & ~memory->presumedBits(cell);
    const uint64_t level = levelBits(*memory, cell, seen);
    ObstacleMemory::forEachBit(thinned(seen, quota), [&, &cell = cell](int bit) {
      const Vec3 centre = to_estimate * centreOf(ObstacleMemory::voxelIn(cell, bit), resolution);
      const bool is_floor = (level >> bit & 1) != 0 && centre.z() < height;
      if (centre.z() <= height + headroom) (is_floor ? view.floor : view.obstacles).push_back(centre);
    });
  }
  return view;
}

}  // namespace raptor
