#include "raptor/tools/suites/soak.h"

#include "raptor/common/random.h"
#include "raptor/common/text.h"
#include "raptor/tools/cli/fly_flags.h"
#include "raptor/trajectory/limits.h"
#include "raptor/vehicle/autopilot_parameters.h"

namespace raptor {
namespace {

bool has(const Words& flags, const char* flag) { return std::count(flags.begin(), flags.end(), flag) > 0; }

void set(Words& flags, const std::string& key, const std::string& value) {
  flags.insert(flags.end(), {"--set", key + "=" + value});
}

/// A number with that many `parts` to the unit, so that the flags are easy to read.
std::string drawNumber(Random& random, double low, double high, double parts) {
  return toText(std::round(random.uniform(low, high) * parts) / parts);
}

/// Adds a sensor, and faults of the sensor, the estimator and the airframe. A third of the flights get none.
void drawField(Random& random, bool wanders, Words& flags) {
  const auto chance = [&](double share) { return random.uniform() < share; };
  if (chance(1.0 / 3) && !wanders) return;
  if (chance(0.3) && flags[1] != "crowd") flags[1] = chance(0.5) ? "flat" : "wood";
  std::string names = chance(0.7) ? "stereo" : chance(0.5) ? "bare" : "clean";
  for (const auto& [name, share] :
       {std::pair(" vio", 0.6), std::pair(" tuned", 0.6), std::pair(" ghosts", 0.1)})
    names += chance(share) ? name : "";
  if (const double drawn = random.uniform(); wanders) {
    names += " px4 ekf";
    set(flags, "vehicle.controller", "px4");
  } else if (drawn < 0.25) {
    const std::string autopilot = drawn < 0.12 ? "px4" : drawn < 0.2 ? "px4ctrl" : "ardupilot";
    names += " " + autopilot;
    set(flags, "vehicle.controller", autopilot);
  } else if (drawn < 0.35) {
    names += " windy";
  }
  addConditions(flags, names);
  if (chance(0.2)) set(flags, "sim.sensor", chance(0.5) ? "lidar" : "both");
  if (chance(0.15)) set(flags, "sim.blank_at", drawNumber(random, 0.2, 6, 10));
  if (chance(0.1)) {
    set(flags, "sim.propellers", "true");
    set(flags, "vehicle.body_radius", "0.36");
  }
}

/// Gives some flights a second camera, and lets one sensor of a rig fail.
void drawRig(Random random, bool may_fail, Words& flags) {
  const bool fails = random.uniform() < 0.5 && may_fail;
  if (has(flags, "sim.sensor=lidar") || has(flags, "sim.sensor=both")) {
    if (fails) set(flags, "sim.lidar_dropout_at", drawNumber(random, 0.2, 6, 10));
  } else if (random.uniform() < 0.1) {
    set(flags, "sensor2.enabled", "true");
    random.uniform() < 0.7 ? set(flags, "sensor2.yaw", drawNumber(random, -3.1, 3.1, 10))
                           : set(flags, "sensor2.pitch", "-1.5708");
    if (fails) set(flags, "sim.unplug_at", drawNumber(random, 0.2, 6, 10));
  }
}

/// A pilot who hands over faster than this has crashed already.
double fastestHandOver(const Words& flags) {
  constexpr double kDelay = 0.3;    // s, in which a soft autopilot begins to brake
  constexpr double kFarthest = 20;  // m
  const Scenario scenario = scenarioOf(parseFlyFlags(flags));
  const Settings& settings = scenario.settings;
  const double radius = settings.vehicle.body_radius + settings.vehicle.tracking_margin;
  const double room =
      scenario.world->freeRun(scenario.start, heading(scenario.start_yaw), radius, kFarthest, 0);
  return Limits::ofPosition(AutopilotLimits::of(settings).constrain(settings.limits))
      .stoppableSpeed(room, kDelay);
}

}  // namespace

Trial soakTrial(const std::string& seed, const std::string& planner) {
  Random random(std::stoull(seed) ^ 0x50A4);
  const auto draw = [&](double low, double high) { return drawNumber(random, low, high, 1000); };
  const auto pick = [&](const Words& words) { return words[random.next() % words.size()]; };

  Words flags{"--world",   pick({"clutter", "clutter", "clutter", "hidden_row", "blind_corner"}),
              "--seed",    seed,
              "--planner", planner,
              "--max-vel", draw(1, 7),
              "--max-acc", draw(1.5, 7)};
  set(flags, "limits.max_yaw_rate", draw(0.8, 3));
  set(flags, "vehicle.body_radius", draw(0.12, 0.3));
  set(flags, "vehicle.twist_frame", pick({"world", "body", "none"}));
  set(flags, "sensor.pitch", draw(-0.1, 0.15));
  set(flags, "sim.noise", draw(0, 0.006));
  set(flags, "sim.holes", draw(0, 0.08));
  set(flags, "sim.sensor_latency", draw(0.005, 0.08));
  set(flags, "sim.planning_latency", draw(0.002, 0.025));
  set(flags, "sim.odometry_rate", pick({"30", "100", "200"}));
  set(flags, "sim.time_limit", "300");
  std::string fault =
      pick({"none", "bad_messages", "blackout_at", "odometry_gap_at", "stall_at", "held_at", "kill_at",
            "cancel_at", "jump_at", "start_speed", "restart_at", "late_plans", "clock_back_at"});
  // These are drawn apart, so that a seed which gets none of them keeps the flight that it is known for.
  Random extras(std::stoull(seed) ^ 0x22);
  const double extra = extras.uniform();
  if (extra < 0.07) fault = "freeze_at";
  if (extra > 0.94) {  // the promise about movers needs a planner that sees them
    fault = "walkers";
    flags[1] = "crowd";
  }
  double start_speed = 0;
  if (fault == "bad_messages") {
    set(flags, "sim.bad_messages", "true");
  } else if (fault == "start_speed") {
    start_speed = std::stod(draw(1, 4));
    if (extras.uniform() < 0.5) set(flags, "sim.cancel_at", "0.02");
  } else if (fault == "late_plans") {
    set(flags, "sim.planning_latency", draw(0.03, 0.12));
  } else if (fault != "none" && fault != "walkers") {
    set(flags, "sim." + fault, draw(0.2, 6));
  }
  if (fault == "jump_at") {
    set(flags, "sim.jump_by", draw(0.3, 6));
    set(flags, "sim.jump_yaw", pick({"0", "0", draw(0.3, 3)}));
  }
  if (fault == "clock_back_at") set(flags, "sim.clock_back_by", pick({"0.1", "1", "100"}));
  set(flags, "sim.fault_for", draw(0.1, 3));
  drawField(random, extras.uniform() < 0.08, flags);
  drawRig(Random(std::stoull(seed) ^ 0x23), fault != "walkers", flags);
  // What MAVROS gives is in a frame that faces north, and so never turns.
  const bool turns = fault == "jump_at" && !has(flags, "sim.jump_yaw=0");
  if ((has(flags, "vehicle.controller=px4") || has(flags, "vehicle.controller=ardupilot")) && !turns &&
      extras.uniform() < 0.5) {
    set(flags, "ros.output", "mavros");
    set(flags, "ros.odom_topic", "/mavros/local_position/odom");
  }
  if (start_speed > 0) set(flags, "sim.start_speed", toText(std::min(start_speed, fastestHandOver(flags))));
  return {{{"fault", fault}, {"planner", planner}}, flags};
}

}  // namespace raptor
