// Flights with several sensors, with odd mounts, and with sensors that fail.
#include "raptor/tools/tests/command_line.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/generated_worlds.h"

namespace raptor {
namespace {

Scenario withSettings(Scenario scenario, const std::map<std::string, std::string>& settings) {
  for (const auto& [key, value] : settings) scenario.set(key, value);
  return scenario;
}

Scenario withSmallImages(const World& world) {
  return withSettings(Scenario(world),
                      {{"sim.width", "320"}, {"sim.height", "240"}, {"planner.threads", "1"}});
}

TEST(Rigs, ALidarThatDropsOutStopsTheVehicleUntilItIsBack) {
  for (const int points : {30, 0}) {
    Scenario scenario = withLidar(course({wall(14, -3, 14, 3)}, {18, 0, 1}, 2.5));
    scenario.simulator.lidar.dropout_at = 1.5;
    scenario.simulator.lidar.dropout_points = points;
    scenario.simulator.fault_for = 4;
    Track track;
    EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
    EXPECT_TRUE(mentions(track.said, "the lidar is blind"));
    EXPECT_EQ(track.commands.at(540).velocity.norm(), 0);
  }
}

TEST(Rigs, ALidarWithNothingInRangeCrossesOpenSkyAndDoesNotTurn) {
  Scenario scenario = withLidar(course({}, {-8, 8, 103}));
  scenario.start.z() = 100;
  double waited = 0;
  const FlightResult result = fly(scenario, [&](LockStep& loop) {
    if (mentions(loop.observe().status->reason, "has returned nothing yet")) waited = loop.time();
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_NEAR(waited, 3.5, 0.5) << "until it has been blank for longer than a dropout lasts";
  EXPECT_LT(result.score.time - waited, 7);
  EXPECT_EQ(result.score.yaw_rate, 0);
}

TEST(Rigs, AViewThatHardlyLooksUpHoldsItsHeight) {
  const Scenario level = course({}, {7, 0, 1});
  for (const Scenario& scenario : {withSettings(withLidar(level), {{"lidar.roll", "3.1416"}}),
                                   withSettings(level, {{"sensor.pitch", "0.48"}})}) {
    Track track;
    const FlightResult result = fly(scenario, track.watcher());
    EXPECT_TRUE(arrives(result));
    EXPECT_LT(result.score.time, 7);
    EXPECT_GT(track.bounds.min().z(), 0.45);
  }
}

TEST(Rigs, AMountThatCannotSeeLevelIsNamedAtTheStart) {
  const FlightResult result = fly(withSettings(course({}, {7, 0, 1}), {{"sensor.pitch", "0.79"}}));
  EXPECT_TRUE(endsAs(result, "not_ready"));
  EXPECT_TRUE(mentions(result.goal.detail, "ends 13 degrees below the horizon"));
}

TEST(Rigs, ALidarsBlindRangeIsAcceptedAndOneSetTooLowIsNamed) {
  Scenario scenario = withSmallImages(randomForest(0.2, 1));
  scenario.load(RAPTOR_SOURCE_DIR "/config/fast_lio.yaml");
  scenario = withSettings(scenario, {{"sim.sensor", "lidar"}, {"sim.lidar_blind", "4"}});
  const FlightResult too_low = fly(scenario);
  EXPECT_EQ(too_low.broken, "");
  EXPECT_TRUE(mentions(too_low.goal.detail, "nothing nearer than 4 m"));

  scenario.set("sensor.min_range", "4");
  EXPECT_TRUE(mentions(fly(scenario).goal.detail, "vouch for it with sensor.start_trust"));

  EXPECT_TRUE(arrives(fly(
      withSettings(course({pole(8, 0.1), pole(11, -1)}, {16, 0, 1}, 2.5), {{"sim.sensor", "lidar"},
                                                                           {"sim.lidar_blind", "4"},
                                                                           {"lidar.min_range", "4"},
                                                                           {"sensor.start_trust", "4.2"}}))));
}

TEST(Rigs, ACameraThatLooksUpClimbsStraightUpUnderOpenSkyAndNotIntoACeiling) {
  const std::map<std::string, std::string> looking_up{{"sensor2.enabled", "true"},
                                                      {"sensor2.pitch", "-1.5708"}};
  for (const Vec3& goal : {Vec3(0, 0, 9), Vec3(4, 0, 9)}) {
    const FlightResult result = fly(withSettings(course({}, goal), looking_up));
    EXPECT_TRUE(arrives(result));
    EXPECT_LT(result.score.time, 8);
    EXPECT_LT(result.score.strayed, 0.5);
  }
  EXPECT_TRUE(
      arrives(fly(withSettings(course({Solid::box({0, 0, 4}, {3, 3, 0.2})}, {0, 0, 6}), looking_up))));
}

TEST(Rigs, ACameraThatLooksDownSinksStraightDown) {
  Scenario scenario =
      withSettings(course({}, {0, 0, 1}), {{"sensor4.enabled", "true"}, {"sensor4.pitch", "1.5708"}});
  scenario.start.z() = 7;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.strayed, 0.5);
}

TEST(Rigs, WhenTheFrontCameraIsUnpluggedItTurnsTheOtherToTheWayAndSaysSo) {
  const Scenario scenario =
      withSettings(slalom(), {{"sensor2.enabled", "true"}, {"sensor2.yaw", "1.35"}, {"sim.unplug_at", "2"}});
  Track track;
  const FlightResult result = fly(scenario, track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_TRUE(mentions(track.said, "working without the camera"));
  EXPECT_LT(result.score.end_yaw, -0.6);
}

TEST(Rigs, ACameraThatHasFallenSilentVouchesForNothingAsTheVehicleTurns) {
  const auto freesTheRight = [](const char* unplug_at) {
    Scenario turning = withSettings(course({}, {0, 0, 1}), {{"sensor2.enabled", "true"},
                                                            {"sensor2.yaw", "3.1"},
                                                            {"sensor.timeout", "3"},
                                                            {"sim.unplug_at", unplug_at}});
    turning.final_yaw = -1.3;
    bool is_free = false;
    EXPECT_TRUE(arrives(fly(turning, [&](LockStep& loop) {
      is_free |= odds::isFree(loop.planner().mission().mapper().map().grid().at(Vec3(0.15, -0.45, 1.25)));
    })));
    return is_free;
  };
  EXPECT_TRUE(freesTheRight("-1"));
  EXPECT_FALSE(freesTheRight("0"));
}

TEST(Rigs, APlannerThatRestartsWithoutItsFrontCameraRefusesTheGoal) {
  const FlightResult result = fly(withSettings(slalom(), {{"sensor2.enabled", "true"},
                                                          {"sensor2.pitch", "-1.5708"},
                                                          {"sim.unplug_at", "1"},
                                                          {"sim.restart_at", "1.2"}}));
  EXPECT_TRUE(endsAs(result, "not_ready"));
}

TEST(Rigs, ACameraToTheSideFindsAWalkerThatTheFrontOneCannotSee) {
  Scenario scenario = course({}, {0, 0, 1});
  World world = *scenario.world;
  world.walkers.push_back({0.3, 1.8, toAndFro({-2, 3, 0}, {1.5, 3, 0}, 1.2, 0)});
  scenario.world = std::make_shared<World>(world);
  scenario.faults.stay_for = 3;
  EXPECT_EQ(fly(scenario).score.movers, 0);
  EXPECT_EQ(fly(withSettings(scenario, {{"sensor3.enabled", "true"}, {"sensor3.yaw", "1.5"}})).score.movers,
            1);
}

TEST(Rigs, FramesThatKeepDisagreeingWithTheOdometryAreWarnedOf) {
  std::vector<Solid> avenue;
  avenue.reserve(22);
  for (int i = 0; i < 22; ++i) avenue.push_back(pole(2 + 1.25 * i, i % 2 == 0 ? 1 : -1));
  for (const double scale : {2.0, 1.0}) {
    Scenario scenario = course(avenue, {24, 0, 1}, 2.5);
    applyConditions("stereo", scenario.simulator);
    applyConditions("vio", scenario.simulator);
    scenario.simulator.camera.scale_error = scale;
    scenario.faults.time_limit = scale == 1 ? 8 : 3;
    Track track;
    fly(scenario, track.watcher());
    EXPECT_EQ(track.said.find("keep disagreeing") != std::string::npos, scale != 1) << scale;
  }
}

TEST(Rigs, EachKeyOfAFurtherCameraSetsWhatTheSameKeyOfTheFirstDoes) {
  const std::map<std::string, std::string> values{
      {"mount", "settings"}, {"mask", "a.png"}, {"noise", "0.01"}, {"max_range", "3"}};
  int keys = 0;
  Settings all;
  for (const SettingField& field : settingTable(all)) {
    const std::string name = field.key.substr(field.key.find('.') + 1);
    if (field.key.rfind("sensor3.", 0) != 0 || name == "enabled" || name == "topic") continue;
    Settings settings;
    settings.set(field.key, values.count(name) > 0 ? values.at(name) : "0.45");
    Settings moved;
    moved.sensor = sensorSettings(settings, 2);
    Settings first;
    first.set("sensor." + name, values.count(name) > 0 ? values.at(name) : "0.45");
    EXPECT_EQ(markdownTable(settingTable(moved)), markdownTable(settingTable(first))) << name;
    ++keys;
  }
  EXPECT_EQ(keys, 19);
}

TEST_F(CommandLine, TheLogOfAWholeRigIsReplayed) {
  ASSERT_EQ(run("fly --world hop.txt --record log --set sim.sensor=both --set sensor2.enabled=true --set "
                "sensor2.yaw=2 --set sim.width=160 --set sim.height=120"),
            0)
      << out << err;
  EXPECT_EQ(run("replay log"), 0) << out;
}

}  // namespace
}  // namespace raptor
