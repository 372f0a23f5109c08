#pragma once

#include <rviz/panel.h>

#include "raptor/rviz/mission_file.h"
#include "raptor/rviz/vehicle_link.h"

namespace raptor {

/// The controls, over the status, of the vehicle in RViz's own namespace.
class OperatorPanel : public rviz::Panel {
 public:
  OperatorPanel();

 private:
  VehicleLink link_;
  MissionFile mission_;
};

}  // namespace raptor
