#include "raptor/uav_simulator/point_cloud.h"

#include <algorithm>
#include <array>

namespace raptor {
namespace {

PointCloud::Key keyOf(const Vec3& point) {
  const Eigen::Vector3i cell = (point / PointCloud::kBucketSize).array().floor().cast<int>();
  return {cell.x(), cell.y(), cell.z()};
}

}  // namespace

Vec3 PointCloud::centreOf(const Key& key) {
  return (Vec3(std::get<0>(key), std::get<1>(key), std::get<2>(key)) + Vec3::Constant(0.5)) * kBucketSize;
}

/// `visit` gets squared distances, and may shrink `reach` as it goes.
template <class Visit>
void PointCloud::forEachNear(const Vec3& point, const double& reach, const Visit& visit) const {
  const auto [x0, y0, z0] = keyOf(point - Vec3::Constant(reach));
  const auto [x1, y1, z1] = keyOf(point + Vec3::Constant(reach));
  for (int x = x0; x <= x1; ++x) {
    for (int y = y0; y <= y1; ++y) {
      const auto end = buckets_.upper_bound({x, y, z1});
      for (auto bucket = buckets_.lower_bound({x, y, z0}); bucket != end; ++bucket) {
        const Vec3 gap = ((centreOf(bucket->first) - point).cwiseAbs().array() - kBucketSize / 2).max(0.0);
        if (gap.norm() > reach) continue;
        for (const Eigen::Vector3f& other : bucket->second)
          visit((other.cast<double>() - point).squaredNorm());
      }
    }
  }
}

PointCloud::PointCloud(const std::vector<Vec3>& points) {
  for (const Vec3& point : points) buckets_[keyOf(point)].push_back(point.cast<float>());

  // The spacing is the median distance to the fourth neighbour, which on a square lattice is its pitch.
  constexpr size_t kProbes = 200;
  std::vector<double> spacings;
  for (size_t i = 0; i < points.size(); i += points.size() / kProbes + 1) {
    std::array<double, 4> nearest{};
    nearest.fill(square(kBucketSize));
    forEachNear(points[i], kBucketSize, [&](double squared) {
      if (squared < 1e-8 || squared >= nearest.back()) return;
      nearest.back() = squared;
      std::sort(nearest.begin(), nearest.end());
    });
    spacings.push_back(std::sqrt(nearest.back()));
  }
  std::sort(spacings.begin(), spacings.end());
  spacing_ = spacings.empty() ? 0 : spacings[spacings.size() / 2];
}

double PointCloud::distance(const Vec3& point) const {
  double nearest = kFarthest + spacing_ / 2;
  forEachNear(point, nearest, [&](double squared) {
    if (squared < square(nearest)) nearest = std::sqrt(squared);
  });
  return nearest - spacing_ / 2;
}

}  // namespace raptor
