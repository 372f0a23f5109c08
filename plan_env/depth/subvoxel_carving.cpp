#include "raptor/plan_env/depth/subvoxel_carving.h"

#include <array>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr int kSide = Subvoxels::kSide;
constexpr int kColumns = kSide * kSide;

struct ColumnTuning {
  double half_height = 0.4;  ///< m above and below the way, beyond which the body passes nothing
  double per_cell = 3;       ///< columns to a cell of the image, beyond which it shows no more
  double near = 2;           ///< m, beyond which a voxel whose log-odds have settled is looked at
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

    const auto [through, blocked] =
        look(centre.cast<float>(), static_cast<int>(radius / kSide + kColumnTuning.round_up));
    const bool is_trusted = layers_.distancesToGuess()[cell] > layer ||
                            (depth > MinDepthLayers::kNoErasing && depth < settings_.empty_range);
    const unsigned filled = odds::isObstacle(grid.at(voxel)) ? blocked : 0;
    if (through == 0 && filled == 0) return;
    const auto solid = (grid.solidColumns(voxel) | filled) & ~(is_trusted ? through : 0);
    grid.subvoxels().set(voxel, static_cast<Subvoxels::Columns>(solid), grid.at(voxel));
  }

 private:
  /// The columns that are clear to behind them, and those that a reading lies in or hides. A guess that
  /// merely ends short of a column is neither. Of the others the frame says nothing.
  std::pair<unsigned, unsigned> look(const Eigen::Vector3f& centre, int layer) const {
    const uint16_t* const depths = layers_.layer(std::min(layer, MinDepthLayers::kLayers - 1));
    const uint16_t* const readings = layers_.layer(0);
    const uint8_t* const to_guess = layers_.distancesToGuess();
    const int width = view_.camera.width;
    const int height = view_.camera.height;
    const auto behind = static_cast<float>(resolution_ / kSide * MinDepthLayers::kHalfVoxel);
    std::array<uint16_t, kColumns> clear{};
    clear.fill(ClearDepths::kOpenAir);
    std::array<uint16_t, kColumns> measured = clear;
    for (int level = 0; level < kSide; ++level) {
      const Eigen::Vector3f base = centre + static_cast<float>(level) * upwards_;
      std::array<int, kColumns> cells{};
#pragma GCC unroll 1
      for (int i = 0; i < kColumns; ++i) {
        const float inverse = 1 / (base.z() + offsets_(i, 2));
        const int u = static_cast<int>((base.x() + offsets_(i, 0)) * inverse + 1) - 1;
        const int v = static_cast<int>((base.y() + offsets_(i, 1)) * inverse + 1) - 1;
        const int shows =
            static_cast<int>(std::min(u, v) >= 0) & static_cast<int>(std::max(u - width, v - height) < 0);
        cells[i] = shows * (v * width + u);
        clear[i] = static_cast<uint16_t>(shows * clear[i]);
      }
      for (int i = 0; i < kColumns; ++i) {
        clear[i] = std::min(clear[i], depths[cells[i]]);
        const int if_guessed = -static_cast<int>(to_guess[cells[i]] == 0);  // all ones, with no branch
        measured[i] = std::min(measured[i], static_cast<uint16_t>(readings[cells[i]] | if_guessed));
      }
    }
    unsigned through = 0;
    unsigned blocked = 0;
    for (int i = 0; i < kColumns; ++i) {
      const float depth = centre.z() + offsets_(i, 2) + (kSide - 1) / 2.F * upwards_.z();
      const float short_by = depth - static_cast<float>(clear[i]) / 1000;
      const bool is_through = short_by < -behind;
      const bool is_hidden = clear[i] != 0 && static_cast<float>(measured[i]) / 1000 <= depth + behind;
      through |= static_cast<unsigned>(is_through) << i;
      blocked |= static_cast<unsigned>(!is_through && (short_by < resolution_ || is_hidden)) << i;
    }
    return {through, blocked};
  }

  const CellView& view_;
  const MinDepthLayers& layers_;
  const SensorSettings& settings_;
  double resolution_;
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
      markEdges(values, grid.window().size.x(), marks.data(), box.size.x());
      forEachMark(marks, [&](int i) {
        const Voxel voxel = row + i * Voxel::UnitX();
        const Vec3 offset = centreOf(voxel, resolution) - eye;
        const double run = offset.head<2>().norm();
        const bool is_settled = values[i] == odds::kUnknown || values[i] >= odds::kConfirmed - 1;
        if (run > kColumnTuning.near && is_settled && (frame + row.z()) % kColumnTuning.turns != 0) return;
        if (values[i] == odds::kPresumed) {
          grid.subvoxels().set(voxel, Subvoxels::kAll, values[i]);
        } else if (run < range &&
                   std::abs(offset.z() - slope * run / 2) < half_height + std::abs(slope) * run / 2) {
          carver.carve(voxel, grid);
        }
      });
    });
  });
}

}  // namespace raptor
