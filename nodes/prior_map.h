#pragma once

#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// The points of a PCD or PLY file. The program `read_cloud`, beside this one, reads them, so that no onboard
/// node carries PCL. Throws InputError.
std::vector<Vec3> readPriorMap(const std::string& path);

}  // namespace raptor
