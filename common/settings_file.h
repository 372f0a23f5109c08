#pragma once

#include <functional>
#include <string>

#include "raptor/common/settings.h"

namespace raptor {

inline bool isSimulatorKey(const std::string& key) { return key.rfind("sim.", 0) == 0; }

/// Takes a key that is not the planner's, or returns false. It may throw InputError.
using OtherSettings = std::function<bool(const std::string& key, const std::string& value)>;

/// Whether `name` is a bare word, which stands for a preset, and not for a file.
inline bool isPresetName(const std::string& name) { return name.find_first_of("/.") == std::string::npos; }

/// The file of that preset in `folder`. Throws InputError, which lists the presets, if there is none.
std::string presetPath(const std::string& name, const std::string& folder);

/// Settings::load(), for a file that may hold other keys too.
void loadSettings(const std::string& path, Settings& settings, const OtherSettings& other);

}  // namespace raptor
