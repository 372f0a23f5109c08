// Flights with the faults of real sensors.
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/conditions.h"
#include "raptor/uav_simulator/generated_places.h"

namespace raptor {
namespace {

Scenario inConditions(Scenario scenario, const std::vector<std::string>& names) {
  for (const std::string& name : names) applyConditions(name, scenario.simulator);
  return scenario;
}

TEST(Field, SpeckleAndStrayPixelsCostNoTime) {
  const double clean = fly(slalom()).score.time;
  for (const auto& [key, value] : {std::pair("sim.speckle", "2"), std::pair("sim.stray_pixels", "20")}) {
    Scenario scenario = slalom();
    scenario.set(key, value);
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result)) << key;
    EXPECT_LT(result.score.time, 1.03 * clean) << key;
  }
}

TEST(Field, AmongThinThingsNoMotionIsHeldThatEndsWhereTheNextCouldNotYetShow) {
  std::vector<Solid> twigs;
  for (int x = 2; x < 16; x += 2) twigs.push_back(Solid::pole({1.0 * x, 1.2, 0}, {x + 0.3, 1.4, 2}, 0.015));
  double longest = 0;
  const auto watch = [&](LockStep& loop) {
    const Vec3 here = loop.vehicle().pose.position;
    if (here.x() > 4 && here.x() < 12)
      longest = std::max(longest, ((*loop.observe().held)->position.end().position - here).norm());
  };
  EXPECT_TRUE(arrives(fly(course(twigs, {24, 0, 1}), watch)));
  EXPECT_NEAR(longest, 3.5, 0.7);
}

TEST(Field, ThinBranchesAcrossTheWayAreAvoidedWithAndWithoutSpeckle) {
  for (const double speckle : {0, 2}) {
    Scenario scenario =
        course({Solid::pole({4, -2, 0.9}, {4.3, 2, 1.1}, 0.015), Solid::pole({7, -2, 2}, {7, 1, 0.7}, 0.015),
                Solid::pole({9, 0, 0}, {9.3, 0.2, 3}, 0.015)},
               {13, 0, 1}, 2.5);
    scenario.simulator.camera = {};
    scenario.simulator.camera.faults.thin_things_vanish = true;
    scenario.simulator.camera.faults.speckle = speckle;
    EXPECT_TRUE(arrives(fly(scenario))) << speckle;
  }
}

TEST(Field, AWoodAndAFlatAreCrossedWithEveryOrdinaryFault) {
  for (const World& world : {randomWood(1), randomFlat(1)})
    EXPECT_TRUE(arrives(fly(inConditions(Scenario(world), {"stereo", "vio", "tuned"})))) << world.name;
}

TEST(Field, WallsThatGiveHalfTheirReadingsAreFlownRound) {
  for (Scenario scenario : {course({wall(8, -7, 8, 7)}, {16, 0, 1}, 2.5), Scenario(randomFlat(2))}) {
    scenario.simulator.camera.faults.blotches = 0.5;
    EXPECT_TRUE(arrives(fly(scenario)));
  }
}

TEST(Field, ADoorIntoAHallBeyondRangeIsFlown) {
  const Solid lintel = Solid::box({5, 0, 4}, {0.3, 2, 4});
  const FlightResult result =
      fly(course({wall(5, -30, 5, -0.2), wall(5, 0.9, 5, 30), lintel}, {16, 0, 1}, 2.5));
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.time, 8);
}

TEST(Field, ALowWallWithSkyOverItIsFlownOver) {
  const FlightResult result = fly(course({Solid::box({6, 0, 0.65}, {0.3, 80, 1.3})}, {14, 0, 1}, 2.5));
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.time, 12);
}

TEST(Field, InGlareItStopsSaysWhyAndGoesOn) {
  Scenario scenario = slalom();
  scenario.simulator.camera.blank_at = 2;
  scenario.simulator.camera.blank_for = 3;
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_TRUE(mentions(track.said, "the camera is blind"));
  EXPECT_EQ(track.commands.at(480).velocity.norm(), 0);
}

TEST(Field, PropellersInsideTheBodyAreLeftOut) {
  Scenario scenario = slalom();
  scenario.settings.vehicle.body_radius = 0.36;
  const double clean = fly(scenario).score.time;
  scenario.simulator.camera.faults.propellers = true;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.time, 1.05 * clean);
}

TEST(Field, AWallTooNearToMeasureIsFoundByLookingToBothSides) {
  Scenario scenario = course({wall(0.8, -4, 0.8, 4)}, {6, 0, 1}, 2.5);
  scenario.settings.sensor.min_range = scenario.simulator.camera.min_range = 0.7;
  Track track;
  const FlightResult result = fly(scenario, track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_TRUE(mentions(track.said, "looks to both sides"));
}

TEST(Field, ALidarThatSeesLittleBelowSetsOffUpwardsOverARail) {
  Scenario scenario = course({Solid::box({0.75, 0, 0.415}, {0.1, 6, 0.83})}, {6, 0, 1});
  scenario.settings.load(RAPTOR_SOURCE_DIR "/config/livox_fast_lio.yaml");
  scenario.simulator.sensor = "lidar";
  scenario.simulator.lidar = {20000 / 3, 0.5};
  EXPECT_TRUE(arrives(fly(scenario)));
  scenario.faults.stall_at = 0.05;  // so that its very first plan is flown
  scenario.simulator.fault_for = 1;
  EXPECT_TRUE(arrives(fly(scenario)));
}

}  // namespace
}  // namespace raptor
