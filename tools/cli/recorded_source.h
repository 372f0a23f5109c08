// Bags and flight logs, for the commands that read them. In a build without ROS, a bag throws InputError.
#pragma once

#include "raptor/plan_env/map/fused_map.h"
#include "raptor/ros_io/bag_player.h"
#include "raptor/tools/check/recording.h"
#include "raptor/tools/cli/arguments.h"

namespace raptor {

/// `own`, and the flags that choose topics and settings.
std::vector<Flag> withBagFlags(std::vector<Flag> own);
BagChoices bagChoicesOf(const Arguments& arguments);
/// Those that a log was flown with; for any other input, the defaults.
Settings recordedSettings(const std::string& path);

/// Throws InputError for a recording that gives no frame at all.
FusedMap fuseRecorded(const Words& paths, const Settings& settings, const BagChoices& choices);

/// Shows a progress bar.
Recording surveyRecorded(const Words& paths, const Settings& settings, const BagChoices& choices);

}  // namespace raptor
