#pragma once

#include <functional>

#include "raptor/common/geometry.h"
#include "raptor/common/random.h"

namespace raptor {

/// An upright cylinder that moves over the floor or through the air, heedless of all else.
struct Walker {
  double radius;
  double height;
  std::function<Vec3(double time)> foot;  ///< the middle of its underside

  Vec3 velocity(double time) const { return (foot(time + 0.01) - foot(time - 0.01)) / 0.02; }
};

/// Between two different places, turning back at 1.5 m/s². At time 0 it has walked `head_start` metres.
std::function<Vec3(double)> toAndFro(const Vec3& from, const Vec3& to, double speed, double head_start);

/// From one random place of `ground` to the next, with a pause at some. It keeps within 1.5 m/s².
std::function<Vec3(double)> stroll(const Box& ground, double speed, Random& random);

}  // namespace raptor
