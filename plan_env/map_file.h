#pragma once

#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

/// Writes points as a binary PCD. This needs no PCL, which the onboard processes do not carry. Throws
/// InputError.
void writePcd(const std::string& path, const std::vector<Vec3>& points);

}  // namespace raptor
