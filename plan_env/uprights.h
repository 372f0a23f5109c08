#pragma once

#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// The readings over one small square of the ground, where they lie on something upright.
struct Upright {
  Eigen::Vector2i square;
  Vec3 middle;   ///< of the readings
  Vec3 reading;  ///< the one nearest to the sensor's height
  double bottom;
  double top;
  int count;
};

/// Reduces a frame's readings to those of upright surfaces. That leaves out floors and ceilings, with no need
/// to know where they are.
class UprightFinder {
 public:
  static constexpr double kSquare = 0.2;  // m

  /// `points` are relative to the `eye`, in the world's axes.
  std::vector<Upright> find(const std::vector<Eigen::Vector3f>& points, const Vec3& eye, double range);

 private:
  struct Pile {
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
    Eigen::Vector3f reading = Eigen::Vector3f::Constant(1e9);
    uint32_t layers = 0;  ///< a bit for each that has a reading
    int count = 0;
  };

  std::vector<Pile> piles_;  ///< all empty between frames
};

/// Splits them into groups that lie close together.
std::vector<std::vector<Upright>> groupsOf(std::vector<Upright> uprights);

}  // namespace raptor
