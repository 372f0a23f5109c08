#pragma once

#include <vector>

#include "raptor/plan_env/tracking/scan.h"

namespace raptor {

/// Readings over one small square of the ground.
struct Patch {
  enum Kind {
    kLoose,    ///< on no upright surface
    kUpright,  ///< on one that is half a metre tall at least
    kTall,     ///< on one that is too tall for a mover, or at its rim
  };

  Eigen::Vector2i square;
  Vec3 middle;   ///< of the readings
  Vec3 reading;  ///< the one nearest to the sensor's height
  double bottom;
  double top;
  int count;
  Kind kind;
};

/// Reduces a frame's readings to those that may lie on movers. That leaves out floors and ceilings, with no
/// need to know where they are.
class PatchFinder {
 public:
  static constexpr double kSquare = 0.2;  // m

  /// Those of upright surfaces, and of the others, those that are `of_note`.
  std::vector<Patch> find(const Scan& scan, double range, const std::function<bool(const Vec3&)>& of_note);

 private:
  struct Pile {
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
    Eigen::Vector3f reading = Eigen::Vector3f::Constant(1e9);
    uint32_t layers = 0;  ///< a bit for each that has a reading
    int count = 0;
    float bottom = 1e9;
    float top = -1e9;

    void add(const Eigen::Vector3f& point, int layer);
    /// The lowest layer of each three in a row.
    uint32_t runs() const { return layers & layers >> 1 & layers >> 2; }
  };

  std::vector<Pile> piles_;  ///< all empty between frames
};

/// Splits them into groups of one kind that lie close together.
std::vector<std::vector<Patch>> groupsOf(std::vector<Patch> patches);

}  // namespace raptor
