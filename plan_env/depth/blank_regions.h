// No reading: sky or wall? Things stand on the ground, so a gap is judged by what lies under it.
#pragma once

#include "raptor/plan_env/depth/ground.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// How far each cell of an image is clear.
struct ClearDepths {
  static constexpr uint16_t kOpenAir = 65535;
  /// Open air for all that this image says, but the map may know better.
  static constexpr uint16_t kOpenUnlessMapped = 65533;

  CellView view;
  std::vector<uint16_t> depths;   ///< in millimetres, or one of the two marks
  std::vector<uint8_t> measured;  ///< 1 for a reading, 0 for a guess
  std::vector<Vec3> presumed;     ///< points on the surfaces that blank regions are taken to be part of
};

/// Guesses how far the cells with no reading are clear:
/// - to the sky, above ground that runs on into the distance, and in a wide region where no ground is in
/// sight;
/// - to the surface, which is presumed, between readings above and below that lie on one;
/// - to the nearer of those readings otherwise, such as where the ground ends early;
/// - not at all where the ground should be.
ClearDepths judgeBlankRegions(const DepthCells& cells, const SensorSettings& settings, double resolution,
                              Ground& ground);

/// Settles each ClearDepths::kOpenUnlessMapped: it is clear up to the first surface in the map.
void consultMap(ClearDepths& clearance, double range, const OccupancyGrid& grid);

}  // namespace raptor
