#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// Points that stand for surfaces: each is a ball whose diameter is the cloud's spacing.
class PointCloud {
 public:
  static constexpr double kBucketSize = 0.5;  ///< m
  static constexpr double kFarthest = 1;      ///< m, beyond which distance() does not look

  using Key = std::tuple<int, int, int>;
  using Buckets = std::map<Key, std::vector<Eigen::Vector3f>>;

  PointCloud() = default;
  explicit PointCloud(const std::vector<Vec3>& points);

  static Vec3 centreOf(const Key& key);

  /// To the nearest ball; about kFarthest if that is farther.
  double distance(const Vec3& point) const;

  bool empty() const { return buckets_.empty(); }
  double spacing() const { return spacing_; }
  const Buckets& buckets() const { return buckets_; }

 private:
  template <class Visit>
  void forEachNear(const Vec3& point, const double& reach, const Visit& visit) const;

  Buckets buckets_;
  double spacing_ = 0;
};

}  // namespace raptor
