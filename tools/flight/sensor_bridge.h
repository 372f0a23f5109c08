#pragma once

#include <deque>
#include <functional>
#include <variant>

#include "raptor/plan_env/map/frame_placer.h"
#include "raptor/tools/flight/scenario.h"
#include "raptor/uav_simulator/simulated_rig.h"

namespace raptor {

/// What the drivers, tf and the ROS node are to the sensors in lock-step: it sends each frame late, under the
/// name of its sensor, and has the same FramePlacer put it on the vehicle.
class SensorBridge {
 public:
  /// Or why a frame was dropped.
  using Message = std::variant<DepthFrame, CloudFrame, std::string>;

  explicit SensorBridge(const Scenario& scenario);
  SensorBridge(const SensorBridge&) = delete;
  SensorBridge& operator=(const SensorBridge&) = delete;

  /// Call it at the cameras' rate. `clock` is that of the vehicle's computer.
  void sense(Renderer& renderer, double time, double clock, const Pose& body);
  /// Takes the airframe's odometry through the estimator's own axes, and back.
  Odometry pass(Odometry odometry);
  /// The next that has arrived by `time`.
  std::optional<Message> receive(double time);

  /// Sees each image of the first camera as it is taken.
  std::function<void(const DepthFrame&)> on_image;

 private:
  std::optional<FramePlacer::Transform> lookUp(const std::string& frame) const;

  const Scenario& scenario_;
  SimulatedRig rig_;
  FramePlacer placer_;
  int frames_ = 0;
  double image_time_ = -kInfinity;
  std::deque<std::pair<double, DepthFrame>> images_;  ///< these and the next with the times of their arrival
  std::deque<std::pair<double, CloudFrame>> clouds_;
};

}  // namespace raptor
