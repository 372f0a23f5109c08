// Which topics of a recording are whose.
#pragma once

#include <rosbag/bag.h>

#include "raptor/common/rig_settings.h"
#include "raptor/ros_io/bag_player.h"

namespace raptor {

/// As the bag spells them. Each is empty if it is not played.
struct BagTopics {
  std::array<std::string, kSensorCount> frames;
  std::array<std::string, kCameraCount> infos;
  std::string odometry;
};

/// Throws InputError if one is missing, or if there are several to choose from.
BagTopics findTopics(const std::vector<const rosbag::Bag*>& bags, const BagChoices& choices,
                     const Settings& settings);

}  // namespace raptor
