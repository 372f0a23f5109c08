#pragma once

#include <QDoubleSpinBox>
#include <QGridLayout>
#include <QPushButton>

#include "raptor/rviz/mission_file.h"
#include "raptor/rviz/vehicle_link.h"

namespace raptor {

/// The panel's buttons. None opens a window that blocks, so Stop can always be pressed.
class Controls : public QWidget {
 public:
  using Tell = std::function<void(const VehicleLink::Answer&)>;

  /// `tell` is given what becomes of each press.
  Controls(VehicleLink& link, MissionFile& mission, Tell tell);

  /// Call it often.
  void refresh();

 private:
  QPushButton* addButton(const QString& label, int row, int column, int columns = 1);
  std::function<void()> service(const std::string& name, const std::string& label);
  /// For what sets a vehicle going: the first press asks, and a second within a few seconds does it.
  void confirmThen(QPushButton* button, const std::function<void()>& act);
  void addSpeedLimit(int row);
  void chooseMission();

  VehicleLink& link_;
  MissionFile& mission_;
  Tell tell_;
  QString folder_;  ///< of missions: at first, where roslaunch was started
  QGridLayout* grid_;
  QDoubleSpinBox* speed_ = nullptr;
  QPushButton* start_ = nullptr;
  /// These are off while there is no contact, or a press could take effect long after.
  std::vector<QPushButton*> starters_;
  std::optional<double> shown_limit_;
};

}  // namespace raptor
