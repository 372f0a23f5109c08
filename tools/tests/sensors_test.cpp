#include "raptor/plan_manage/mission.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/generated_worlds.h"

namespace raptor {
namespace {

TEST(Sensors, S2_AnEmptyWorldWithNoReadingsIsCrossed) {
  Scenario scenario = course({}, {10, 0, 50});
  scenario.start.z() = 50;
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Sensors, S5_APitchedCameraFlies) {
  Scenario scenario = slalom();
  scenario.settings.sensor.x = 0.1;
  scenario.settings.sensor.pitch = 0.35;
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Sensors, S9_AnyTwistFrameAndOdometryRateGivesMuchTheSameFlight) {
  const double usual = fly(slalom()).score.time;
  for (const auto& [frame, rate] : {std::pair("body", 30), std::pair("none", 200), std::pair("none", 10)}) {
    Scenario scenario = slalom();
    scenario.settings.vehicle.twist_frame = frame;
    scenario.conditions.odometry_rate = rate;
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result));
    EXPECT_NEAR(result.score.time, usual, 0.1 * usual) << frame << " at " << rate;
  }
}

TEST(Sensors, ALidarFliesAloneAndBesideTheCamera) {
  for (const char* sensor : {"lidar", "both"}) {
    Scenario scenario = slalom();
    scenario.simulator.sensor = sensor;
    EXPECT_TRUE(arrives(fly(scenario))) << sensor;
  }
}

TEST(Sensors, ThinPolesAreAvoided) {
  std::vector<Solid> poles;
  Random random(1);
  poles.reserve(60);
  for (int i = 0; i < 60; ++i) poles.push_back(pole(random.uniform(2, 14), random.uniform(-5, 5), 0.04));
  Scenario scenario = course(poles, {16, 0, 1}, 2.5);
  scenario.simulator.camera = {};
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Threads, DoNotChangeAFlight) {
  Scenario scenario = slalom();
  const Score one = fly(scenario).score;
  scenario.settings.planner.threads = 2;
  EXPECT_EQ(fly(scenario).score.figures(), one.figures());
}

/// A number that differs between flights that differ.
double markOf(const Scenario& scenario) {
  double mark = 0;
  fly(scenario, [&](LockStep& loop) {
    const Mission& mission = loop.planner().mission();
    mark += loop.command().position.sum() + loop.command().yaw +
            mission.mapper().map().grid().window().size.sum() +
            static_cast<double>(mission.mapper().map().memory().cellCount());
  });
  return mark;
}

TEST(Settings, S11_EachChangesAFlight) {
  // Beside the default, each takes another value of its range; these need a particular one.
  const std::map<std::string, std::string> particular{
      {"limits.min_height", "0.98"},  {"limits.max_height", "1.02"}, {"vehicle.tracking_limit", "0.1"},
      {"sensor.min_range", "1.5"},    {"sensor.timeout", "0.11"},    {"map.period", "0.15"},
      {"sensor.start_trust", "0.1"},  {"roadmap.max_paths", "1"},    {"roadmap.max_length_ratio", "1"},
      {"planner.switch_margin", "5"}, {"planner.goal_shift", "0"},   {"planner.seed", "2"},
      {"limits.max_jerk", "5"},       {"map.width", "30"},           {"planner.waypoint_radius", "3"},
      {"vehicle.body_radius", "0.3"}, {"map.resolution", "0.15"},    {"planner.horizon", "2.5"}};
  // These have tests of their own: S5, S9, G15, those of the nodes and of the refinement, and the two here.
  const auto elsewhere = [](const std::string& key) {
    return key.rfind("ros.", 0) == 0 ||
           mentions(
               "sensor.mount sensor.mask vehicle.twist_frame map.memory_cells refinement.min_visibility "
               "refinement.view_weight planner.threads planner.patience",
               key);
  };

  Scenario base = course(
      {pole(2.2, 0.2, 0.5), pole(3.4, -1.6, 0.4), pole(4, 1.6), pole(4.2, -0.4, 0.1), wall(7, -6, 7, 6)},
      Vec3::Zero(), 2.5);
  base.waypoints = {{4.2, -0.3, 1}, {5, 5, 1}};
  base.simulator.camera.width = 160;
  base.simulator.camera.height = 120;
  base.simulator.lidar.points = 3000;
  base.conditions.controller_lag = 0.02;
  base.conditions.blackout_at = 1.5;
  base.conditions.fault_for = 0.2;
  base.conditions.time_limit = 2;
  Scenario with_lidar = base;
  with_lidar.simulator.sensor = "both";
  // Some settings act only at speed, or where there are several ways.
  Scenario forest(randomForest(0.4, 1));
  forest.simulator = base.simulator;
  forest.conditions.time_limit = 18;
  const std::array scenarios{base, with_lidar, forest};
  const std::array usual{markOf(base), markOf(with_lidar), markOf(forest)};

  for (const SettingField& field : settingTable(base.settings)) {
    if (elsewhere(field.key)) continue;
    const bool lidar = field.key.rfind("lidar.", 0) == 0;
    std::string value = field.text() == "true"    ? "false"
                        : field.text() == "false" ? "true"
                        : field.text() == "0"     ? "0.1"
                                                  : "";
    if (particular.count(field.key) > 0) value = particular.at(field.key);
    const bool whole = std::holds_alternative<int*>(field.value);
    if (value.empty())
      value =
          whole ? std::to_string(std::stoi(field.text()) / 2) : std::to_string(std::stod(field.text()) / 2);
    const auto changes = [&](size_t i) {
      Scenario changed = scenarios.at(i);
      changed.set(field.key, value);
      return markOf(changed) != usual.at(i);
    };
    EXPECT_TRUE(lidar ? changes(1) : changes(0) || changes(2)) << field.key << " = " << value;
  }
}

TEST(Settings, S11_PatienceBoundsAHopelessSearch) {
  Scenario scenario = course({wall(3, -60, 3, 60)}, {6, 0, 1}, 2.5);
  scenario.settings.planner.patience = 5;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "no_route"));
  EXPECT_LT(result.score.time, 15);
}

}  // namespace
}  // namespace raptor
