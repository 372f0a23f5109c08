// Each setting does what its line in the manual says.
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/generated_worlds.h"

namespace raptor {
namespace {

using Figures = std::map<std::string, double>;

/// The score of a flight, and more that can be watched in it.
Figures figuresOfFlight(const Scenario& scenario) {
  Figures seen{{"lowest", kInfinity}};
  const auto most = [&](const char* name, double value) { seen[name] = std::max(seen[name], value); };
  const FlightResult result = fly(scenario, [&](LockStep& loop) {
    const Mission& mission = loop.planner().mission();
    const PlannerStatus& status = mission.status();
    const OccupancyGrid& grid = mission.mapper().map().grid();
    most("highest", loop.command().position.z());
    seen["lowest"] = std::min(seen["lowest"], loop.command().position.z());
    most("candidates", static_cast<double>(mission.display().guiding_paths.size()));
    most("plan_length", mission.display().plan.empty() ? 0 : length(mission.display().plan));
    most("voxels", static_cast<double>(grid.window().count()));
    most("map_age", status.map_age);
    most("reaction_time", status.reaction_time);
    seen["speed_cap"] = status.speed_cap;
    seen["mapped"] = static_cast<double>(mission.mapper().map().memory().cellCount());
    seen["waiting"] += status.state == FlightState::kWaiting ? 1 : 0;
    seen["unverified"] += status.emergency.empty() ? 0 : 1;
    seen["refined"] += mission.display().refined ? 1 : 0;
    seen["roadmap"] += static_cast<double>(mission.display().roadmap.size());
    seen["closeness"] += std::max(0.55 - scenario.world->distance(loop.command().position), 0.0);
    seen["turning"] += std::abs(loop.command().yaw_rate);
    seen["place"] += loop.command().position.sum() + loop.command().yaw;
  });
  for (const auto& [name, value] : result.score.figures()) seen[name] = value;
  return seen;
}

enum Where { kCourse, kWithLidar, kForest };
enum Effect { kRaises, kLowers, kMoves };

struct Case {
  const char* key;
  const char* value;
  Where where;
  Effect effect;
  const char* figure;
};

// A setting that only weighs one choice against another has no effect of a known sign. It must move the
// flight in the one scenario named.
const std::vector<Case> kCases{{"limits.max_vel", "1", kCourse, kLowers, "speed"},
                               {"limits.max_acc", "1", kCourse, kLowers, "acceleration"},
                               {"limits.max_jerk", "5", kCourse, kLowers, "jerk"},
                               {"limits.max_yaw_rate", "0.2", kCourse, kLowers, "yaw_rate"},
                               {"limits.max_yaw_acc", "0.5", kCourse, kLowers, "yaw_acceleration"},
                               {"limits.min_height", "0.98", kForest, kRaises, "lowest"},
                               {"limits.max_height", "1.02", kForest, kLowers, "highest"},
                               {"vehicle.body_radius", "0.4", kCourse, kRaises, "clearance"},
                               {"vehicle.tracking_margin", "0.25", kCourse, kRaises, "clearance"},
                               {"vehicle.tracking_limit", "0.1", kCourse, kLowers, "speed_cap"},
                               {"sensor.min_range", "1.5", kCourse, kMoves, "place"},
                               {"sensor.max_range", "2", kCourse, kLowers, "mapped"},
                               {"sensor.empty_range", "1.5", kCourse, kLowers, "speed_cap"},
                               {"sensor.noise", "0.001", kCourse, kMoves, "mapped"},
                               {"sensor.timeout", "0.11", kCourse, kRaises, "waiting"},
                               {"sensor.x", "0.1", kCourse, kMoves, "mapped"},
                               {"sensor.y", "0.1", kCourse, kMoves, "mapped"},
                               {"sensor.z", "0.1", kCourse, kMoves, "mapped"},
                               {"sensor.roll", "0.1", kCourse, kMoves, "mapped"},
                               {"sensor.pitch", "0.1", kCourse, kMoves, "mapped"},
                               {"sensor.yaw", "0.1", kCourse, kMoves, "mapped"},
                               {"sensor.start_trust", "0.1", kCourse, kLowers, "distance"},
                               {"lidar.fov_horizontal", "2", kWithLidar, kLowers, "mapped"},
                               {"lidar.fov_up", "0.25", kWithLidar, kMoves, "mapped"},
                               {"lidar.fov_down", "0.1", kWithLidar, kLowers, "mapped"},
                               {"lidar.x", "0.1", kWithLidar, kMoves, "mapped"},
                               {"lidar.y", "0.1", kWithLidar, kMoves, "mapped"},
                               {"lidar.z", "0.1", kWithLidar, kMoves, "mapped"},
                               {"lidar.roll", "0.1", kWithLidar, kMoves, "mapped"},
                               {"lidar.pitch", "0.1", kWithLidar, kMoves, "mapped"},
                               {"lidar.yaw", "0.1", kWithLidar, kMoves, "mapped"},
                               {"map.resolution", "0.15", kCourse, kLowers, "voxels"},
                               {"map.width", "30", kCourse, kRaises, "voxels"},
                               {"map.height", "3", kCourse, kLowers, "voxels"},
                               {"map.period", "0.15", kCourse, kLowers, "replans"},
                               {"roadmap.enabled", "false", kCourse, kLowers, "roadmap"},
                               {"roadmap.samples", "10", kForest, kLowers, "roadmap"},
                               {"roadmap.side", "0.5", kForest, kLowers, "roadmap"},
                               {"roadmap.max_paths", "1", kForest, kLowers, "candidates"},
                               {"roadmap.max_length_ratio", "1", kForest, kLowers, "candidates"},
                               {"optimizer.point_spacing", "0.2", kCourse, kMoves, "place"},
                               {"optimizer.comfort_distance", "0", kForest, kRaises, "closeness"},
                               {"optimizer.smoothness_weight", "0.5", kCourse, kLowers, "energy"},
                               {"optimizer.collision_weight", "5", kCourse, kMoves, "place"},
                               {"optimizer.comfort_weight", "20", kCourse, kRaises, "clearance"},
                               {"optimizer.feasibility_weight", "30", kCourse, kMoves, "place"},
                               {"optimizer.guide_weight", "1", kCourse, kMoves, "place"},
                               {"optimizer.evaluations", "10", kCourse, kMoves, "place"},
                               {"refinement.enabled", "false", kForest, kLowers, "refined"},
                               {"refinement.min_visibility", "0.01", kForest, kLowers, "refined"},
                               {"refinement.view_weight", "20", kForest, kMoves, "place"},
                               {"refinement.stop_weight", "0", kForest, kMoves, "place"},
                               {"refinement.stop_preview", "1", kForest, kMoves, "place"},
                               {"yaw.active", "false", kCourse, kMoves, "turning"},
                               {"yaw.lateral_weight", "1", kCourse, kMoves, "turning"},
                               {"yaw.longitudinal_weight", "3", kCourse, kMoves, "turning"},
                               {"yaw.smoothness_weight", "50", kForest, kLowers, "turning"},
                               {"planner.horizon", "2.5", kCourse, kLowers, "plan_length"},
                               {"planner.lead", "0.1", kCourse, kRaises, "reaction_time"},
                               {"planner.switch_margin", "5", kForest, kMoves, "place"},
                               {"planner.waypoint_radius", "3", kCourse, kMoves, "place"},
                               {"planner.goal_shift", "0", kCourse, kLowers, "replans"},
                               {"planner.explore", "true", kCourse, kLowers, "plan_length"},
                               {"planner.verified_stop", "false", kCourse, kRaises, "unverified"},
                               {"planner.seed", "2", kCourse, kMoves, "roadmap"}};

std::array<Scenario, 3> scenarios() {
  Scenario base = course(
      {pole(2.2, 0.2, 0.5), pole(3.4, -1.6, 0.4), pole(4, 1.6), pole(4.2, -0.4, 0.1), wall(7, -6, 7, 6)},
      Vec3::Zero(), 2.5);
  base.waypoints = {{4.2, -0.3, 1}, {5, 5, 1}};
  base.simulator.camera.width = 160;
  base.simulator.camera.height = 120;
  base.simulator.lidar.points = 3000;
  base.faults.controller_lag = 0.02;
  base.faults.blackout_at = 1.5;
  base.faults.fault_for = 0.2;
  base.faults.time_limit = 2.5;
  Scenario with_lidar = base;
  with_lidar.simulator.sensor = "both";
  Scenario forest(randomForest(0.4, 1));  // some settings act only at speed, or where there are several ways
  forest.simulator = base.simulator;
  forest.faults.time_limit = 12;
  return {base, with_lidar, forest};
}

TEST(Settings, EachHasTheEffectThatItShould) {
  const std::array<Scenario, 3> usual = scenarios();
  const std::array figures{figuresOfFlight(usual[0]), figuresOfFlight(usual[1]), figuresOfFlight(usual[2])};
  for (const Case& tried : kCases) {
    Scenario changed = usual.at(tried.where);
    changed.set(tried.key, tried.value);
    const double before = figures.at(tried.where).at(tried.figure);
    const double after = figuresOfFlight(changed).at(tried.figure);
    EXPECT_TRUE(tried.effect == kRaises   ? after > before
                : tried.effect == kLowers ? after < before
                                          : after != before)
        << tried.key << " took " << tried.figure << " from " << before << " to " << after;
  }
}

TEST(Settings, EachHasACaseOrATestOfItsOwn) {
  const char* const own =
      "sensor.mount sensor.mask vehicle.twist_frame map.memory_cells planner.threads planner.patience "
      "vehicle.odometry_roll vehicle.odometry_pitch vehicle.odometry_yaw vehicle.controller vehicle.learning "
      "vehicle.max_feed_forward vehicle.lag vehicle.gain vehicle.drag vehicle.stiffness vehicle.damping "
      "vehicle.yaw_lag vehicle.goal_tolerance sensor.fx sensor.fy sensor.cx sensor.cy lidar.frame "
      "limits.fence sensor.time_offset sensor.clear_above movers.enabled movers.max_vel movers.max_acc "
      "movers.berth movers.wait limits.max_climb limits.max_sink vehicle.take_off_height autopilot.max_vel "
      "autopilot.max_climb autopilot.max_sink autopilot.max_tilt autopilot.max_jerk autopilot.max_yaw_rate "
      "autopilot.timeout";
  Settings settings;
  for (const SettingField& field : settingTable(settings)) {
    const bool listed =
        std::any_of(kCases.begin(), kCases.end(), [&](const Case& c) { return field.key == c.key; });
    EXPECT_TRUE(listed || field.key.rfind("ros.", 0) == 0 || mentions(own, field.key)) << field.key;
  }
}

TEST(Settings, PatienceBoundsAHopelessSearch) {
  Scenario scenario = course({wall(3, -60, 3, 60)}, {6, 0, 1}, 2.5);
  scenario.settings.planner.patience = 5;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "no_route"));
  EXPECT_LT(result.score.time, 15);
}

}  // namespace
}  // namespace raptor
