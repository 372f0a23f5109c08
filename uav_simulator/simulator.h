#pragma once

#include <optional>

#include "raptor/common/rig_settings.h"
#include "raptor/common/setting_table.h"
#include "raptor/uav_simulator/cascade.h"
#include "raptor/uav_simulator/estimator.h"
#include "raptor/uav_simulator/geometric_controller.h"
#include "raptor/uav_simulator/simulated_autopilot.h"
#include "raptor/uav_simulator/simulated_camera.h"
#include "raptor/uav_simulator/simulated_lidar.h"

namespace raptor {

struct SimulatorSettings {
  SimulatedCameraSettings camera;
  std::string sensor = "depth";
  SimulatedLidarSettings lidar;
  EstimatorSettings estimator;
  double drag = Airframe().drag;
  bool feeds_jerk = true;
  std::string controller = "geometric";
  double wind = 0;
  double gust = 0;
  double filter_jerk = 5;
  double timeout = -1;
  double fault_for = 3;
  double unplug_at = -1;
  std::string unplug = "sensor";

  /// The keys that start with "sim.".
  std::vector<SettingField> table();
  /// How long the autopilot goes on with an old setpoint.
  double setpointTimeout() const;
  bool hasCamera() const { return sensor != "lidar"; }
  bool hasLidar() const { return sensor != "depth"; }
  /// These take the number of a sensor in the rig, and a time that counts from the goal.
  bool carries(const Settings& settings, int number) const;
  bool isUnplugged(int number, double time) const {
    return unplug_at >= 0 && time >= unplug_at && unplug == groupOf(number);
  }
  bool lidarDropsOut(double time) const {
    return lidar.dropout_at >= 0 && time >= lidar.dropout_at && time < lidar.dropout_at + fault_for;
  }
};

/// The linear twist as an estimator reports it whose `twist_frame` is "world", "body" or "none".
Vec3 reportedTwist(const RigidState& state, const std::string& twist_frame);

/// The vehicle under its autopilot, which flies on the estimate. It starts in a hover.
class SimulatedVehicle {
 public:
  /// Of the body's centre over the ground on which it stands, in metres.
  static constexpr double kRestHeight = 0.1;
  static constexpr double kLocaliserPeriod = 0.2;  ///< s

  SimulatedVehicle(const Vec3& start, double yaw, const SimulatorSettings& settings = {}, uint64_t seed = 1);

  /// Flies for `duration`. `time` counts from the goal.
  void fly(double duration, double time = 0);
  /// Stands on the world's ground from now on, if it has sunk onto it.
  void meetGround(const World& world);

  SimulatedAutopilot& autopilot() { return autopilot_; }
  const SimulatedAutopilot& autopilot() const { return autopilot_; }
  RigidState state() const { return cascade_ ? cascade_->state() : quadrotor_.state(); }
  RigidState estimate() const { return estimator_.estimate(state()); }
  const Estimator& estimator() const { return estimator_; }
  Pose localise() { return estimator_.localise(state().pose.position); }
  void place(const RigidState& state) { cascade_ ? cascade_->place(state) : quadrotor_.place(state); }

 private:
  Vec3 blow(double duration);

  SimulatorSettings settings_;
  Airframe airframe_;
  Quadrotor quadrotor_;
  std::optional<Cascade> cascade_;  ///< in place of the quadrotor and its geometric controller
  Estimator estimator_;
  SimulatedAutopilot autopilot_;
  Random random_;
  Vec3 gust_ = Vec3::Zero();  ///< of unit variance
};

}  // namespace raptor
