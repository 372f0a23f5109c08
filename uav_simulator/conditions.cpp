#include "raptor/uav_simulator/conditions.h"

#include <array>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

/// A RealSense D435 on a textured scene.
void ordinaryStereo(SimulatorSettings& settings) {
  SimulatedCameraSettings& camera = settings.camera;
  camera.holes = 0.05;
  camera.correlated_noise = true;
  camera.delay = 0.067;
  camera.faults.blotches = 0.15;
  camera.faults.flying_pixels = 0.4;
  camera.faults.speckle = 2;
  camera.faults.thin_things_vanish = true;
}

/// The same in an office with bare walls, at its worst.
void poorStereo(SimulatorSettings& settings) {
  ordinaryStereo(settings);
  settings.camera.noise = 0.006;
  settings.camera.faults.blotches = 0.32;
  settings.camera.faults.flicker = 0.4;
}

void ghosts(SimulatorSettings& settings) { settings.camera.faults.ghosts = 0.002; }

/// The worst of eight public runs of visual odometry, with a fair calibration.
void visualOdometry(SimulatorSettings& settings) {
  settings.estimator.drift = 0.018;
  settings.estimator.jitter = 0.01;
  settings.camera.stamp_error = 0.01;
  settings.camera.mount_error = 0.016;
}

/// The estimate of PX4 1.14.3 with the stock IMU of its SIH simulator, and an RTK-grade fix.
void wanderingFilter(SimulatorSettings& settings) { settings.estimator.wander = 0.06; }

/// A stiff controller that is not told the jerk, on an airframe with real drag.
void tunedVehicle(SimulatorSettings& settings) {
  settings.drag = 0.35;
  settings.feeds_jerk = false;
}

void stockAutopilot(SimulatorSettings& settings, const char* name) {
  settings.drag = 0.35;
  settings.controller = name;
}

void windy(SimulatorSettings& settings) {
  settings.wind = 4;
  settings.gust = 1;
}

struct NamedConditions {
  const char* name;
  void (*apply)(SimulatorSettings&);
};

constexpr std::array<NamedConditions, 11> kConditions{
    {{"clean", [](SimulatorSettings& /*settings*/) {}},
     {"stereo", ordinaryStereo},
     {"bare", poorStereo},
     {"ghosts", ghosts},
     {"vio", visualOdometry},
     {"ekf", wanderingFilter},
     {"tuned", tunedVehicle},
     {"px4", [](SimulatorSettings& settings) { stockAutopilot(settings, "px4"); }},
     {"px4ctrl", [](SimulatorSettings& settings) { stockAutopilot(settings, "px4ctrl"); }},
     {"ardupilot", [](SimulatorSettings& settings) { stockAutopilot(settings, "ardupilot"); }},
     {"windy", windy}}};

}  // namespace

std::string conditionNames() {
  std::string names;
  for (const NamedConditions& conditions : kConditions)
    names.append(names.empty() ? "" : ", ").append(conditions.name);
  return names;
}

void applyConditions(const std::string& name, SimulatorSettings& settings) {
  for (const NamedConditions& conditions : kConditions) {
    if (name == conditions.name) return conditions.apply(settings);
  }
  throw InputError("the conditions " + quote(name) + " are none of " + conditionNames());
}

}  // namespace raptor
