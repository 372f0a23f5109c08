#include "raptor/cloud_io/surface_sampler.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr double kPitch = 0.05;  // m

}  // namespace

/// A sliver counts as a pitch wide, as it takes that many points.
double areaOf(const std::vector<Triangle>& triangles) {
  double area = 0;
  for (const auto& [a, b, c] : triangles) {
    const double longest = std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()});
    area += std::max((b - a).cross(c - a).norm() / 2, (longest - kPitch) * kPitch);
  }
  return area;
}

std::vector<Vec3> sampleSurface(const std::vector<Triangle>& triangles) {
  const auto stepsFor = [](const Vec3& way) { return static_cast<int>(way.norm() / (0.7 * kPitch)) + 1; };
  std::vector<std::array<int, 3>> nodes;
  for (Triangle corners : triangles) {
    // The rows run along the longest edge, and so are as few as can be.
    const auto edge = [&](int from) { return (corners[(from + 1) % 3] - corners[from]).norm(); };
    while (edge(0) < std::max(edge(1), edge(2)))
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    const auto& [a, b, c] = corners;
    const int rows = stepsFor((c - a).cross((b - a).normalized()));
    for (int row = 0; row <= rows; ++row) {
      const Vec3 from = a + (c - a) * row / rows;
      const Vec3 way = (b - a) * (rows - row) / rows;
      for (int i = 0, steps = stepsFor(way); i <= steps; ++i) {
        const Eigen::Vector3i node = ((from + way * i / steps) / kPitch).array().round().cast<int>();
        nodes.push_back({node.x(), node.y(), node.z()});
      }
    }
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  std::vector<Vec3> points;
  for (const auto& [x, y, z] : nodes) points.emplace_back(kPitch * x, kPitch * y, kPitch * z);
  return points;
}

}  // namespace raptor
