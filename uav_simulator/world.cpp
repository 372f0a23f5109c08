#include "raptor/uav_simulator/world.h"

namespace raptor {

Solid Solid::pole(const Vec3& from, const Vec3& to, double radius) {
  const Vec3 along = (to - from).normalized();
  const Vec3 across = along.unitOrthogonal();
  return {true,
          (from + to) / 2,
          {radius, radius, (to - from).norm() / 2},
          (Mat3() << across, along.cross(across), along).finished()};
}

double Solid::distance(const Vec3& point) const {
  const Vec3 offset = axes.transpose() * (point - centre);
  Vec3 gap = offset.cwiseAbs() - half;
  if (round) gap.head<2>() << offset.head<2>().norm() - half.x(), -1e9;
  return gap.cwiseMax(0.0).norm() + std::min(gap.maxCoeff(), 0.0);
}

World World::course(std::string name, const Vec3& start, const Vec3& goal) {
  World world;
  world.name = std::move(name);
  world.start = start;
  world.goal = goal;
  world.ceiling = 2.5;
  return world;
}

double World::distance(const Vec3& point) const {
  double nearest = has_floor ? point.z() : kInfinity;
  if (!cloud.empty()) nearest = std::min(nearest, cloud.distance(point));
  for (const Solid& solid : solids) {
    const double reach = solid.half.sum() - (solid.axes(2, 2) == 1 ? solid.half.z() : 0);  // seen from above
    const double apart = (point - solid.centre).head<2>().lpNorm<Eigen::Infinity>() - reach;
    if (apart < nearest) nearest = std::min(nearest, solid.distance(point));
  }
  return nearest;
}

bool World::isOverGround(const Vec3& point) const {
  constexpr double kProbe = 0.05;  // m
  return distance(point + kProbe * Vec3::UnitZ()) - distance(point) > 0.9 * kProbe;
}

double World::freeRun(const Vec3& from, const Vec3& direction, double radius, double most,
                      double time) const {
  constexpr double kStep = 0.05;  // m
  for (double along = kStep; along < most; along += kStep) {
    if (clearance(from + along * direction, time) < radius) return along - kStep;
  }
  return most;
}

double World::clearanceBesideGround(const Vec3& point, double time, double radius) const {
  if (!isOverGround(point)) return clearance(point, time);
  const Vec3 lifted = point + std::max(1.5 * radius - distance(point), 0.0) * Vec3::UnitZ();
  return isOverGround(lifted) ? distanceToWalkers(lifted, time) : clearance(lifted, time);
}

double World::distanceToWalkers(const Vec3& point, double time) const {
  double nearest = kInfinity;
  for (const Walker& walker : walkers) nearest = std::min(nearest, Solid::of(walker, time).distance(point));
  return nearest;
}

}  // namespace raptor
