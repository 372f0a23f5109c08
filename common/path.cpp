#include "raptor/common/path.h"

#include <algorithm>

namespace raptor {

double length(const Path& path) {
  double total = 0;
  for (size_t i = 1; i < path.size(); ++i) total += (path[i] - path[i - 1]).norm();
  return total;
}

Vec3 pointAlong(const Path& path, double distance) {
  if (distance <= 0) return path.front();
  for (size_t i = 1; i < path.size(); ++i) {
    const double leg = (path[i] - path[i - 1]).norm();
    if (distance < leg) return path[i - 1] + (path[i] - path[i - 1]) * (distance / leg);
    distance -= leg;
  }
  return path.back();
}

Path resample(const Path& path, int segments) {
  const double step = length(path) / segments;
  Path points;
  points.reserve(segments + 1);
  double along = 0;
  for (size_t i = 1; i < path.size(); ++i) {
    const double leg = (path[i] - path[i - 1]).norm();
    for (int k = static_cast<int>(points.size()); k < segments && k * step < along + leg; ++k)
      points.emplace_back(path[i - 1] + (path[i] - path[i - 1]) * ((k * step - along) / leg));
    along += leg;
  }
  points.resize(segments, path.back());
  points.push_back(path.back());
  return points;
}

Path slice(const Path& path, double from, double to) {
  Path part{pointAlong(path, from)};
  double along = 0;
  for (size_t i = 1; i + 1 < path.size(); ++i) {
    along += (path[i] - path[i - 1]).norm();
    if (along > from && along < to) part.push_back(path[i]);
  }
  part.push_back(pointAlong(path, to));
  return part;
}

Path transformed(Path path, const Pose& pose) {
  for (Vec3& point : path) point = pose * point;
  return path;
}

Projection project(const Path& path, const Vec3& point) {
  Projection best{0, (point - path.front()).squaredNorm()};  // `away` is squared until the end
  double along = 0;
  for (size_t i = 1; i < path.size(); ++i) {
    const Vec3 leg = path[i] - path[i - 1];
    const double leg_length = leg.norm();
    if (leg_length == 0) continue;
    const double share = std::clamp(leg.dot(point - path[i - 1]) / square(leg_length), 0.0, 1.0);
    const double away = (path[i - 1] + share * leg - point).squaredNorm();
    if (away < best.away) best = {along + share * leg_length, away};
    along += leg_length;
  }
  return {best.along, std::sqrt(best.away)};
}

}  // namespace raptor
