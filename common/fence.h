#pragma once

#include <optional>
#include <string>

#include "raptor/common/path.h"
#include "raptor/common/prism.h"

namespace raptor {

/// The bounds that the vehicle stays inside, other than the heights. One that has none holds everything.
class Fence {
 public:
  /// A polygon with walls of any height, from "x,y/x,y/x,y..." or "none". Nothing unless Prism takes it.
  static std::optional<Fence> parse(const std::string& text);

  /// The corners in such a text; none if it is malformed.
  static std::vector<Vec<2>> cornersOf(const std::string& text);

  void keepIn(const Prism& prism) { walls_.push_back({prism, 1}); }
  void keepOut(const Prism& prism) { walls_.push_back({prism, -1}); }
  /// Within `radius` of a `line`. There is one such corridor at most.
  void keepNear(const Path& line, double radius) { corridor_ = {line, radius}; }

  bool empty() const { return walls_.empty() && !corridor_; }
  Fence moved(const Pose& change) const;

  /// How far inside `point` is; negative outside.
  double depthAt(const Vec3& point) const { return empty() ? kInfinity : signedDistance(point); }
  /// Whether the line between two points stays inside.
  bool holds(const Vec3& from, const Vec3& to) const;

 private:
  struct Wall {
    Prism prism;
    double side;  ///< 1 to stay inside it, -1 outside
  };
  struct Corridor {
    Path line;
    double radius;
  };

  double signedDistance(const Vec3& point) const;

  std::vector<Wall> walls_;
  std::optional<Corridor> corridor_;
};

}  // namespace raptor
