#pragma once

#include <optional>
#include <string>

namespace raptor {

/// A PCD or PLY file that is text, as plain ASCII with LF line ends; nothing if it is binary. PCL reads a
/// faulty row as zeros, and passes over extra ones, so this throws InputError for those, with the line. It
/// does so too for a header that does not end, or that asks for too much memory.
std::optional<std::string> checkedCloudText(const std::string& path, bool is_ply);

}  // namespace raptor
