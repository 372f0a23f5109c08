#pragma once

#include <optional>
#include <string>

#include "raptor/common/path.h"

namespace raptor {

/// A polygon on the ground, with walls of any height, that the vehicle stays inside. One with no corners
/// holds everything.
class Fence {
 public:
  /// From "x,y/x,y/x,y..." or "none". Nothing unless it has three corners or more, and its edges do not
  /// cross.
  static std::optional<Fence> parse(const std::string& text);

  bool empty() const { return corners_.empty(); }
  const Path& corners() const { return corners_; }
  Fence moved(const Pose& change) const;

  /// How far inside `point` is; negative outside.
  double depthAt(const Vec3& point) const { return empty() ? kInfinity : signedDistance(point); }
  /// Whether the line between two points stays inside.
  bool holds(const Vec3& from, const Vec3& to) const;

 private:
  double signedDistance(const Vec3& point) const;
  const Vec3& after(size_t corner) const { return corners_[(corner + 1) % corners_.size()]; }

  Path corners_;
};

}  // namespace raptor
