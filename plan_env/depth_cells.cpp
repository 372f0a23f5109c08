#include "raptor/plan_env/depth_cells.h"

#include <algorithm>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr double kCellsPerRadian = 97;

/// A gap in the readings that is narrower than this, at the depth beside it, is a hole or a stereo shadow.
constexpr double kWidestHole = 0.12;  // m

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

}  // namespace

void DepthCells::reduce(const DepthFrame& frame, const SensorSettings& settings) {
  const Camera& full = frame.camera;
  const int size = std::clamp(static_cast<int>(std::lround(std::min(full.fx, full.fy) / kCellsPerRadian)), 1,
                              std::min(full.width, full.height));
  camera_ = {full.width / size, full.height / size,     full.fx / size,
             full.fy / size,    (full.cx + 0.5) / size, (full.cy + 0.5) / size};
  takeNearest(frame, size);
  smooth(settings);
  fillGaps(settings);
}

void DepthCells::takeNearest(const DepthFrame& frame, int cell_size) {
  const int full_width = frame.camera.width;
  nearest_.resize(static_cast<size_t>(camera_.width) * camera_.height);
  std::vector<uint16_t> columns(full_width);
  std::vector<uint16_t> nearest;  // of the cell that would begin at each column
  simd::run([&] {
    const uint16_t* pixels = frame.millimetres.data();
    uint16_t* cell = nearest_.data();
    for (int v = 0; v < camera_.height; ++v) {
      std::fill(columns.begin(), columns.end(), 0xFFFF);
      for (int i = 0; i < cell_size; ++i, pixels += full_width)
        keepNearer(pixels, columns.data(), full_width);
      nearest = columns;
      for (int i = 1; i < cell_size; ++i) keepLesser(&columns[i], nearest.data(), full_width - i);
      for (int u = 0; u < camera_.width; ++u) *cell++ = nearest[static_cast<size_t>(u) * cell_size];
    }
    for (uint16_t& depth : nearest_) {
      depth = depth >= DepthFrame::kOutOfRange ? DepthFrame::kNoReading : depth + 1;  // 65535 is no distance
    }
  });
}

void DepthCells::smooth(const SensorSettings& settings) {
  surface_ = nearest_;
  const auto gate_factor = static_cast<float>(4 * settings.noise / 1000);
  simd::run([&] {
    for (int v = 1; v < camera_.height - 1; ++v) {
      const size_t row = static_cast<size_t>(v) * camera_.width;
      smoothRow(&nearest_[row], &surface_[row], camera_.width, gate_factor);
    }
  });
}

void DepthCells::fillGaps(const SensorSettings& settings) {
  clear_ = surface_;
  const double nearly_too_near = 1000 * (settings.min_range + 0.1);
  for (int v = 0; v < camera_.height; ++v) {
    uint16_t* const row = &clear_[static_cast<size_t>(v) * camera_.width];
    uint16_t* const end = row + camera_.width;
    for (uint16_t* gap = std::find(row, end, 0); gap != end;) {
      uint16_t* const after = std::find_if(gap, end, [](uint16_t depth) { return depth != 0; });
      const uint16_t beside = std::min(gap == row ? kOpenAir : gap[-1], after == end ? kOpenAir : *after);
      const double widest = std::max(2.0, kWidestHole * camera_.fx * 1000 / beside);
      const bool same_surface = static_cast<double>(after - gap) <= widest || beside < nearly_too_near;
      std::fill(gap, after, same_surface ? beside : kOpenAir);
      gap = std::find(after, end, 0);
    }
  }
  std::replace(surface_.begin(), surface_.end(), DepthFrame::kTooNear, DepthFrame::kNoReading);
  std::replace(surface_.begin(), surface_.end(), DepthFrame::kOutOfRange, DepthFrame::kNoReading);
}

}  // namespace raptor
