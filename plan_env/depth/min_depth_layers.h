#pragma once

#include "raptor/plan_env/depth/blank_regions.h"

namespace raptor {

/// Clear depths, filtered so that one look-up answers for all of the cells that a voxel covers.
class MinDepthLayers {
 public:
  static constexpr int kLayers = 24;
  /// Half the width of a voxel as the camera sees it, in voxels: between a half and a half diagonal.
  static constexpr float kHalfVoxel = 0.62F;
  /// Nearer than this, pixels with no reading never erase an obstacle: it may be too close to measure.
  static constexpr double kNoErasing = 1;  // m

  void build(const ClearDepths& clearance);

  /// Layer r holds, for each cell, the least clear depth within r cells of it; 0 where that leaves the image.
  /// The layers follow each other in memory.
  const uint16_t* layer(int r) const { return &least_[r * to_guess_.size()]; }
  /// For each cell, how many cells away the nearest is that is only guessed to be clear, up to kLayers.
  const uint8_t* distancesToGuess() const { return to_guess_.data(); }

 private:
  std::vector<uint16_t> least_;
  std::vector<uint8_t> to_guess_;
};

}  // namespace raptor
