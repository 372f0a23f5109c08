// What `raptor map` can fuse. Each throws InputError for input that gives no frame at all.
#pragma once

#include <functional>
#include <map>

#include "raptor/plan_env/world_map.h"

namespace raptor {

struct FusedMap {
  WorldMap map;
  int frames = 0;
  std::map<std::string, int> dropped;  ///< how many messages, for each fault

  template <class Frame>
  void add(const Frame& frame, const Pose& body) {
    ++(map.fuse(frame, body) ? frames : dropped["the camera was blind"]);
  }
};

/// A folder with intrinsics.txt, poses.txt and the PNG files that it names; see docs/formats.md. `take` gets
/// each frame, and the pose of its optical axes in the world.
void readFolder(const std::string& path, const std::function<void(DepthFrame, const Pose&)>& take);
FusedMap fuseFolder(const std::string& path, const Settings& settings);

struct BagChoices {
  /// Each is empty to have it found.
  std::string depth_topic;
  std::string camera_info_topic;
  std::string cloud_topic;
  std::string odom_topic;
  std::optional<Pose> fixed_pose;  ///< of the body, in place of odometry
};

/// Defined only in a build with ROS.
FusedMap fuseBag(const std::string& path, const Settings& settings, const BagChoices& choices);

}  // namespace raptor
