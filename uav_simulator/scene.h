// From the world's types to those that both renderers draw.
#pragma once

#include "raptor/common/sensors.h"
#include "raptor/uav_simulator/shapes.h"
#include "raptor/uav_simulator/world.h"

namespace raptor::render {

Float3 toFloats(const Vec3& vector);

View viewOf(const Camera& camera, const Pose& pose, double range);

/// The solids that may be in view, each with the pixels that it may cover.
std::vector<PlacedSolid> placeSolids(const World& world, const Camera& camera, const Pose& pose, double range,
                                     double time = 0);

}  // namespace raptor::render
