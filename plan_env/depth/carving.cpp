#include "raptor/plan_env/depth/carving.h"

#include <array>
#include <numeric>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr float kHalfVoxel = MinDepthLayers::kHalfVoxel;
constexpr auto kNoErasing = static_cast<uint16_t>(1000 * MinDepthLayers::kNoErasing);  // mm

constexpr double kAtHand = 1;  // m above and below the camera
constexpr int kRowsAhead = 3;
constexpr int kBlock = OccupancyGrid::kOverrun;

/// What carving needs of one frame, in the form that vectorises.
struct Projector {
  const uint16_t* min_depths;
  const uint8_t* to_guess;  ///< in cells, from each cell to the nearest that is only guessed to be clear
  int width;
  int layer_size;
  int last_u, last_v;
  float voxel_radius;    ///< in cells, at a depth of 1 m
  uint16_t thickness;    ///< mm from a voxel's centre to its back
  uint16_t guess_from;   ///< mm
  uint16_t guess_until;  ///< mm
  Eigen::Vector3f step;  ///< of (u z, v z, z), from one voxel to the next along x

  /// `start` is (u z, v z, z) of the first voxel.
  void carveRow(const Eigen::Vector3f& start, LogOdds* voxels, int count) const {
    for (int done = 0; done < count; done += kBlock) {
      if (!OccupancyGrid::allFreshlyFree(voxels + done)) {  // most near voxels can get no freer
        carveBlock(start + static_cast<float>(done) * step, voxels + done,
                   static_cast<int16_t>(count - done));
      }
    }
  }

  /// Works on a whole block, so that no loop has a scalar tail, but changes only the first `count` voxels.
  void carveBlock(const Eigen::Vector3f& start, LogOdds* __restrict voxels, int16_t count) const {
    const Projector p = *this;  // a copy, which the writes to `voxels` cannot alias
    const float u0 = start.x(), v0 = start.y(), z0 = start.z();
    std::array<int, kBlock> cell{};
    std::array<int, kBlock> index{};
    std::array<uint16_t, kBlock> radius{};
    std::array<uint16_t, kBlock> depth{};
    std::array<uint16_t, kBlock> clear{};
#pragma GCC unroll 1
    for (int i = 0; i < kBlock; ++i) {
      const auto x = static_cast<float>(i);
      const float z = std::max(z0 + x * p.step.z(), 0.01F);
      const float inverse = 1 / z;
      const auto u = std::min(std::max(static_cast<int>((u0 + x * p.step.x()) * inverse), 0), p.last_u);
      const auto v = std::min(std::max(static_cast<int>((v0 + x * p.step.y()) * inverse), 0), p.last_v);
      const int layer = std::min(std::max(static_cast<int>(p.voxel_radius * inverse + 0.6F), 1),
                                 MinDepthLayers::kLayers - 1);
      cell[i] = v * p.width + u;
      index[i] = layer * p.layer_size + cell[i];
      radius[i] = static_cast<uint16_t>(layer);
      depth[i] = static_cast<uint16_t>(std::min(static_cast<int>(z * 1000), 64000));
    }
    for (int i = 0; i < kBlock; ++i) clear[i] = p.min_depths[index[i]];
    uint16_t any_through = 0;
#pragma GCC unroll 1
    for (int i = 0; i < kBlock; ++i)
      any_through |= clear[i] > static_cast<uint16_t>(depth[i] + p.thickness) ? 1 : 0;
    if (any_through == 0) return;  // most far voxels are hidden

    std::array<uint16_t, kBlock> guess_distance{};
    for (int i = 0; i < kBlock; ++i) guess_distance[i] = p.to_guess[cell[i]];
#pragma GCC unroll 1
    for (int16_t i = 0; i < kBlock; ++i) {
      const auto is = [](bool fact) { return static_cast<int>(fact); };
      const LogOdds value = voxels[i];
      const int through = is(i < count) & is(clear[i] > static_cast<uint16_t>(depth[i] + p.thickness));
      const int measured = is(guess_distance[i] > radius[i]);
      const int yields = is(depth[i] > kNoErasing) & is(!odds::isConfirmed(value)) &
                         (is(value != odds::kPresumed) | is(clear[i] == ClearDepths::kOpenAir));
      const int guessable =
          is(depth[i] > p.guess_from) & is(depth[i] < p.guess_until) & (is(value <= odds::kUnknown) | yields);
      const LogOdds miss = odds::isConfirmed(value) ? odds::kMiss : odds::kQuickMiss;
      const LogOdds after = odds::afterMiss(value, measured != 0 ? miss : odds::kGuessedMiss,
                                            measured != 0 ? odds::kSeenThrough : odds::kGuessed);
      voxels[i] = (through & (measured | guessable)) != 0 ? after : value;
    }
  }
};

/// The lowest z to which any cell is clear. Much of the view's volume lies under the floor.
double lowestClear(const ClearDepths& clearance, double max_range) {
  const CellView& view = clearance.view;
  const Camera& camera = view.camera;
  double lowest = 0;
  for (int v = 0; v < camera.height; ++v) {
    const auto row = clearance.depths.begin() + static_cast<ptrdiff_t>(v) * camera.width;
    const double farthest = std::accumulate(row, row + camera.width, uint16_t{0},
                                            [](uint16_t a, uint16_t b) { return std::max(a, b); });
    const double slope = std::min(view.ray(0, v).z(), view.ray(camera.width, v).z());
    lowest = std::min(lowest, slope * std::min(farthest / 1000, max_range));
  }
  return view.pose.position.z() + lowest;
}

}  // namespace

void Carver::carve(const ClearDepths& clearance, const SensorSettings& settings, OccupancyGrid& grid) {
  min_depths_.build(clearance);
  const Camera& camera = clearance.view.camera;
  const Pose& pose = clearance.view.pose;
  const double resolution = grid.resolution();
  // Most of the view's volume lies beyond the range that sets the speed, and can wait two frames.
  const bool near_only = frames_++ % 3 != 0 && settings.empty_range > 0;
  const double range =
      std::min(settings.max_range - resolution, near_only ? settings.empty_range + resolution : kInfinity);
  const Mat3 project = clearance.view.projection();
  const Projector projector{min_depths_.layer(0),
                            min_depths_.distancesToGuess(),
                            camera.width,
                            camera.width * camera.height,
                            camera.width - 1,
                            camera.height - 1,
                            static_cast<float>(kHalfVoxel * resolution * std::max(camera.fx, camera.fy)),
                            static_cast<uint16_t>(1000 * kHalfVoxel * resolution + 1),
                            static_cast<uint16_t>(1000 * settings.min_range),
                            static_cast<uint16_t>(1000 * settings.empty_range),
                            (project.col(0) * resolution).cast<float>()};
  // The inward normals of the frustum's four sides.
  const std::array<Vec3, 4> sides{project.row(0), camera.width * project.row(2) - project.row(0),
                                  project.row(1), camera.height * project.row(2) - project.row(1)};
  Box ball(pose.position - Vec3::Constant(range), pose.position + Vec3::Constant(range));
  ball.min().z() = lowestClear(clearance, range);
  const Vec3 moved = pose.position - std::exchange(last_eye_, pose.position);
  slope_ = moved.z() / (moved.norm() + 0.02);
  if (near_only) {  // and so can what lies well above or below the way that the vehicle goes
    const double rise = range * slope_;
    ball.min().z() = std::max(ball.min().z(), pose.position.z() - kAtHand + std::min(rise, 0.0));
    ball.max().z() = pose.position.z() + kAtHand + std::max(rise, 0.0);
  }
  const VoxelBox box = VoxelBox::covering(ball, resolution)
                           .intersection(clearance.view.reach(range, resolution))
                           .intersection(grid.window());

  simd::run([&] {
    box.forEachRow([&](Voxel voxel) {
      // The stretch of this row, in metres of x from the camera, that is in range and in the frustum.
      Vec3 offset = centreOf(voxel, resolution) - pose.position;
      const double chord = square(range) - square(offset.y()) - square(offset.z());
      if (chord <= 0) return;
      double high = std::sqrt(chord);
      double low = -high;
      for (const Vec3& side : sides) {
        const double inside = side.y() * offset.y() + side.z() * offset.z();
        if (inside + side.x() * low < 0 && inside + side.x() * high < 0) return;
        if (inside + side.x() * low < 0) low = -inside / side.x();
        if (inside + side.x() * high < 0) high = -inside / side.x();
      }
      const int first = std::max(floorToInt((low - offset.x()) / resolution) + 1, 0);
      const int last = std::min(floorToInt((high - offset.x()) / resolution), box.size.x() - 1);

      if (last < first) return;
      voxel.x() += first;
      offset.x() += first * resolution;
      if (voxel.y() + kRowsAhead < box.end().y()) {  // rows lie too far apart for the processor to foresee
        const LogOdds* const coming = grid.data(voxel + kRowsAhead * Voxel::UnitY());
        __builtin_prefetch(coming);
        __builtin_prefetch(coming + last - first);
      }
      projector.carveRow((project * offset).cast<float>(), grid.data(voxel), last - first + 1);
    });
  });
}

}  // namespace raptor
