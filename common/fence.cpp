#include "raptor/common/fence.h"

#include <algorithm>
#include <sstream>

#include "raptor/common/text.h"

namespace raptor {

std::vector<Vec<2>> Fence::cornersOf(const std::string& text) {
  if (text.find_first_of(" \t\n") != std::string::npos) return {};
  std::vector<Vec<2>> corners;
  std::istringstream pairs(text);
  for (std::string pair; std::getline(pairs, pair, '/');) {
    const size_t comma = pair.find(',');
    const auto x = parseNumber(pair.substr(0, comma));
    const auto y = comma == std::string::npos ? std::nullopt : parseNumber(pair.substr(comma + 1));
    if (!x || !y) return {};
    corners.emplace_back(*x, *y);
  }
  return corners;
}

std::optional<Fence> Fence::parse(const std::string& text) {
  Fence fence;
  if (text == "none") return fence;
  const std::optional<Prism> prism = Prism::over(cornersOf(text));
  if (!prism) return std::nullopt;
  fence.keepIn(*prism);
  return fence;
}

Fence Fence::moved(const Pose& change) const {
  Fence fence;
  for (const Wall& wall : walls_) fence.walls_.push_back({wall.prism.moved(change), wall.side});
  if (corridor_) fence.keepNear(transformed(corridor_->line, change), corridor_->radius);
  return fence;
}

double Fence::signedDistance(const Vec3& point) const {
  double depth = corridor_ ? corridor_->radius - project(corridor_->line, point).away : kInfinity;
  for (const Wall& wall : walls_) depth = std::min(depth, wall.side * wall.prism.depthAt(point));
  return depth;
}

/// Each depth says how far the line can go on unchecked.
bool Fence::holds(const Vec3& from, const Vec3& to) const {
  constexpr double kShortestStep = 0.05;  // m
  const double total = (to - from).norm();
  for (double along = 0; along < total;) {
    const double depth = depthAt(from + (to - from) * (along / total));
    if (depth < 0) return false;
    along += std::max(depth, kShortestStep);
  }
  return depthAt(to) >= 0;
}

}  // namespace raptor
