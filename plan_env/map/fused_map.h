#pragma once

#include <map>

#include "raptor/plan_env/map/world_map.h"

namespace raptor {

/// The map of a whole recording.
struct FusedMap {
  WorldMap map;
  int frames = 0;
  std::map<std::string, int> dropped;  ///< how many messages, for each fault

  template <class Frame>
  void add(const Frame& frame, const Pose& body) {
    ++(map.fuse(frame, body) ? frames : dropped[map.faultOf(map.viewOf(frame).sensor)->reason]);
  }
};

}  // namespace raptor
