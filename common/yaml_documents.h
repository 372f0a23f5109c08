#pragma once

#include <yaml-cpp/yaml.h>

#include <string>
#include <vector>

namespace raptor {

/// Throws InputError, which gives `name` and the line.
std::vector<YAML::Node> parseDocuments(const std::string& text, const std::string& name);

}  // namespace raptor
