// Lock-step flights for the tests.
#pragma once

#include "raptor/common/tests/scratch.h"
#include "raptor/tools/flight/flight.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {

inline Solid pole(double x, double y, double radius = 0.3) { return Solid::cylinder(x, y, radius, 6); }

/// A wall 0.3 m thick between two points of the floor.
inline Solid wall(double x0, double y0, double x1, double y1) {
  const Vec3 span(x1 - x0, y1 - y0, 0);
  return Solid::box({(x0 + x1) / 2, (y0 + y1) / 2, 3}, {span.norm(), 0.3, 6}, bearing(span));
}

/// From (0, 0, 1), facing along x. The image is small, which makes the tests quick and changes little else.
inline Scenario course(const std::vector<Solid>& solids, const Vec3& goal, double ceiling = kInfinity) {
  World world;
  world.solids = solids;
  world.start = Vec3(0, 0, 1);
  world.goal = goal;
  world.ceiling = ceiling;
  Scenario scenario(world);
  scenario.simulator.camera.width = 320;
  scenario.simulator.camera.height = 240;
  scenario.settings.planner.threads = 1;
  return scenario;
}

inline Scenario startingAt(double height, Scenario scenario) {
  scenario.start.z() = height;
  return scenario;
}

inline Scenario slalom() {
  return course({pole(5, 0.1), pole(8, -0.9), pole(8.5, 1), pole(12, 0)}, {16, 0, 1}, 2.5);
}

/// Gives it a lidar with a Mid-360's view, in place of the camera.
inline Scenario withLidar(Scenario scenario) {
  scenario.simulator.sensor = "lidar";
  scenario.settings.lidar.fov_up = 0.9;
  scenario.settings.lidar.fov_down = 0.12;
  return scenario;
}

/// Under that autopilot's preset, and through its model.
inline Scenario flownBy(const std::string& autopilot, Scenario scenario) {
  scenario.load(RAPTOR_SOURCE_DIR "/config/" + autopilot + ".yaml");
  applyConditions(autopilot, scenario.simulator);
  return scenario;
}

/// `yaml` is the text of a mission file.
inline Scenario withMission(const std::string& yaml, Scenario scenario) {
  scenario.setMission(MissionPlan::parse(yaml, "mission"));
  return scenario;
}

/// Acts once, that long after the goal was due, and shows each tick to `watch` too.
inline FlightWatcher at(double time, FlightWatcher act, FlightWatcher watch = {}) {
  return [time, act = std::move(act), watch = std::move(watch)](LockStep& loop) {
    if (loop.time() >= time && loop.time() < time + 0.9 * LockStep::kTick) act(loop);
    if (watch) watch(loop);
  };
}

inline testing::AssertionResult endsAs(const FlightResult& result, const std::string& outcome) {
  if (result.score.outcome == outcome && result.broken.empty()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << result.score.outcome << " after " << result.score.time << " s; "
                                     << result.goal.detail << "; " << result.broken;
}

inline testing::AssertionResult arrives(const FlightResult& result) { return endsAs(result, "reached"); }

inline testing::AssertionResult arrivesWithin(double seconds, const Scenario& scenario) {
  const FlightResult result = fly(scenario);
  if (!arrives(result) || result.score.time <= seconds) return arrives(result);
  return testing::AssertionFailure() << "it took " << result.score.time << " s";
}

/// A watcher that keeps what the tests ask about.
struct Track {
  FlightWatcher watcher() {
    return [this](LockStep& loop) {
      bounds.extend(loop.command().position);
      if (loop.commanded()) commands.push_back(loop.command());
      const PlannerStatus& status = loop.planner().status();
      for (const std::string& text : {status.reason, status.fault, status.warning}) {
        if (said.find(text) == std::string::npos) said += text + "\n";
      }
    };
  }

  /// Of the first command beyond that `x`.
  double speedAt(double x) const {
    const auto is_beyond = [&](const Command& command) { return command.position.x() > x; };
    const auto found = std::find_if(commands.begin(), commands.end(), is_beyond);
    return found == commands.end() ? std::nan("") : found->velocity.norm();
  }

  Box bounds;
  std::vector<Command> commands;  ///< 100 a second
  std::string said;               ///< every reason, fault and warning of the status
};

}  // namespace raptor
