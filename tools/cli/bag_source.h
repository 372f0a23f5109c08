// Bags, for the commands that read them. In a build without ROS, reading one throws InputError.
#pragma once

#include "raptor/plan_env/map/fused_map.h"
#include "raptor/ros_io/bag_player.h"
#include "raptor/tools/check/recording.h"
#include "raptor/tools/cli/arguments.h"

namespace raptor {

/// `own`, and the flags that choose topics and settings.
std::vector<Flag> withBagFlags(std::vector<Flag> own);
BagChoices bagChoicesOf(const Arguments& arguments);
/// `settings` after --config and --set.
Settings bagSettingsOf(const Arguments& arguments, Settings settings = {});

/// Throws InputError for a bag that gives no frame at all.
FusedMap fuseBags(const Words& paths, const Settings& settings, const BagChoices& choices);

/// Shows a progress bar.
Recording surveyBags(const Words& paths, const Settings& settings, const BagChoices& choices);

}  // namespace raptor
