#pragma once

#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

bool isCloudFile(const std::string& path);

/// The finite points of a PCD, PLY or OctoMap .bt file, of which there must be some; for a mesh, points all
/// over its faces too. Throws InputError.
std::vector<Vec3> readCloud(const std::string& path);

}  // namespace raptor
