#include "raptor/common/prism.h"

// Boost 1.74 includes a header that it has itself deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/area.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace raptor {
namespace {

namespace bg = boost::geometry;
using Corner = bg::model::point<double, 2, bg::cs::cartesian>;
using Outline = bg::model::linestring<Corner>;

/// Edges that only touch are allowed, so that a slit can lead to a hole.
bool hasCrossingEdges(const Outline& outline) {
  const auto straddles = [&](size_t edge, size_t other) {
    const auto sideOf = [&](size_t corner) {
      return bg::strategy::side::side_by_triangle<>::apply(outline[edge], outline[edge + 1], outline[corner]);
    };
    return sideOf(other) * sideOf(other + 1) < 0;
  };
  for (size_t i = 0; i + 1 < outline.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      if (straddles(i, j) && straddles(j, i)) return true;
    }
  }
  return false;
}

}  // namespace

struct Prism::Shape {
  Outline outline;
  bg::model::ring<Corner> ring;
  double low;
  double high;
};

/// The shape is kept about its first corner, which leaves Boost's tolerances fine at UTM's coordinates.
std::optional<Prism> Prism::over(const std::vector<Vec<2>>& corners, double low, double high) {
  constexpr size_t kMostCorners = 200;
  constexpr double kLeastArea = 0.01;  // m²
  if (corners.size() < 3 || corners.size() > kMostCorners) return std::nullopt;
  Shape shape{{}, {}, low, high};
  for (const Vec<2>& corner : corners) {
    if (!(corner.norm() < 2 * kFarthestPlace)) return std::nullopt;
    shape.outline.emplace_back(corner.x() - corners[0].x(), corner.y() - corners[0].y());
  }
  shape.outline.emplace_back(0, 0);
  shape.ring.assign(shape.outline.begin(), shape.outline.end());
  if (std::abs(bg::area(shape.ring)) <= kLeastArea || hasCrossingEdges(shape.outline)) return std::nullopt;
  Prism prism;
  prism.shape_ = std::make_shared<Shape>(std::move(shape));
  prism.to_shape_.position << -corners[0], 0;
  return prism;
}

Prism Prism::moved(const Pose& change) const {
  Prism prism = *this;
  prism.to_shape_ = to_shape_ * change.inverse();
  return prism;
}

double Prism::depthAt(const Vec3& point) const {
  const Vec3 own = to_shape_ * point;
  const Corner foot(own.x(), own.y());
  const double level = (bg::covered_by(foot, shape_->ring) ? 1 : -1) * bg::distance(foot, shape_->outline);
  const double vertical = std::min(own.z() - shape_->low, shape_->high - own.z());
  return level < 0 && vertical < 0 ? -std::hypot(level, vertical) : std::min(level, vertical);
}

}  // namespace raptor
