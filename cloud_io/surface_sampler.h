#pragma once

#include <array>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

using Triangle = std::array<Vec3, 3>;

constexpr double kLargestMesh = 25000;  ///< m², which makes ten million points

double areaOf(const std::vector<Triangle>& triangles);

/// The points of a 5 cm lattice that are nearest to the triangles, which leave no gap in them.
std::vector<Vec3> sampleSurface(const std::vector<Triangle>& triangles);

}  // namespace raptor
