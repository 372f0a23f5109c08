#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

struct BagChoices {
  /// Each is empty to have it found.
  std::string depth_topic;
  std::string camera_info_topic;
  std::string cloud_topic;
  std::string odom_topic;
  std::optional<Pose> fixed_pose;  ///< of the body, in place of odometry
};

/// Each input comes with the time at which it was recorded.
struct BagListener {
  std::function<void(const Odometry&, double recorded)> odometry;
  std::function<void(DepthFrame, double recorded)> depth;
  std::function<void(CloudFrame, double recorded)> cloud;
  std::function<void(const std::string&)>
      fault;  ///< of a frame that cannot be read, or that a listener throws
  std::function<void(size_t messages)> advance;  ///< after each message, with the number of all
};

/// Gives the inputs of a bag, or of the parts of a split one, to the listener in their order. Throws
/// InputError, which names the file, for a bag that is damaged or lacks a topic. Defined only in a build with
/// ROS.
void playBags(const std::vector<std::string>& paths, const Settings& settings, const BagChoices& choices,
              const BagListener& listener);

}  // namespace raptor
