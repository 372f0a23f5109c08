#pragma once

#include "raptor/nodes/sketch.h"
#include "raptor/plan_manage/mission/mission.h"

namespace raptor {

/// Draws what changes slowly: the fence, the zones, the waypoints and the trail.
class SiteMarkers {
 public:
  /// Call it often, whether anybody looks or not, so that the trail is whole.
  void follow(const Mapper& mapper);
  visualization_msgs::MarkerArray draw(const Mission& mission, const MissionProgress& progress,
                                       const std_msgs::Header& header);

 private:
  void drawWaypoints(const Mission& mission, const MissionProgress& progress, Sketch& sketch);

  Path trail_;  ///< in the site's frame, or without one in the steady frame
  int restarts_ = 0;
  size_t most_numbers_ = 0;  ///< of waypoints, that have been drawn
};

}  // namespace raptor
