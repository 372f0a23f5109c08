#include "raptor/common/fence.h"

#include <algorithm>
#include <sstream>

#include "raptor/common/text.h"

namespace raptor {
namespace {

/// Positive if `point` is to the left of the line from `a` to `b`, seen from above.
double sideOf(const Vec3& a, const Vec3& b, const Vec3& point) { return (b - a).cross(point - a).z(); }

bool cross(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
  return sideOf(a, b, c) * sideOf(a, b, d) < 0 && sideOf(c, d, a) * sideOf(c, d, b) < 0;
}

}  // namespace

std::optional<Fence> Fence::parse(const std::string& text) {
  constexpr size_t kMostCorners = 200;
  Fence fence;
  if (text == "none") return fence;
  if (text.find_first_of(" \t\n") != std::string::npos) return std::nullopt;
  Path& corners = fence.corners_;
  std::istringstream pairs(text);
  for (std::string pair; std::getline(pairs, pair, '/');) {
    const size_t comma = pair.find(',');
    const auto x = parseNumber(pair.substr(0, comma));
    const auto y = comma == std::string::npos ? std::nullopt : parseNumber(pair.substr(comma + 1));
    if (!x || !y || !(std::hypot(*x, *y) < 2e7) || corners.size() == kMostCorners) return std::nullopt;
    corners.emplace_back(*x, *y, 0);
  }
  double area = 0;
  for (size_t i = 0; i < corners.size(); ++i) {
    area += sideOf(corners[0], corners[i], fence.after(i)) / 2;
    for (size_t j = 0; j < i; ++j) {
      if (cross(corners[i], fence.after(i), corners[j], fence.after(j))) return std::nullopt;
    }
  }
  return std::abs(area) > 0.01 ? std::optional(fence) : std::nullopt;
}

Fence Fence::moved(const Pose& change) const {
  Fence fence;
  for (const Vec3& corner : corners_) fence.corners_.push_back(change * corner);
  return fence;
}

double Fence::signedDistance(const Vec3& point) const {
  double nearest = kInfinity;
  bool inside = false;
  for (size_t i = 0; i < corners_.size(); ++i) {
    const Vec<2> edge = (after(i) - corners_[i]).head<2>();
    const Vec<2> offset = (point - corners_[i]).head<2>();
    const double share = std::clamp(offset.dot(edge) / std::max(edge.squaredNorm(), 1e-12), 0.0, 1.0);
    nearest = std::min(nearest, (offset - share * edge).squaredNorm());
    const bool straddles = (corners_[i].y() > point.y()) != (after(i).y() > point.y());
    if (straddles && offset.x() < offset.y() * edge.x() / edge.y()) inside = !inside;
  }
  return (inside ? 1 : -1) * std::sqrt(nearest);
}

bool Fence::holds(const Vec3& from, const Vec3& to) const {
  for (size_t i = 0; i < corners_.size(); ++i) {
    if (cross(from, to, corners_[i], after(i))) return false;
  }
  return depthAt((from + to) / 2) > 0;
}

}  // namespace raptor
