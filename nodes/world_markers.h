#pragma once

#include <visualization_msgs/MarkerArray.h>

#include "raptor/uav_simulator/world.h"

namespace raptor {

// The true world, for RViz.

visualization_msgs::MarkerArray drawWorld(const World& world, const std_msgs::Header& header);
visualization_msgs::MarkerArray drawWalkers(const World& world, double time, const std_msgs::Header& header);

}  // namespace raptor
