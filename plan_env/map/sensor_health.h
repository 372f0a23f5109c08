#pragma once

#include <optional>
#include <string>

#include "raptor/common/rig_settings.h"
#include "raptor/plan_env/map/input_fault.h"
#include "raptor/plan_env/map/rig.h"

namespace raptor {

/// Which sensors of the rig work, by the stamps of their frames.
class SensorHealth {
 public:
  explicit SensorHealth(const Settings& settings);

  /// A frame has come. Returns whether it is due, `map.period` after the last one that was taken.
  bool receive(int sensor, double stamp);
  /// It has been taken, and fused unless it had a `fault`.
  void take(double stamp, FieldOfView view, std::optional<InputFault> fault);

  /// Of the sensors that worked when the last frame was fused; nothing before the first.
  const std::optional<Rig>& rig() const { return rig_; }
  /// The stamp of the newest frame that was fused: of any sensor, and of one.
  double fusedStamp() const;
  double fusedStamp(int sensor) const { return sensors_.at(sensor).fused_stamp; }

  /// Why nothing can be flown on, if that is so. `dropped` is why a message was last dropped, or empty.
  std::optional<InputFault> whatIsMissing(double now, const std::string& dropped) const;
  bool isExpected(int sensor) const { return sensors_.at(sensor).is_expected; }
  /// Seconds between its fused frames.
  double period(int sensor) const { return sensors_.at(sensor).view.period; }
  /// Why that sensor does not work, if it does not. `dropped` is as above.
  std::optional<std::string> failure(int sensor, double now, const std::string& dropped) const;
  /// Names each sensor that has failed while another works. Empty if there is none.
  std::string failures(double now) const;

 private:
  struct Sensor {
    double timeout = 0;
    bool is_expected = false;  ///< it is switched on, or has sent something
    double received_stamp = -kInfinity;
    double taken_stamp = -kInfinity;
    double fused_stamp = -kInfinity;
    std::optional<InputFault> fault;  ///< of the last frame that was taken
    FieldOfView view;

    bool works(double now) const { return now - fused_stamp <= timeout; }
    bool sendsFaults(double now) const { return fault && now - received_stamp <= timeout; }
  };

  bool anyWorks(double now) const;
  std::string whySilent(const Sensor& sensor, const std::string& dropped) const;

  double period_;
  std::array<Sensor, kSensorCount> sensors_;
  std::optional<Rig> rig_;
};

}  // namespace raptor
