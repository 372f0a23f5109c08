#pragma once

#include "raptor/ros_io/bag_player.h"

namespace raptor {

/// As playBags(), for a flight log. An input counts as recorded at the update that followed it.
void playLog(const std::string& path, const Settings& settings, const BagListener& listener);

}  // namespace raptor
