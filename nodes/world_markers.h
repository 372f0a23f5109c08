#pragma once

#include "raptor/nodes/node_setup.h"
#include "raptor/uav_simulator/world.h"

namespace raptor {

/// The true world, for RViz.
class WorldMarkers {
 public:
  WorldMarkers(NodeSetup& setup, const World& world, const std::string& frame);

  /// Call it often. The world is cut off a little above the vehicle's `height`. Walkers move by `time`.
  void publish(double height, double time);

 private:
  const World& world_;
  std_msgs::Header header_;
  ros::Publisher still_;
  ros::Publisher walkers_;
  double drawn_for_ = kInfinity;  ///< the height
  Every period_{0.05};
};

}  // namespace raptor
