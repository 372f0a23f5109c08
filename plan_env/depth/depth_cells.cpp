#include "raptor/plan_env/depth/depth_cells.h"

#include <algorithm>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr double kCellsPerRadian = 97;

/// Subtracting one turns "no reading" into the largest value, so a plain minimum skips it.
void keepNearer(const uint16_t* __restrict pixels, uint16_t* __restrict nearest, int count) {
  for (int u = 0; u < count; ++u) nearest[u] = std::min(nearest[u], static_cast<uint16_t>(pixels[u] - 1));
}

void keepLesser(const uint16_t* __restrict values, uint16_t* __restrict least, int count) {
  for (int u = 0; u < count; ++u) least[u] = std::min(least[u], values[u]);
}

/// Averages each cell with those of its eight neighbours that could be the same surface.
void smoothRow(const uint16_t* __restrict row, uint16_t* __restrict out, int width, float gate_factor) {
  for (int u = 1; u < width - 1; ++u) {
    const float depth = row[u];
    const float gate = std::min(gate_factor * depth * depth, 0.1F * depth);
    float sum = 0;
    float count = 0;
#pragma GCC unroll 9
    for (int k = 0; k < 9; ++k) {
      const int offset = (k / 3 - 1) * width + k % 3 - 1;
      const float other = row[u + offset];
      const float same = std::abs(other - depth) <= gate ? 1.F : 0.F;
      sum += same * other;
      count += same;
    }
    out[u] = static_cast<uint16_t>(static_cast<int>(sum / count));
  }
}

std::vector<uint16_t> takeNearest(const DepthFrame& frame, const CellView& view, int cell_size) {
  const int full_width = frame.camera.width;
  std::vector<uint16_t> cells(view.count());
  std::vector<uint16_t> columns(full_width);
  std::vector<uint16_t> nearest;  // of the cell that would begin at each column
  simd::run([&] {
    const uint16_t* pixels = frame.millimetres.data();
    uint16_t* cell = cells.data();
    for (int v = 0; v < view.camera.height; ++v) {
      std::fill(columns.begin(), columns.end(), 0xFFFF);
      for (int i = 0; i < cell_size; ++i, pixels += full_width)
        keepNearer(pixels, columns.data(), full_width);
      nearest = columns;
      for (int i = 1; i < cell_size; ++i) keepLesser(&columns[i], nearest.data(), full_width - i);
      for (int u = 0; u < view.camera.width; ++u) *cell++ = nearest[static_cast<size_t>(u) * cell_size];
    }
    for (uint16_t& depth : cells) {
      depth = depth >= DepthFrame::kOutOfRange ? DepthFrame::kNoReading : depth + 1;  // 65535 is no distance
    }
  });
  return cells;
}

void leaveOutBody(DepthCells& cells, const Vec3& centre, double radius) {
  const auto farthest = static_cast<uint16_t>(1000 * (radius + (cells.view.pose.position - centre).norm()));
  for (int cell = 0; cell < static_cast<int>(cells.depths.size()); ++cell) {
    uint16_t& depth = cells.depths[cell];
    if (depth < farthest && isSurface(depth) && (cells.view.point(cell, depth) - centre).norm() < radius)
      depth = DepthFrame::kNoReading;
  }
}

void smooth(DepthCells& cells, double noise) {
  const Camera& camera = cells.view.camera;
  const std::vector<uint16_t> rough = cells.depths;
  const auto gate_factor = static_cast<float>(4 * noise / 1000);
  simd::run([&] {
    for (int v = 1; v < camera.height - 1; ++v) {
      const size_t row = static_cast<size_t>(v) * camera.width;
      smoothRow(&rough[row], &cells.depths[row], camera.width, gate_factor);
    }
  });
}

}  // namespace

std::optional<CellView::Pixel> CellView::pixelOf(const Vec3& point, double margin) const {
  const Vec3 seen = pose.rotation.transpose() * (point - pose.position);
  if (seen.z() <= 0) return std::nullopt;
  const double u = camera.cx + camera.fx * seen.x() / seen.z();
  const double v = camera.cy + camera.fy * seen.y() / seen.z();
  const double inside_u = std::clamp(u, 0.0, camera.width - 1e-6);
  const double inside_v = std::clamp(v, 0.0, camera.height - 1e-6);
  if (std::max(std::abs(u - inside_u), std::abs(v - inside_v)) * seen.z() > margin * camera.fx)
    return std::nullopt;
  return Pixel{static_cast<int>(inside_v) * camera.width + static_cast<int>(inside_u), seen.z()};
}

VoxelBox CellView::reach(double range, double resolution) const {
  Box bounds(pose.position);
  for (const int u : {-1, camera.width}) {
    for (const int v : {-1, camera.height}) bounds.extend(pose.position + range * ray(u, v));
  }
  return VoxelBox::covering(bounds, resolution);
}

Mat3 CellView::projection() const {
  return (Mat3() << camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1).finished() *
         pose.rotation.transpose();
}

DepthCells reduceToCells(const DepthFrame& frame, const Pose& body, double body_radius,
                         const SensorSettings& settings) {
  const Camera& full = frame.camera;
  const int size = std::clamp(static_cast<int>(std::lround(std::min(full.fx, full.fy) / kCellsPerRadian)), 1,
                              std::min(full.width, full.height));
  const CellView view{{full.width / size, full.height / size, full.fx / size, full.fy / size,
                       (full.cx + 0.5) / size, (full.cy + 0.5) / size},
                      body * frame.mount};
  DepthCells cells{view, takeNearest(frame, view, size)};
  leaveOutBody(cells, body.position, body_radius);
  smooth(cells, settings.noise);
  return cells;
}

void fillHoles(DepthCells& cells) {
  constexpr double kWidestHole = 0.12;  // m, at the depth beside it
  const Camera& camera = cells.view.camera;
  forEachGapInRows(cells.depths, camera.width, [&](auto first, auto end, uint16_t beside) {
    if (static_cast<double>(end - first) <= std::max(2.0, kWidestHole * camera.fx * 1000 / beside))
      std::fill(first, end, beside);
  });
}

}  // namespace raptor
