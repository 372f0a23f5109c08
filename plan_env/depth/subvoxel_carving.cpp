#include "raptor/plan_env/depth/subvoxel_carving.h"

#include <array>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr int kSide = Subvoxels::kSide;
constexpr int kColumns = kSide * kSide;

struct ColumnTuning {
  double half_height = 0.4;  ///< m above and below the way, beyond which the body passes nothing
  double per_cell = 2;       ///< columns to a cell of the image, beyond which it shows little more
  double near = 1.5;         ///< m, beyond which a voxel whose log-odds have settled is looked at
  size_t turns = 3;          ///< in one of this many frames
  double round_up = 0.2;     ///< of a column's radius in cells; little, as a cell has its nearest reading
};
constexpr ColumnTuning kColumnTuning;

class ColumnCarver {
 public:
  ColumnCarver(const CellView& view, const MinDepthLayers& layers, const SensorSettings& settings,
               double resolution)
      : view_(view),
        layers_(layers),
        settings_(settings),
        resolution_(resolution),
        behind_(static_cast<float>(resolution / kSide * MinDepthLayers::kHalfVoxel)),
        project_(view.projection()),
        upwards_((project_.col(2) * resolution / kSide).cast<float>()) {
    for (int i = 0; i < kColumns; ++i) {
      const Vec3 lowest = centreOf({i % kSide, i / kSide, 0}, resolution / kSide);
      offsets_.row(i) = (project_ * (lowest - Vec3::Constant(resolution / 2))).cast<float>();
    }
  }

  void carve(const Voxel& voxel, OccupancyGrid& grid) const {
    const Camera& camera = view_.camera;
    const Vec3 centre = project_ * (centreOf(voxel, resolution_) - view_.pose.position);
    const double depth = centre.z();
    const Vec<2> pixel = centre.head<2>() / depth;
    if (depth < settings_.min_range + resolution_ || pixel.minCoeff() < 0 || pixel.x() >= camera.width ||
        pixel.y() >= camera.height)
      return;
    const int cell = static_cast<int>(pixel.y()) * camera.width + static_cast<int>(pixel.x());
    const double radius = MinDepthLayers::kHalfVoxel * resolution_ * std::max(camera.fx, camera.fy) / depth;
    const int layer = std::clamp(static_cast<int>(radius + 0.6), 1, MinDepthLayers::kLayers - 1);
    // Nothing shows in it. It may hold a twig that this frame has missed, which the log-odds must outweigh.
    if (layers_.layer(layer)[cell] > 1000 * (depth + MinDepthLayers::kHalfVoxel * resolution_)) return;

    const Samples samples = sample(centre.cast<float>());
    const Depths clear = leastOf(samples, static_cast<int>(radius / kSide + kColumnTuning.round_up));
    const unsigned through =
        columnsWhere([&](int i) { return metres(clear[i]) > samples.depths[i] + behind_; });
    const LogOdds value = *grid.data(voxel);
    const unsigned filled = odds::isObstacle(value) ? blockedColumns(samples, clear) & ~through : 0;
    if (through == 0 && filled == 0) return;
    const bool is_trusted = layers_.distancesToGuess()[cell] > layer ||
                            (depth > MinDepthLayers::kNoErasing && depth < settings_.empty_range);
    const auto solid = (grid.subvoxels().solidColumns(voxel, value) | filled) & ~(is_trusted ? through : 0);
    grid.subvoxels().set(voxel, static_cast<Subvoxels::Columns>(solid), value);
  }

 private:
  using Depths = std::array<int, kColumns>;  ///< mm
  /// Where a voxel's columns lie in the image.
  struct Samples {
    std::array<std::array<int, kColumns>, kSide> cells;  ///< by level
    std::array<int, kColumns> shows;                     ///< 1 if all of the column is in the image
    std::array<float, kColumns> depths;                  ///< m, of its middle
  };

  static float metres(int millimetres) { return 0.001F * static_cast<float>(millimetres); }

  template <class Holds>
  static unsigned columnsWhere(const Holds& holds) {
    unsigned columns = 0;
#pragma GCC unroll 1
    for (int i = 0; i < kColumns; ++i) columns |= static_cast<unsigned>(holds(i)) << i;
    return columns;
  }

  Samples sample(const Eigen::Vector3f& centre) const {
    const int width = view_.camera.width;
    const int height = view_.camera.height;
    Samples samples;
    samples.shows.fill(1);
    for (int level = 0; level < kSide; ++level) {
      const Eigen::Vector3f base = centre + static_cast<float>(level) * upwards_;
#pragma GCC unroll 1
      for (int i = 0; i < kColumns; ++i) {
        const float inverse = 1 / (base.z() + offsets_(i, 2));
        const int u = static_cast<int>((base.x() + offsets_(i, 0)) * inverse + 1) - 1;
        const int v = static_cast<int>((base.y() + offsets_(i, 1)) * inverse + 1) - 1;
        const int shows =
            static_cast<int>(std::min(u, v) >= 0) & static_cast<int>(std::max(u - width, v - height) < 0);
        samples.cells[level][i] = -shows & (v * width + u);
        samples.shows[i] &= shows;
      }
    }
    for (int i = 0; i < kColumns; ++i)
      samples.depths[i] = centre.z() + offsets_(i, 2) + (kSide - 1) / 2.F * upwards_.z();
    return samples;
  }

  /// How far each column's cells are clear; 0 if it leaves the image.
  Depths leastOf(const Samples& samples, int layer) const {
    const uint16_t* const depths = layers_.layer(std::min(layer, MinDepthLayers::kLayers - 1));
    Depths least{};
    for (int i = 0; i < kColumns; ++i) {
      int nearest = ClearDepths::kOpenAir;
      for (const auto& cells : samples.cells) nearest = std::min<int>(nearest, depths[cells[i]]);
      least[i] = -samples.shows[i] & nearest;
    }
    return least;
  }

  /// Those that a reading lies in or hides. A guess that merely ends short of a column does neither.
  unsigned blockedColumns(const Samples& samples, const Depths& clear) const {
    const uint16_t* const readings = layers_.layer(0);
    const uint8_t* const to_guess = layers_.distancesToGuess();
    Depths measured{};
    for (int i = 0; i < kColumns; ++i) {
      int nearest = ClearDepths::kOpenAir;
      for (const auto& cells : samples.cells) {
        const int if_guessed = -static_cast<int>(to_guess[cells[i]] == 0) & 0xFFFF;  // with no branch
        nearest = std::min(nearest, readings[cells[i]] | if_guessed);
      }
      measured[i] = nearest;
    }
    const auto voxel = static_cast<float>(resolution_);
    return columnsWhere([&](int i) { return samples.depths[i] - metres(clear[i]) < voxel; }) |
           (columnsWhere([&](int i) { return clear[i] != 0; }) &
            columnsWhere([&](int i) { return metres(measured[i]) <= samples.depths[i] + behind_; }));
  }

  const CellView& view_;
  const MinDepthLayers& layers_;
  const SensorSettings& settings_;
  double resolution_;
  float behind_;  ///< m from a column's middle to its back
  Mat3 project_;
  Eigen::Vector3f upwards_;                    ///< by one level, as (u z, v z, z)
  Eigen::Matrix<float, kColumns, 3> offsets_;  ///< from a voxel's centre to the lowest level of each column
};

/// Marks the voxels that are not free, and have a free one within two places on their level.
void markEdges(const LogOdds* __restrict values, ptrdiff_t row, uint8_t* __restrict marks, int count) {
  for (int i = 0; i < count; ++i) {
    const auto lesser = [&](ptrdiff_t step) { return std::min(values[i - step], values[i + step]); };
    const LogOdds least = std::min(std::min(lesser(1), lesser(2)), std::min(lesser(row), lesser(2 * row)));
    marks[i] = static_cast<int>(odds::isFree(least)) & static_cast<int>(!odds::isFree(values[i]));
  }
}

}  // namespace

void carveSubvoxels(const CellView& view, const MinDepthLayers& layers, const SensorSettings& settings,
                    double slope, size_t frame, OccupancyGrid& grid) {
  grid.reviewSubvoxels();
  const double resolution = grid.resolution();
  const double range =
      std::min(resolution / kSide * view.camera.fx * kColumnTuning.per_cell, settings.max_range);
  const double half_height = kColumnTuning.half_height;
  const Vec3& eye = view.pose.position;
  const Box slab(eye + Vec3(-range, -range, std::min(slope * range, 0.0) - half_height),
                 eye + Vec3(range, range, std::max(slope * range, 0.0) + half_height));
  const VoxelBox inner{grid.window().first + Voxel(2, 2, 0), grid.window().size - Voxel(4, 4, 0)};
  const VoxelBox box =
      VoxelBox::covering(slab, resolution).intersection(view.reach(range, resolution)).intersection(inner);

  const ColumnCarver carver(view, layers, settings, resolution);
  std::vector<uint8_t> marks(box.size.x());
  simd::run([&] {
    box.forEachRow([&](const Voxel& row) {
      const LogOdds* const values = grid.data(row);
      const Vec3 first = centreOf(row, resolution) - eye;
      const bool has_turn = (frame + row.z()) % kColumnTuning.turns == 0;
      markEdges(values, grid.window().size.x(), marks.data(), box.size.x());
      forEachMark(marks, [&](int i) {
        const double squared_run = square(first.x() + i * resolution) + square(first.y());
        const bool is_settled = values[i] == odds::kUnknown || values[i] >= odds::kConfirmed - 1;
        if (!has_turn && is_settled && squared_run > square(kColumnTuning.near)) return;
        const Voxel voxel = row + i * Voxel::UnitX();
        const double run = std::sqrt(squared_run);
        if (values[i] == odds::kPresumed) {
          grid.subvoxels().set(voxel, Subvoxels::kAll, values[i]);
        } else if (run < range &&
                   std::abs(first.z() - slope * run / 2) < half_height + std::abs(slope) * run / 2) {
          carver.carve(voxel, grid);
        }
      });
    });
  });
}

}  // namespace raptor
