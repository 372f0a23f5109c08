#include "raptor/tools/check/planes.h"

#include <Eigen/Dense>
#include <algorithm>

#include "raptor/common/random.h"

namespace raptor {

/// A plane is the vector w with w . p = 1, so that (w . p - 1) / z is an error of inverse depth.
std::vector<Vec3> largePlanes(std::vector<Vec3> points, double noise) {
  constexpr size_t kMostPlanes = 3;
  constexpr int kDraws = 60;
  const auto least = static_cast<ptrdiff_t>(std::max<size_t>(60, points.size() / 8));
  const double tolerance = 2.5 * std::max(noise, 0.002);
  Random random(1);
  std::vector<Vec3> normals;
  while (normals.size() < kMostPlanes && static_cast<ptrdiff_t>(points.size()) >= least) {
    const auto on = [tolerance](const Vec3& plane) {
      return [tolerance, plane](const Vec3& point) {
        return std::abs(plane.dot(point) - 1) < tolerance * point.z();
      };
    };
    Vec3 best = Vec3::Zero();
    ptrdiff_t most = 0;
    for (int draw = 0; draw < kDraws; ++draw) {
      Mat3 three;
      for (int row = 0; row < 3; ++row)
        three.row(row) = points[static_cast<size_t>(random.uniform() * static_cast<double>(points.size()))];
      const Vec3 plane = three.inverse() * Vec3::Ones();
      const ptrdiff_t held = std::count_if(points.begin(), points.end(), on(plane));
      if (held > most) std::tie(most, best) = std::pair(held, plane);
    }
    if (most < least) break;
    for (int round = 0; round < 4; ++round) {
      Mat3 moments = Mat3::Zero();
      Vec3 sum = Vec3::Zero();
      for (const Vec3& point : points) {
        if (!on(best)(point)) continue;
        const Vec3 ray = point / point.z();
        moments += ray * ray.transpose();
        sum += ray / point.z();
      }
      best = moments.inverse() * sum;
    }
    if (!best.allFinite()) break;
    normals.emplace_back(-best.normalized());
    points.erase(std::remove_if(points.begin(), points.end(), on(best)), points.end());
  }
  return normals;
}

}  // namespace raptor
