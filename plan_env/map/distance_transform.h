// The squared Euclidean distance transform of Felzenszwalb and Huttenlocher (2012): one axis at a time, each
// voxel takes the lower envelope of the parabolas rooted at the voxels of its line. Distances are in voxels.
#pragma once

#include <cstdint>
#include <vector>

#include "raptor/plan_env/map/voxels.h"

namespace raptor {

/// In place, on a box of `size`. `values` starts as 0 at the sources, and elsewhere as the cap on the result.
/// Finds each envelope by the linear-time scan.
void transformByScan(std::vector<float>& values, const Voxel& size);

/// The farthest reach, in voxels, whose square fits a byte.
constexpr int kLongestWindow = 15;

/// The same result for a cap of `reach` squared. Only parabolas within `reach` can then lie on an envelope,
/// so this takes their plain minimum, which runs on 32 voxels at a time.
void transformByWindow(std::vector<uint8_t>& values, const Voxel& size, int reach,
                       std::vector<uint8_t>& scratch);

/// Its pass along one axis, on values that count a squared voxel as `unit`.
void transformAxisByWindow(std::vector<uint8_t>& values, const Voxel& size, int axis, int reach, int unit,
                           std::vector<uint8_t>& scratch);

}  // namespace raptor
