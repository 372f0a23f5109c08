#include "raptor/uav_simulator/world.h"

namespace raptor {

double Solid::distance(const Vec3& point) const {
  const Vec3 offset = point - centre;
  Vec3 gap(offset.head<2>().norm() - half.x(), -1e9, std::abs(offset.z()) - half.z());
  if (!round) gap.head<2>() = (Eigen::Rotation2Dd(-yaw) * offset.head<2>()).cwiseAbs() - half.head<2>();
  return gap.cwiseMax(0.0).norm() + std::min(gap.maxCoeff(), 0.0);
}

double World::distance(const Vec3& point) const {
  double nearest = has_floor ? point.z() : kInfinity;
  if (!cloud.empty()) nearest = std::min(nearest, cloud.distance(point));
  for (const Solid& solid : solids) {
    const double apart =
        (point - solid.centre).head<2>().lpNorm<Eigen::Infinity>() - solid.half.x() - solid.half.y();
    if (apart < nearest) nearest = std::min(nearest, solid.distance(point));
  }
  return nearest;
}

}  // namespace raptor
