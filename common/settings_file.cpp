#include "raptor/common/settings_file.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "raptor/common/input_error.h"
#include "raptor/common/rig_settings.h"
#include "raptor/common/text.h"
#include "raptor/common/yaml_documents.h"

namespace raptor {
namespace {

struct Entry {
  std::string key;
  std::string value;
  std::string place;  ///< "file:line: "
};

/// A list of pairs as "x,y/x,y..."; nothing for any other value.
std::optional<std::string> pairsAsText(const YAML::Node& value) {
  if (!value.IsSequence()) return std::nullopt;
  std::string text;
  for (const YAML::Node& pair : value) {
    if (!pair.IsSequence() || pair.size() != 2) return std::nullopt;
    text += (text.empty() ? "" : "/") + pair[0].Scalar() + "," + pair[1].Scalar();
  }
  return text;
}

std::vector<Entry> readEntries(const std::string& path) {
  std::vector<Entry> entries;
  std::set<std::string> seen;
  const auto add = [&](const std::string& key, const YAML::Node& name, const YAML::Node& value) {
    const std::string place = path + ":" + std::to_string(name.Mark().line + 1) + ": ";
    const auto pairs = key == "limits.fence" ? pairsAsText(value) : std::nullopt;
    if (!value.IsScalar() && !pairs) throw InputError(place + quote(key) + " needs one value");
    if (!seen.insert(key).second) throw InputError(place + quote(key) + " is set twice");
    entries.push_back({key, pairs ? *pairs : value.Scalar(), place});
  };
  bool has_map = false;
  for (const YAML::Node& document : parseDocuments(readText(path), path)) {
    if (document.IsNull()) continue;
    has_map = document.IsMap();
    if (!has_map) break;
    for (const auto& group : document) {
      if (!group.second.IsMap()) {
        add(group.first.Scalar(), group.first, group.second);
        continue;
      }
      for (const auto& entry : group.second)
        add(group.first.Scalar() + "." + entry.first.Scalar(), entry.first, entry.second);
    }
  }
  if (!has_map) throw InputError(path + ": expected lines of the form 'key: value'");
  return entries;
}

/// Takes out the line that makes the file a preset, and returns its kind; empty for any other file.
std::string takeKind(std::vector<Entry>& entries) {
  const auto entry =
      std::find_if(entries.begin(), entries.end(), [](const Entry& e) { return e.key == "preset"; });
  if (entry == entries.end()) return "";
  std::string kind = entry->value;
  if (kind != "sensor" && kind != "odometry" && kind != "autopilot" && kind != "place")
    throw InputError(entry->place + "preset is " + quote(kind) +
                     "; allowed: sensor, odometry, autopilot, place");
  entries.erase(entry);
  return kind;
}

/// Each preset asks for the margin that its own part needs, so the widest stands.
void applyPreset(const std::string& kind, const Entry& entry, Settings& settings) {
  const auto measures = [](const std::string& part) { return part == "sensor" || part == "odometry"; };
  const std::string earlier = settings.from_presets[entry.key];
  const double margin = settings.vehicle.tracking_margin;
  const bool is_margin = entry.key == "vehicle.tracking_margin";
  if (measures(earlier) && !measures(kind) && !is_margin) return;
  settings.set(entry.key, entry.value);
  if (is_margin && !earlier.empty())
    settings.vehicle.tracking_margin = std::max(settings.vehicle.tracking_margin, margin);
  settings.from_presets[entry.key] = kind;
}

}  // namespace

std::string presetPath(const std::string& name, const std::string& folder) {
  std::set<std::string> presets;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() != ".yaml") continue;
    if (entry.path().stem() == name) return entry.path();
    presets.insert(entry.path().stem());
  }
  std::string list;
  for (const std::string& preset : presets) list += (list.empty() ? "" : ", ") + preset;
  throw InputError("there is no preset " + quote(name) +
                   (list.empty() ? ", nor any other in " + folder : "; the presets are " + list));
}

void loadSettings(const std::string& path, Settings& settings, const OtherSettings& other) {
  std::vector<Entry> entries = readEntries(path);
  const std::string kind = takeKind(entries);
  Settings loaded = settings;
  if (kind == "autopilot" && loaded.from_presets.erase("ros.command_topic") > 0)
    loaded.ros.command_topic = RosSettings().command_topic;  // it was another autopilot's
  for (const Entry& entry : entries) {
    try {
      if (other && other(entry.key, entry.value)) continue;
      kind.empty() ? loaded.set(entry.key, entry.value) : applyPreset(kind, entry, loaded);
    } catch (const InputError& error) {
      throw InputError(entry.place + error.what());
    }
    for (int camera = 0; camera < kCameraCount; ++camera) {
      if (entry.key == groupOf(camera) + ".mask" && entry.value != kNoFile)
        cameraSettings(loaded, camera).mask = std::filesystem::absolute(path).parent_path() / entry.value;
    }
  }
  settings = loaded;
}

void Settings::load(const std::string& path) { loadSettings(path, *this, nullptr); }

}  // namespace raptor
