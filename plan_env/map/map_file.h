#pragma once

#include <string>
#include <vector>

#include "raptor/plan_env/map/mapper.h"

namespace raptor {

/// Writes points as a binary PCD. This needs no PCL, which the onboard processes do not carry. Throws
/// InputError.
void writePcd(const std::string& path, const std::vector<Vec3>& points);

/// Writes the map. If the file that is there holds anything that the map does not account for, that file is
/// kept under a numbered name, and a warning that says so is returned. Throws InputError.
std::optional<std::string> saveMap(const std::string& path, const Mapper& mapper);

}  // namespace raptor
