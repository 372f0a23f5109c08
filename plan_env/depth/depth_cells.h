#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"
#include "raptor/plan_env/map/voxels.h"

namespace raptor {

/// Whether a value of a depth image is the distance to a surface, and not one of DepthFrame's marks.
constexpr bool isSurface(uint16_t depth) {
  return depth > DepthFrame::kTooNear && depth < DepthFrame::kOutOfRange;
}

/// The depth at which a reading's standard deviation has grown to `error`.
inline double rangeOfError(double error, const SensorSettings& settings) {
  return std::sqrt(error / std::max(settings.noise, 1e-9));
}

/// Cells about 0.6 degrees wide, whatever the image's size, and where in the world they look. Cell (u, v)
/// spans [u, u + 1) and [v, v + 1) of `camera`.
struct CellView {
  Camera camera;
  Pose pose;  ///< optical frame to world

  size_t count() const { return static_cast<size_t>(camera.width) * camera.height; }
  /// The ray through the middle of a cell, in the world's axes, for a depth of 1.
  Vec3 ray(int u, int v) const {
    return pose.rotation * Vec3((u + 0.5 - camera.cx) / camera.fx, (v + 0.5 - camera.cy) / camera.fy, 1);
  }
  Vec3 point(int cell, uint16_t millimetres) const {
    return pose.position + ray(cell % camera.width, cell / camera.width) * (millimetres / 1000.0);
  }

  struct Pixel {
    int cell;
    double depth;  ///< m
  };
  /// Where a point of the world shows, if it is in view or within `margin` metres of it.
  std::optional<Pixel> pixelOf(const Vec3& point, double margin = 0) const;
  /// The voxels round all that is in view out to a depth of `range`.
  VoxelBox reach(double range, double resolution) const;
  /// Takes a point, relative to the camera but in the world's axes, to (u z, v z, z).
  Mat3 projection() const;
};

/// A depth image reduced to cells. Each holds its nearest reading, so that a pole one pixel wide survives.
struct DepthCells {
  CellView view;
  std::vector<uint16_t> depths;  ///< as in a DepthFrame
};

/// `body` is the vehicle's pose. Readings within `body_radius` of its centre are the vehicle's own, and are
/// left out.
DepthCells reduceToCells(const DepthFrame& frame, const Pose& body, double body_radius,
                         const SensorSettings& settings);

/// Fills the narrow gaps, which are holes and stereo shadows, with the nearer of the readings beside them.
void fillHoles(DepthCells& cells);

/// Calls `visit(first, end, beside)` for each run of cells with no reading, in the rows that have any.
/// `beside` is the nearer of the readings at its ends.
template <class Depths, class Visit>
void forEachGapInRows(Depths& depths, int width, const Visit& visit) {
  for (auto row = depths.begin(); row != depths.end(); row += width) {
    const auto end = row + width;
    for (auto gap = std::find(row, end, 0); gap != end;) {
      const auto after = std::find_if(gap, end, [](uint16_t depth) { return depth != 0; });
      if (gap == row && after == end) break;
      visit(gap, after, gap == row ? *after : after == end ? gap[-1] : std::min(gap[-1], *after));
      gap = std::find(after, end, 0);
    }
  }
}

}  // namespace raptor
