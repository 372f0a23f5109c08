#include "raptor/tools/flight/autopilot_bridge.h"

#include "raptor/vehicle/steady_frame.h"

namespace raptor {
namespace {

bool isDue(double& last, double time, double period) {
  if (time < last + period - 1e-9) return false;
  last = time;
  return true;
}

}  // namespace

AutopilotBridge::AutopilotBridge(const Scenario& scenario, FlightServer& server, SimulatedVehicle& vehicle)
    : scenario_(scenario),
      profile_(AutopilotProfile::of(scenario.settings)),
      server_(server),
      vehicle_(vehicle) {
  if (profile_.has_own_frame) frame_ = {rotationFromAngles(0, 0, 2), {5, -3, 0.5}};
  const SimulatorSettings& simulator = scenario.simulator;
  if (!profile_.uses_mavros) return;
  if (simulator.controller == "ardupilot")
    server.setParameters(
        {{"PSC_JERK_XY", simulator.filter_jerk}, {"GUID_TIMEOUT", simulator.setpointTimeout()}});
  if (simulator.controller == "px4") server.setParameters({{"COM_OF_LOSS_T", simulator.setpointTimeout()}});
}

void AutopilotBridge::exchange(double time, double clock) {
  const SimulatedAutopilot& autopilot = vehicle_.autopilot();
  if (const auto call = server_.takeCall()) answer(*call);
  if (isDue(landed_time_, time, 0.2)) server_.setLanded(autopilot.isLanded(), clock);
  if (profile_.reports_mode && isDue(state_time_, time, 1))
    server_.setAutopilot(autopilot.isArmed(), autopilot.mode());
  if (profile_.has_own_frame && isDue(pose_time_, time, 1.0 / 30)) {
    const Pose turned{rotationFromAngles(0, 0, scenario_.faults.autopilot_yaw_error), Vec3::Zero()};
    server_.addAutopilotPose({clock, frame_ * vehicle_.estimate().pose * turned});
  }
}

void AutopilotBridge::answer(const AutopilotCall& call) {
  SimulatedAutopilot& autopilot = vehicle_.autopilot();
  if (call.kind == AutopilotCall::kSetMode) return autopilot.setMode(call.mode);
  const auto refusal = call.kind == AutopilotCall::kArm ? autopilot.arm() : autopilot.takeOff(call.height);
  if (!refusal) return;
  server_.reportRefusal("failed");
  server_.addAutopilotText(*refusal);
}

Command AutopilotBridge::inOdometryFrame(const Command& setpoint) const {
  return profile_.has_own_frame ? moved(setpoint, frame_.inverse()) : setpoint;
}

}  // namespace raptor
