// Climbs, descents and low starts.
#include "raptor/tools/report/report_files.h"
#include "raptor/tools/tests/command_line.h"
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

Scenario withPreset(Scenario scenario, const std::string& name) {
  scenario.load(RAPTOR_SOURCE_DIR "/config/" + name + ".yaml");
  return scenario;
}

TEST(Heights, ItClimbsOnTheWay) {
  Track track;
  const FlightResult result = fly(course({}, {6, 0, 4}), track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.time, 5);
  EXPECT_LT(track.bounds.max().x(), 6.1);
}

TEST(Heights, ATallClimbIsFlownAtFullSpeed) { EXPECT_TRUE(arrivesWithin(20, course({}, {26, 0, 21}))); }

TEST_F(CommandLine, ThePlantsRoofIsReachedInOneClimb) {
  const std::string folder = publicData("power_plant");
  if (folder.empty()) GTEST_SKIP() << "needs the data set power_plant; set RAPTOR_DATA";
  EXPECT_EQ(run("fly --world '" + folder + "/plant.pcd' --start=-10,10,1.5 --goal=5,-12,21.5 --json"), 0)
      << out;
  EXPECT_LT(Json::parse(out)["time"].get<double>(), 20);
}

TEST(Heights, TheAirBeyondALedgeIsNoMissingFloor) {
  const std::vector<Solid> balcony{Solid::box({4.5, 0, 11.9}, {3, 3, 0.2}),
                                   Solid::box({4.5, 2, 6}, {3, 1, 12}),
                                   Solid::box({5.5, 0, 6}, {1, 3, 11.6})};
  EXPECT_TRUE(arrivesWithin(10, startingAt(13, course(balcony, {20, 0, 13}))));
}

TEST(Heights, ARoofThatSlidesOutOfViewDoesNotBlindTheCamera) {
  EXPECT_TRUE(arrivesWithin(11, startingAt(16, course({Solid::box({10, 0, 6}, {8, 30, 12})}, {24, 0, 16}))));
}

TEST(Heights, ItRisesInASmallRoom) {
  const std::vector<Solid> room{wall(-2.15, -2, -2.15, 2), wall(2.15, -2, 2.15, 2),
                                wall(-2.3, -2.15, 2.3, -2.15), wall(-2.3, 2.15, 2.3, 2.15),
                                Solid::box({0, 0, 2.8}, {4.4, 4.4, 0.2})};
  EXPECT_TRUE(arrivesWithin(12, withPreset(startingAt(0.7, course(room, {0, 0, 1.9})), "indoor")));
}

TEST(Heights, ALidarThatHardlyLooksDownDescendsNearTheGoal) {
  Scenario scenario = withPreset(startingAt(4, course({}, {8, 0, 1.2})), "livox_fast_lio");
  scenario.simulator.sensor = "lidar";
  EXPECT_TRUE(arrivesWithin(25, scenario));
}

TEST(Heights, ACameraThatPointsFarDownSeesUpByBraking) {
  Scenario scenario = course({}, {6, 0, 1});
  scenario.settings.sensor.pitch = 0.52;
  EXPECT_TRUE(arrivesWithin(7, scenario));
}

TEST(Heights, ItSetsOffFromJustOverTheFloor) {
  EXPECT_TRUE(arrivesWithin(5, startingAt(0.3, course({}, {5, 0, 1.2}))));
}

TEST(Heights, AStartOnTheFloorOrATableIsRefusedUnlessTheAirAboveIsVouchedFor) {
  const Solid table = Solid::box({0.15, 0, 0.375}, {1.5, 1, 0.75});
  for (Scenario scenario :
       {startingAt(0.21, course({}, {5, 0, 1})), startingAt(0.97, course({table}, {5, 0, 1.5}))}) {
    const FlightResult refused = fly(scenario);
    EXPECT_TRUE(endsAs(refused, "not_ready"));
    EXPECT_TRUE(mentions(refused.goal.detail, "too low"));
    EXPECT_LT(refused.score.distance, 0.01);

    scenario.settings.sensor.clear_above = 1;
    Track track;
    EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
    const auto moves_on = [](const Command& command) { return command.position.head<2>().norm() > 0.01; };
    const auto first = std::find_if(track.commands.begin(), track.commands.end(), moves_on);
    ASSERT_NE(first, track.commands.end());
    EXPECT_GT(first->position.z(), scenario.start.z() + 0.5);
  }
}

TEST(Heights, ItIsSoonAwayFromAmongBranches) {
  const auto branch = [](const Vec3& from, const Vec3& to) { return Solid::pole(from, to, 0.015); };
  const Scenario scenario =
      course({pole(1.6, 0.1, 0.15), pole(-0.3, 1.7, 0.15), pole(0.2, -1.7, 0.15),
              branch({1.6, 0.1, 1.2}, {0.77, 0, 1}), branch({1.6, 0.1, 1.2}, {1.3, 0.9, 1}),
              branch({1.6, 0.1, 0.7}, {1.1, -0.6, 0.5}), branch({1.6, 0.1, 1.7}, {0.9, -0.3, 1.5}),
              branch({-0.3, 1.7, 1.2}, {0, 0.78, 1}), branch({0.2, -1.7, 1.2}, {0, -0.78, 1}),
              branch({0.2, -1.7, 1.7}, {0.9, -1.2, 1.5})},
             {10, 0, 1}, 2.5);
  Track track;
  ASSERT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_GT((track.commands.at(300).position - scenario.start).norm(), 2);
}

TEST(Heights, ItGoesDownAStoreyThroughAnOpening) {
  const std::vector<Solid> slab{Solid::box({-1, 0, 3}, {8, 20, 0.2}), Solid::box({11, 0, 3}, {10, 20, 0.2}),
                                Solid::box({4.5, 5.75, 3}, {3, 8.5, 0.2}),
                                Solid::box({4.5, -5.75, 3}, {3, 8.5, 0.2})};
  EXPECT_TRUE(arrivesWithin(12, startingAt(4.2, course(slab, {10, 0, 1.2}, 5.2))));
}

TEST(Heights, ALaggingVehicleTakesAWindowOffTheLine) {
  Scenario scenario =
      course({wall(5, -10, 5, 1.4), wall(5, 2.6, 5, 10), wall(9.5, -10, 9.5, 10),
              Solid::box({5, 2, 0.35}, {0.3, 1.2, 0.7}), Solid::box({5, 2, 3.95}, {0.3, 1.2, 4.1})},
             {8, 0, 1}, 2.5);
  scenario.faults.controller_lag = 0.25;
  EXPECT_TRUE(arrivesWithin(15, scenario));
}

}  // namespace
}  // namespace raptor
