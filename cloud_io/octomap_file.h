#pragma once

#include <optional>
#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// Points in the occupied voxels of an OctoMap's .bt file, at most 0.1 m apart. Of a solid block, only the
/// shell is given. Nothing if the file is damaged, or would give over 50 million.
std::optional<std::vector<Vec3>> readOctoMap(const std::string& path);

}  // namespace raptor
