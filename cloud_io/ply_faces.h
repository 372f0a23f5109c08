#pragma once

#include <optional>
#include <string>
#include <vector>

namespace raptor {

/// Each face of a PLY file, as the indices of its corners. PCL's own reader passes over a list in silence
/// unless it has one of a few types. Nothing if the file is damaged, or has faces with no such list.
std::optional<std::vector<std::vector<size_t>>> readPlyFaces(const std::string& path);

/// The file's bytes with each list's count unsigned, as PCL needs it. Nothing if they are so already.
std::optional<std::string> withUnsignedCounts(const std::string& path);

}  // namespace raptor
