#pragma once

#include <geometry_msgs/TransformStamped.h>

#include <atomic>
#include <mutex>
#include <thread>

#include "raptor/nodes/node_setup.h"
#include "raptor/uav_simulator/simulated_rig.h"

namespace raptor {

inline std::string bodyFrame() { return NodeSetup::ownName("base_link"); }

geometry_msgs::TransformStamped linkOf(const std_msgs::Header& header, const std::string& child,
                                       const Pose& pose);

/// The simulated sensors, on the topics that the onboard nodes use. Rendering has its own thread, so that it
/// does not hold up the odometry.
class SensorOutputs {
 public:
  struct Viewpoint {
    ros::Time stamp;
    double flight_time = 0;   ///< by which faults are timed
    double walking_time = 0;  ///< by which walkers move
    Pose body;                ///< the true one
  };

  SensorOutputs(NodeSetup& setup, const World& world, SimulatorSettings simulator, uint64_t seed);
  ~SensorOutputs();
  SensorOutputs(const SensorOutputs&) = delete;
  SensorOutputs& operator=(const SensorOutputs&) = delete;

  /// The next frames are taken from there.
  void moveTo(const Viewpoint& viewpoint);
  /// The first camera's newest image, once.
  std::optional<DepthFrame> takeImage();

 private:
  std::string frameOf(int sensor) const;
  void run();
  void publishImage(const DepthFrame& frame) const;
  void publishCloud(const CloudFrame& cloud) const;

  const Settings settings_;
  const World& world_;
  const SimulatorSettings simulator_;
  const uint64_t seed_;
  ros::Publisher mounts_;
  std::array<ros::Publisher, kSensorCount> frames_;
  std::array<ros::Publisher, kCameraCount> infos_;
  std::mutex mutex_;
  Viewpoint viewpoint_;  ///< this and the next under the mutex
  std::optional<DepthFrame> image_;
  std::atomic<bool> is_ending_ = false;
  std::thread thread_;
};

}  // namespace raptor
