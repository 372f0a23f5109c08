#pragma once

#include <cstdint>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// A frame, reduced to the flat pieces of surface that it shows: at most one for each 6 by 6 degrees of its
/// view. All is in the sensor's axes, taken as forward, left, up.
class FacetGrid {
 public:
  struct Facet {
    Eigen::Vector3f centre;
    Eigen::Vector3f normal;  ///< away from the sensor
    float time;              ///< s after the stamp
  };

  /// `times` are as in a CloudFrame, and `noise` as `sensor.noise`.
  FacetGrid(double stamp, const std::vector<Vec3>& points, const std::vector<float>& times, double noise);

  double stamp() const { return stamp_; }
  const std::vector<Facet>& facets() const { return facets_; }
  /// Null if there is none in that direction.
  const Facet* towards(const Vec3& direction) const;

 private:
  double stamp_;
  std::vector<Facet> facets_;
  std::vector<int16_t> indices_;  ///< of each bin's facet, or -1
};

}  // namespace raptor
