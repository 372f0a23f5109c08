#pragma once

#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// The unit normals, towards the camera, of the few planes that hold a large share of `points`, which are in
/// the optical frame. `noise` is the deviation of inverse depth, which for stereo is the same at any depth.
std::vector<Vec3> largePlanes(std::vector<Vec3> points, double noise);

}  // namespace raptor
