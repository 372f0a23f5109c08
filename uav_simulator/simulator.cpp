#include "raptor/uav_simulator/simulator.h"

namespace raptor {

std::vector<SettingField> SimulatorSettings::table() {
  return {
      {"sim.sensor", &sensor, 0, 0, "depth|lidar|both",
       "What the vehicle carries: a camera at 30 Hz, a lidar at 10 Hz"},
      {"sim.width", &camera.width, 32, 4096, "pixels", "Width of the depth image"},
      {"sim.height", &camera.height, 32, 4096, "pixels", "Its height, which spans 64 degrees"},
      {"sim.min_range", &camera.min_range, 0, 2, "m", "The camera reads 0 nearer than this"},
      {"sim.max_range", &camera.max_range, 1, 60, "m", "And farther than this"},
      {"sim.noise", &camera.noise, 0, 0.05, "1/m", "One standard deviation is this times depth squared"},
      {"sim.holes", &camera.holes, 0, 1, "",
       "Share of pixels lost; above 0, the left stereo band is lost too"},
      {"sim.lidar_points", &lidar_points, 100, 1000000, "", "Rays a sweep"},
  };
}

Vec3 reportedTwist(const RigidState& state, const std::string& twist_frame) {
  if (twist_frame == "body") return state.pose.rotation.transpose() * state.velocity;
  return twist_frame == "world" ? state.velocity : Vec3::Zero();
}

SimulatedVehicle::SimulatedVehicle(const Vec3& start, double yaw)
    : quadrotor_(airframe_, {{rotationFromAngles(0, 0, yaw), start}}) {}

void SimulatedVehicle::fly(const Command& command, double age, double duration) {
  constexpr double kLongestStep = 0.0025;  // s
  constexpr double kExtrapolated = 0.02;   // s, that a command is carried forward until the next comes
  const int steps = static_cast<int>(std::ceil(duration / kLongestStep - 1e-6));
  for (int i = 0; i < steps; ++i) {
    Command now = command;
    now.position += command.velocity * std::min(age + duration * i / steps, kExtrapolated);
    quadrotor_.step(geometricControl(airframe_, quadrotor_.state(), now), duration / steps);
  }
}

}  // namespace raptor
