// What RViz draws. Each part has a namespace of its own, so that it can be switched off there.
#pragma once

#include <visualization_msgs/MarkerArray.h>

#include "raptor/plan_manage/mission/mission.h"

namespace raptor {

/// The roadmap, the candidates, the committed trajectory and its brake, the frontier point, the sensor's
/// view, the vehicle, the goal and the status.
visualization_msgs::MarkerArray drawMission(const Mission& mission, const std_msgs::Header& header,
                                            double body_radius);

}  // namespace raptor
