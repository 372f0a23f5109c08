#pragma once

#include "raptor/nodes/node_setup.h"
#include "raptor/nodes/site_markers.h"

namespace raptor {

/// What an operator's RViz needs beside the map and the status: the markers, the pose, and the health of each
/// input. Each is made only while somebody subscribes.
class OperatorOutputs {
 public:
  explicit OperatorOutputs(NodeSetup& setup);

  /// Call it often; it does little most times.
  void publish(const Mission& mission, const MissionProgress& progress, const std::string& frame);

 private:
  ros::Publisher markers_;
  ros::Publisher site_markers_;
  ros::Publisher poses_;
  ros::Publisher health_;
  SiteMarkers site_;
  Every fast_period_{0.05};
  Every slow_period_{0.5};
};

}  // namespace raptor
