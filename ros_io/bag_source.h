#pragma once

#include "raptor/plan_env/fused_map.h"

namespace raptor {

struct BagChoices {
  /// Each is empty to have it found.
  std::string depth_topic;
  std::string camera_info_topic;
  std::string cloud_topic;
  std::string odom_topic;
  std::optional<Pose> fixed_pose;  ///< of the body, in place of odometry
};

/// Throws InputError for a bag that gives no frame at all. Defined only in a build with ROS.
FusedMap fuseBag(const std::string& path, const Settings& settings, const BagChoices& choices);

}  // namespace raptor
