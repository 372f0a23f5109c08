#pragma once

#include <QLabel>

#include "raptor/common/mission_plan.h"
#include "raptor/rviz/vehicle_link.h"

namespace raptor {

/// The panel's texts: the state and its reason, the goal, each input's health, and the mission.
class StatusView : public QWidget {
 public:
  StatusView();

  /// `loaded` is the mission that the operator could start.
  void refresh(const VehicleLink& link, const std::optional<MissionPlan>& loaded);
  void tell(const VehicleLink::Answer& answer);

 private:
  QLabel* state_;
  QLabel* answer_;
  QLabel* details_;
};

}  // namespace raptor
