#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// The space over a polygon, between two heights. It is cheap to copy and to move.
class Prism {
 public:
  /// Nothing unless there are 3 to 200 corners that enclose an area, and no two edges cross.
  static std::optional<Prism> over(const std::vector<Vec<2>>& corners, double low = -kInfinity,
                                   double high = kInfinity);

  /// `change` turns about z alone.
  Prism moved(const Pose& change) const;

  /// How far inside `point` is; negative outside.
  double depthAt(const Vec3& point) const;

 private:
  struct Shape;

  std::shared_ptr<const Shape> shape_;
  Pose to_shape_;
};

}  // namespace raptor
