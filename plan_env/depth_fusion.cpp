#include "raptor/plan_env/depth_fusion.h"

#include <Eigen/LU>
#include <array>
#include <cstring>
#include <numeric>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr int kLayers = 24;

/// Half the width of a voxel as the camera sees it, in voxels: between a half and a half diagonal.
constexpr float kHalfVoxel = 0.62F;

/// Nearer than this, pixels with no reading never erase an obstacle: it may be too close to measure.
constexpr uint16_t kNoErasing = 1000;  // mm

void minOfThree(const uint16_t* __restrict in, uint16_t* __restrict out, ptrdiff_t count, ptrdiff_t step) {
  for (ptrdiff_t i = step; i < count - step; ++i)
    out[i] = std::min(std::min(in[i - step], in[i]), in[i + step]);
}

constexpr int kBlock = OccupancyGrid::kOverrun;

bool allAtFloor(const LogOdds* block) {
  std::array<LogOdds, kBlock> floor{};
  floor.fill(odds::kFloor);
  return std::memcmp(block, floor.data(), kBlock) == 0;
}

/// What carving needs of one frame, in the form that vectorises.
struct Projector {
  const uint16_t* footprints;
  int width;
  int layer_size;
  float last_u, last_v;
  float voxel_radius;       ///< in cells, at a depth of 1 m
  uint16_t thickness;       ///< mm from a voxel's centre to its back
  uint16_t open_air_range;  ///< mm
  Eigen::Vector3f step;     ///< of (u z, v z, z), from one voxel to the next along x

  /// `start` is (u z, v z, z) of the first voxel.
  void carveRow(const Eigen::Vector3f& start, LogOdds* voxels, int count) const {
    for (int done = 0; done < count; done += kBlock) {
      if (!allAtFloor(voxels + done)) {  // most near voxels can get no freer
        carveBlock(start + static_cast<float>(done) * step, voxels + done,
                   static_cast<int16_t>(count - done));
      }
    }
  }

  /// Works on a whole block, so that no loop has a scalar tail, but changes only the first `count` voxels.
  void carveBlock(const Eigen::Vector3f& start, LogOdds* __restrict voxels, int16_t count) const {
    const Projector p = *this;  // a copy, which the writes to `voxels` cannot alias
    const float u0 = start.x(), v0 = start.y(), z0 = start.z();
    std::array<int, kBlock> index{};
    std::array<uint16_t, kBlock> depth{};
    std::array<uint16_t, kBlock> clear{};
#pragma GCC unroll 1
    for (int i = 0; i < kBlock; ++i) {
      const auto x = static_cast<float>(i);
      const float z = std::max(z0 + x * p.step.z(), 0.01F);
      const float inverse = 1 / z;
      const auto u = static_cast<int>(std::min(std::max((u0 + x * p.step.x()) * inverse, 0.F), p.last_u));
      const auto v = static_cast<int>(std::min(std::max((v0 + x * p.step.y()) * inverse, 0.F), p.last_v));
      const int layer = std::min(std::max(static_cast<int>(p.voxel_radius * inverse + 0.6F), 1), kLayers - 1);
      index[i] = layer * p.layer_size + v * p.width + u;
      depth[i] = static_cast<uint16_t>(static_cast<int>(std::min(z, 64.F) * 1000));
    }
    for (int i = 0; i < kBlock; ++i) clear[i] = p.footprints[index[i]];
#pragma GCC unroll 1
    for (int16_t i = 0; i < kBlock; ++i) {
      const LogOdds value = voxels[i];
      const auto back = static_cast<uint16_t>(depth[i] + p.thickness);
      const int may_erase =
          static_cast<int>(depth[i] > kNoErasing) | static_cast<int>(value <= odds::kUnknown);
      const LogOdds guessed =
          (static_cast<int>(depth[i] < p.open_air_range) & may_erase) != 0 ? odds::kWeakMiss : 0;
      const LogOdds measured = clear[i] > back ? odds::kMiss : 0;
      const LogOdds miss = clear[i] == DepthCells::kOpenAir ? guessed : measured;
      voxels[i] = std::max(static_cast<LogOdds>(value - (i < count ? miss : 0)), odds::kFloor);
    }
  }
};

/// The ray of the first cell in row `v`, in the world's axes, for a depth of 1.
Vec3 firstRay(const Camera& camera, const Pose& pose, int v) {
  return pose.rotation * Vec3((0.5 - camera.cx) / camera.fx, (v + 0.5 - camera.cy) / camera.fy, 1);
}

/// What finding hits needs of one frame. Lengths are in voxels, and places count from the grid's corner.
struct RowOfRays {
  Eigen::Vector3f eye;
  Eigen::Vector3f step;  ///< from one cell's ray to the next
  Voxel size;
  float squared_range;
  // Places are held between these. As constants they would become branches, and the loop would not vectorise.
  float lowest = -1;
  float highest = 1e4;

  /// The index of the voxel in which each reading lies, or -1.
  void findEnds(const Eigen::Vector3f& first, const uint16_t* __restrict depths, int* __restrict ends,
                int count) const {
    const RowOfRays r = *this;
    const float x0 = first.x(), y0 = first.y(), z0 = first.z();
    const auto place = [&r](float value) {
      return static_cast<int>(std::min(std::max(value, r.lowest), r.highest) + 1) - 1;
    };
    const auto within = [](int value, int end) {
      return static_cast<int>(static_cast<unsigned>(value) < static_cast<unsigned>(end));
    };
    for (int u = 0; u < count; ++u) {
      const float depth = depths[u];
      const float x = depth * (x0 + static_cast<float>(u) * r.step.x());
      const float y = depth * (y0 + static_cast<float>(u) * r.step.y());
      const float z = depth * (z0 + static_cast<float>(u) * r.step.z());
      const int i = place(r.eye.x() + x), j = place(r.eye.y() + y), k = place(r.eye.z() + z);
      const int counts = static_cast<int>(depth > 0) &
                         static_cast<int>(x * x + y * y + z * z <= r.squared_range) & within(i, r.size.x()) &
                         within(j, r.size.y()) & within(k, r.size.z());
      ends[u] = counts * ((counts * k * r.size.y() + counts * j) * r.size.x() + i + 1) - 1;
    }
  }
};

/// Takes a point, relative to the camera but in the world's axes, to (u z, v z, z).
Mat3 projection(const Camera& camera, const Pose& pose) {
  return (Mat3() << camera.fx, 0, camera.cx, 0, camera.fy, camera.cy, 0, 0, 1).finished() *
         pose.rotation.transpose();
}

}  // namespace

std::vector<Voxel> DepthFusion::fuse(const DepthFrame& frame, const Pose& pose, OccupancyGrid& grid) {
  cells_.reduce(frame, settings_);
  findHits(pose, grid);
  buildFootprints();
  std::vector<Voxel> newly_occupied;
  const LogOdds* const origin = grid.data(grid.window().first);
  for (const Hit& hit : hits_) {
    if (odds::isOccupied(hit.value) && !odds::isOccupied(*hit.voxel)) {
      newly_occupied.push_back(grid.window().voxelAt(hit.voxel - origin));
    }
  }
  carve(pose, viewIsBlocked(pose, grid) ? 0 : settings_.empty_range, grid);
  for (const Hit& hit : hits_) *hit.voxel = hit.value;
  return newly_occupied;
}

void DepthFusion::findHits(const Pose& pose, OccupancyGrid& grid) {
  const Camera& camera = cells_.camera();
  const VoxelBox& window = grid.window();
  const double per_millimetre = 0.001 / grid.resolution();
  const RowOfRays rays{(pose.position / grid.resolution() - window.first.cast<double>()).cast<float>(),
                       (pose.rotation.col(0) * per_millimetre / camera.fx).cast<float>(), window.size,
                       static_cast<float>(square(settings_.max_range / grid.resolution()))};
  LogOdds* const values = grid.data(window.first);
  // The voxel of each cell, after a row of none. Of neighbours that share a voxel, only the first is listed.
  const ptrdiff_t width = camera.width;
  const auto cells = static_cast<ptrdiff_t>(cells_.surface().size());
  ends_.resize(width + cells);
  std::fill_n(ends_.begin(), width, -1);
  simd::run([&] {
    for (int v = 0; v < camera.height; ++v) {
      rays.findEnds((firstRay(camera, pose, v) * per_millimetre).cast<float>(), &cells_.surface()[v * width],
                    &ends_[(v + 1) * width], camera.width);
    }
  });
  int* const ends = ends_.data();
  size_t listed = 0;
  for (ptrdiff_t i = width; i < width + cells; ++i) {  // without a branch, which would often be mispredicted
    const int end = ends[i];
    const int fresh = static_cast<int>(end >= 0) & static_cast<int>(end != ends[i - 1]) &
                      static_cast<int>(end != ends[i - width]);
    ends[listed] = end;  // over a cell that has been compared for the last time
    listed += fresh;
  }
  hits_.resize(listed);
  for (size_t i = 0; i < listed; ++i) hits_[i] = {values + ends[i], odds::afterHit(values[ends[i]])};
}

/// The lowest z to which any cell is clear. Much of the view's volume lies under the floor.
double DepthFusion::lowestClear(const Pose& pose) const {
  const Camera& camera = cells_.camera();
  double lowest = 0;
  for (int v = 0; v < camera.height; ++v) {
    const auto row = cells_.clear().begin() + static_cast<ptrdiff_t>(v) * camera.width;
    const double farthest = std::accumulate(row, row + camera.width, uint16_t{0},
                                            [](uint16_t a, uint16_t b) { return std::max(a, b); });
    const double slope =
        firstRay(camera, pose, v).z() + std::min(pose.rotation(2, 0), 0.0) * camera.width / camera.fx;
    lowest = std::min(lowest, slope * std::min(farthest / 1000, settings_.max_range));
  }
  return pose.position.z() + lowest;
}

void DepthFusion::buildFootprints() {
  const ptrdiff_t width = cells_.camera().width;
  const auto size = static_cast<ptrdiff_t>(cells_.clear().size());
  footprints_.resize(size * kLayers);
  std::copy(cells_.clear().begin(), cells_.clear().end(), footprints_.begin());
  std::vector<uint16_t> across(size);
  simd::run([&] {
    for (int layer = 1; layer < kLayers - 1; ++layer) {
      uint16_t* const out = &footprints_[layer * size];
      minOfThree(out - size, across.data(), size, 1);
      for (ptrdiff_t row = 0; row < size; row += width) across[row] = across[row + width - 1] = 0;
      minOfThree(across.data(), out, size, width);
      std::fill_n(out, width, 0);
      std::fill_n(out + size - width, width, 0);
    }
  });
  std::fill(footprints_.end() - size, footprints_.end(), 0);  // for voxels too near to judge
}

/// Whether a mapped obstacle in view is too close to measure, which explains pixels with no reading.
bool DepthFusion::viewIsBlocked(const Pose& pose, const OccupancyGrid& grid) const {
  const double too_near = settings_.min_range + grid.resolution() / 2;
  const Camera& camera = cells_.camera();
  const Mat3 project = projection(camera, pose);
  bool blocked = false;
  VoxelBox::around(pose.position, 1.5 * too_near, grid.resolution()).forEach([&](const Voxel& voxel) {
    if (!odds::isObstacle(grid.at(voxel))) return;
    const Vec3 p = project * (centreOf(voxel, grid.resolution()) - pose.position);
    blocked |= p.z() < too_near && p.x() > 0 && p.x() < camera.width * p.z() && p.y() > 0 &&
               p.y() < camera.height * p.z();
  });
  return blocked;
}

void DepthFusion::carve(const Pose& pose, double open_air_range, OccupancyGrid& grid) const {
  const Camera& camera = cells_.camera();
  const double resolution = grid.resolution();
  const double range = settings_.max_range - resolution;
  const Mat3 project = projection(camera, pose);
  const Projector projector{footprints_.data(),
                            camera.width,
                            camera.width * camera.height,
                            static_cast<float>(camera.width - 1),
                            static_cast<float>(camera.height - 1),
                            static_cast<float>(kHalfVoxel * resolution * std::max(camera.fx, camera.fy)),
                            static_cast<uint16_t>(1000 * kHalfVoxel * resolution + 1),
                            static_cast<uint16_t>(1000 * open_air_range),
                            (project.col(0) * resolution).cast<float>()};
  // The inward normals of the frustum's four sides.
  const std::array<Vec3, 4> sides{project.row(0), camera.width * project.row(2) - project.row(0),
                                  project.row(1), camera.height * project.row(2) - project.row(1)};
  Box reach(pose.position);
  const Mat3 unproject = project.inverse();
  for (const int u : {0, camera.width}) {
    for (const int v : {0, camera.height}) reach.extend(pose.position + range * unproject * Vec3(u, v, 1));
  }
  reach.clamp(Box(pose.position - Vec3::Constant(range), pose.position + Vec3::Constant(range)));
  reach.min().z() = lowestClear(pose);
  const VoxelBox box = VoxelBox::covering(reach, resolution).intersection(grid.window());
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
      projector.carveRow((project * offset).cast<float>(), grid.data(voxel), last - first + 1);
    });
  });
}

}  // namespace raptor
