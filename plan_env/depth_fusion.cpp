#include "raptor/plan_env/depth_fusion.h"

#include <array>
#include <numeric>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr int kLayers = 24;

/// Half the width of a voxel as the camera sees it, in voxels: between a half and a half diagonal.
constexpr float kHalfVoxel = 0.62F;

/// Nearer than this, pixels with no reading never erase an obstacle: it may be too close to measure.
constexpr float kNoErasing = 1;  // m

void minOfThree(const uint16_t* __restrict in, uint16_t* __restrict out, ptrdiff_t count, ptrdiff_t step) {
  for (ptrdiff_t i = step; i < count - step; ++i)
    out[i] = std::min(std::min(in[i - step], in[i]), in[i + step]);
}

/// What carving needs of one frame, in the form that vectorises.
struct Projector {
  const uint16_t* footprints;
  int width;
  int layer_size;
  float last_u, last_v;
  float voxel_radius;  ///< in cells, at a depth of 1 m
  float thickness;     ///< m from a voxel's centre to its back
  float open_air_range;
  Eigen::Vector3f step;  ///< of (u z, v z, z), from one voxel to the next along x

  /// `start` is (u z, v z, z) of the first voxel.
  void carveRow(const Eigen::Vector3f& start, LogOdds* __restrict voxels, int count) const {
    constexpr int kChunk = 128;
    std::array<int, kChunk> index;  // NOLINT(*-member-init): written before it is read, in the hottest loop
    std::array<int, kChunk> clear;  // NOLINT(*-member-init)
    const Projector p = *this;      // a copy, which the writes to `voxels` cannot alias
    const float u0 = start.x(), v0 = start.y(), z0 = start.z();
    const float du = step.x(), dv = step.y(), dz = step.z();
    for (int done = 0; done < count; done += kChunk, voxels += kChunk) {
      const int n = std::min(kChunk, count - done);
      for (int i = 0; i < (n + 7) / 8 * 8; ++i) {
        const auto x = static_cast<float>(done + i);
        const float inverse = 1 / std::max(z0 + x * dz, 0.01F);
        const auto u = static_cast<int>(std::min(std::max((u0 + x * du) * inverse, 0.F), p.last_u));
        const auto v = static_cast<int>(std::min(std::max((v0 + x * dv) * inverse, 0.F), p.last_v));
        const int layer =
            std::min(std::max(static_cast<int>(p.voxel_radius * inverse + 0.6F), 1), kLayers - 1);
        index[i] = layer * p.layer_size + v * p.width + u;
      }
      for (int i = 0; i < n; ++i) clear[i] = p.footprints[index[i]];
      for (int i = 0; i < n; ++i) {
        const float z = z0 + static_cast<float>(done + i) * dz;
        const int value = voxels[i];  // NOLINT(bugprone-signed-char-misuse): a number, not a character
        const int measured = static_cast<float>(clear[i]) > (z + p.thickness) * 1000 ? odds::kMiss : 0;
        const int may_erase = static_cast<int>(z > kNoErasing) | static_cast<int>(value <= odds::kUnknown);
        const int guessed = (static_cast<int>(z < p.open_air_range) & may_erase) * odds::kWeakMiss;
        const int miss = clear[i] == DepthCells::kOpenAir ? guessed : measured;
        voxels[i] = static_cast<LogOdds>(std::max<int>(value - miss, odds::kFloor));
      }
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

  /// The index of the voxel in which each reading lies, or -1.
  void findEnds(const Eigen::Vector3f& first, const uint16_t* __restrict depths, int* __restrict ends,
                int count) const {
    const RowOfRays r = *this;
    const float x0 = first.x(), y0 = first.y(), z0 = first.z();
    const auto place = [](float value) {
      return static_cast<int>(std::min(std::max(value, -1.F), 1e4F) + 1) - 1;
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
  std::vector<int> row(camera.width);
  std::vector<int> above(camera.width, -1);
  hits_.clear();
  simd::run([&] {
    for (int v = 0; v < camera.height; ++v, row.swap(above)) {
      rays.findEnds((firstRay(camera, pose, v) * per_millimetre).cast<float>(),
                    &cells_.surface()[static_cast<size_t>(v) * camera.width], row.data(), camera.width);
      for (int u = 0, last = -1; u < camera.width; last = row[u++]) {
        if (row[u] >= 0 && row[u] != last && row[u] != above[u])
          hits_.push_back({values + row[u], odds::afterHit(values[row[u]])});
      }
    }
  });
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
                            static_cast<float>(kHalfVoxel * resolution),
                            static_cast<float>(open_air_range),
                            (project.col(0) * resolution).cast<float>()};
  // The inward normals of the frustum's four sides.
  const std::array<Vec3, 4> sides{project.row(0), camera.width * project.row(2) - project.row(0),
                                  project.row(1), camera.height * project.row(2) - project.row(1)};
  Box reach(pose.position - Vec3::Constant(range), pose.position + Vec3::Constant(range));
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
      int first = std::max(floorToInt((low - offset.x()) / resolution) + 1, 0);
      const int last = std::min(floorToInt((high - offset.x()) / resolution), box.size.x() - 1);
      const LogOdds* const values = grid.data(voxel);
      while (first <= last && values[first] == odds::kFloor) ++first;  // most near voxels can get no freer
      if (last < first) return;
      voxel.x() += first;
      offset.x() += first * resolution;
      projector.carveRow((project * offset).cast<float>(), grid.data(voxel), last - first + 1);
    });
  });
}

}  // namespace raptor
