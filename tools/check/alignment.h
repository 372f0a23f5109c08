#pragma once

#include "raptor/common/sensors.h"
#include "raptor/tools/check/facets.h"

namespace raptor {

/// What may be wrong with a sensor's set-up.
struct Calibration {
  /// A change to one, in this order. The first two are logarithms, and the turn is in the body's axes.
  using Step = Vec<6>;
  enum Part { kScale, kFocal, kRoll, kPitch, kYaw, kOffset };

  Mat3 mount = Mat3::Identity();  ///< from the sensor's axes, as forward, left, up, to the body's
  double scale = 1;               ///< the measured depth over the true one
  double focal = 1;               ///< the focal length that is used, over the true one
  double offset = 0;              ///< s, to add to the stamps

  Calibration after(const Step& step) const;
  Step stepTo(const Calibration& other) const;
};

/// Lays one sensor's frames on each other by the odometry, and finds the calibration with which they fit
/// best: point-to-plane ICP, with the calibration in place of the poses as the unknown.
class Alignment {
 public:
  struct Pair {
    const FacetGrid* first;
    const FacetGrid* second;
  };
  struct Fit {
    Calibration calibration;
    double support = 0;  ///< the facets that agree, each counted by how well
    int compared = 0;
  };

  /// `place` is the sensor's in the body's frame. A lidar has no scale or focal length to find.
  Alignment(const std::vector<Odometry>& poses, Vec3 place, bool is_camera, double noise);

  /// The frames that are `apart` in the list, and between which the vehicle moved.
  std::vector<Pair> pairsOf(const std::vector<FacetGrid>& frames, size_t apart) const;
  /// How far it moved, in metres.
  double baselineOf(const Pair& pair) const;

  /// From `start`. At first, facets may miss each other by `slack` times their usual error.
  Fit solve(const std::vector<Pair>& pairs, const Calibration& start, double slack, int steps) const;

 private:
  struct Motion {
    double stamp;
    Pose pose;
    Vec3 velocity;
    Vec3 spin;  ///< in the world's axes
  };
  /// A facet in the world, at the scale of the depths.
  struct Placed {
    Vec3 centre;
    Vec3 normal;
    Eigen::Matrix<double, 3, 6> by_step;
  };
  struct Equations;

  const Motion& motionAt(double stamp) const;
  Placed place(const FacetGrid::Facet& facet, double stamp, const Calibration& calibration) const;
  void compare(const FacetGrid& from, const FacetGrid& to, const Calibration& calibration, double slack,
               Equations& equations) const;

  std::vector<Motion> motions_;
  Vec3 place_;
  bool is_camera_;
  double noise_;
};

}  // namespace raptor
