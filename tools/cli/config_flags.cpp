#include "raptor/tools/cli/config_flags.h"

#include <filesystem>
#include <sstream>

#include "raptor/common/settings_file.h"

namespace raptor {
namespace {

/// The build has the same layout as an installation.
std::string presetFolder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "share/raptor/config";
}

}  // namespace

std::vector<Flag> withConfigFlags(std::vector<Flag> own) {
  own.push_back({"config", "F...", "a YAML file of settings, or a preset such as d435; later ones win"});
  own.push_back({"set", "key=value...", "one setting; 'raptor settings' lists them"});
  return own;
}

Words configFiles(const std::string& value) {
  const auto is_file = [](const std::string& path) {
    std::error_code error;
    return std::filesystem::is_regular_file(path, error);
  };
  if (value.empty() || is_file(value)) return {value};
  Words files;
  std::istringstream names(value);
  for (std::string name; std::getline(names, name, ',');)
    files.push_back(isPresetName(name) && !is_file(name) ? presetPath(name, presetFolder()) : name);
  return files;
}

Words configFiles(const Arguments& arguments) {
  Words files;
  for (const std::string& value : arguments.all("config")) {
    for (std::string& file : configFiles(value)) files.push_back(std::move(file));
  }
  return files;
}

Settings configured(Settings settings, const Arguments& arguments) {
  for (const std::string& file : configFiles(arguments)) settings.load(file);
  for (const auto& [key, value] : arguments.assignments("set")) settings.set(key, value);
  settings.validate();
  return settings;
}

}  // namespace raptor
