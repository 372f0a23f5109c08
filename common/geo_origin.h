#pragma once

#include "raptor/common/geometry.h"

namespace raptor {

/// Where a latitude and a longitude, in degrees, lie in a frame whose x is east and whose y is north. A
/// plan's heights count from there.
struct GeoOrigin {
  double latitude = 0;
  double longitude = 0;
  Vec3 place = Vec3::Zero();
};

}  // namespace raptor
