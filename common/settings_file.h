#pragma once

#include <functional>
#include <string>

#include "raptor/common/settings.h"

namespace raptor {

inline bool isSimulatorKey(const std::string& key) { return key.rfind("sim.", 0) == 0; }

/// Takes a key that is not the planner's, or returns false. It may throw InputError.
using OtherSettings = std::function<bool(const std::string& key, const std::string& value)>;

/// Settings::load(), for a file that may hold other keys too.
void loadSettings(const std::string& path, Settings& settings, const OtherSettings& other);

}  // namespace raptor
