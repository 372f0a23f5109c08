#pragma once

#include "raptor/common/setting_table.h"
#include "raptor/uav_simulator/geometric_controller.h"
#include "raptor/uav_simulator/simulated_sensors.h"

namespace raptor {

struct SimulatorSettings {
  SimulatedCameraSettings camera;
  std::string sensor = "depth";
  int lidar_points = 20000;

  /// The keys that start with "sim.".
  std::vector<SettingField> table();
  bool hasCamera() const { return sensor != "lidar"; }
  bool hasLidar() const { return sensor != "depth"; }
};

/// The linear twist as an estimator reports it whose `twist_frame` is "world", "body" or "none".
Vec3 reportedTwist(const RigidState& state, const std::string& twist_frame);

/// The vehicle under its controller. It starts in a hover.
class SimulatedVehicle {
 public:
  SimulatedVehicle(const Vec3& start, double yaw);

  /// Tracks `command`, which is `age` seconds old, for `duration`.
  void fly(const Command& command, double age, double duration);

  RigidState state() const { return quadrotor_.state(); }
  void place(const RigidState& state) { quadrotor_.place(state); }

 private:
  Airframe airframe_;
  Quadrotor quadrotor_;
};

}  // namespace raptor
