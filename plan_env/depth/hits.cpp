#include "raptor/plan_env/depth/hits.h"

#include "raptor/common/simd.h"

namespace raptor {
namespace {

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
      const int counts = static_cast<int>(depth > DepthFrame::kTooNear) &
                         static_cast<int>(x * x + y * y + z * z <= r.squared_range) & within(i, r.size.x()) &
                         within(j, r.size.y()) & within(k, r.size.z());
      ends[u] = counts * ((counts * k * r.size.y() + counts * j) * r.size.x() + i + 1) - 1;
    }
  }
};

}  // namespace

std::vector<Hit> findHits(const DepthCells& cells, const SensorSettings& settings,
                          const OccupancyGrid& grid) {
  const Camera& camera = cells.view.camera;
  const Pose& pose = cells.view.pose;
  const VoxelBox& window = grid.window();
  const double per_millimetre = 0.001 / grid.resolution();
  const RowOfRays rays{(pose.position / grid.resolution() - window.first.cast<double>()).cast<float>(),
                       (pose.rotation.col(0) * per_millimetre / camera.fx).cast<float>(), window.size,
                       static_cast<float>(square(settings.max_range / grid.resolution()))};

  // The voxel of each cell, after a row of none. Of neighbours that share a voxel, only the first is listed.
  const ptrdiff_t width = camera.width;
  const auto count = static_cast<ptrdiff_t>(cells.depths.size());
  std::vector<int> ends(width + count, -1);
  simd::run([&] {
    for (int v = 0; v < camera.height; ++v) {
      rays.findEnds((cells.view.ray(0, v) * per_millimetre).cast<float>(), &cells.depths[v * width],
                    &ends[(v + 1) * width], camera.width);
    }
  });
  std::vector<int> listed(count + 1);
  size_t size = 0;
  for (ptrdiff_t i = width; i < width + count; ++i) {  // without a branch, which would often be mispredicted
    const int end = ends[i];
    listed[size] = static_cast<int>(i);
    size += static_cast<int>(end >= 0) & static_cast<int>(end != ends[i - 1]) &
            static_cast<int>(end != ends[i - width]);
  }

  const double exact_range = 1000 * rangeOfError(grid.resolution() / 2, settings);
  const LogOdds* const values = grid.data(window.first);
  std::vector<Hit> hits(size);
  for (size_t i = 0; i < size; ++i) {
    const int end = ends[listed[i]];
    hits[i] = {end, odds::afterHit(values[end], cells.depths[listed[i] - width] < exact_range)};
  }
  return hits;
}

}  // namespace raptor
