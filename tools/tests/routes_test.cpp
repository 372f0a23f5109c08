// Flights in which the global search decides: over, round, up, or not at all.
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {
namespace {

TEST(Routes, ALongWallAndARidgeAreFlownOver) {
  EXPECT_TRUE(arrivesWithin(16, course({Solid::box({10, 0, 2.5}, {0.4, 400, 5})}, {20, 0, 1})));
  std::vector<Solid> ridge;
  for (int i = 0; i < 24; ++i)
    ridge.push_back(Solid::box({14, 0, 0.25 * i + 0.125}, {14 - 0.5 * i, 200, 0.25}));
  EXPECT_TRUE(arrivesWithin(25, course(ridge, {28, 0, 1})));
}

TEST(Routes, ADoorFifteenCentimetresWiderThanTheBodyAndItsMarginIsFlown) {
  const VehicleSettings vehicle;
  const double half = vehicle.body_radius + vehicle.tracking_margin + 0.075;
  for (const double y : {0.0, 0.03, 0.05, 1.08, -2.14, 2.41, -2.79})
    EXPECT_TRUE(
        arrives(fly(course({wall(6, -200, 6, y - half), wall(6, y + half, 6, 200)}, {12, 0, 1}, 2.5))))
        << y;
}

TEST(Routes, AShaftIsClimbed) {
  const std::vector<Solid> shaft{wall(-1.65, -1.8, -1.65, 1.8), wall(1.65, -1.8, 1.65, 1.8),
                                 wall(-1.5, -1.65, 1.5, -1.65), wall(-1.5, 1.65, 1.5, 1.65),
                                 Solid::box({0, 0, 6}, {3.6, 3.6, 0.2})};
  EXPECT_TRUE(arrivesWithin(35, course(shaft, {0, 0, 4.5})));
}

TEST(Routes, AGoalHighOverheadIsReachedByATightSpiral) {
  const FlightResult result = fly(course({}, {0, 0, 16}));
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.time, 25);
  EXPECT_LT(result.score.strayed, 8);
}

TEST(Routes, AGoalUnderTheFloorSoonHasAResult) {
  const FlightResult result = fly(course({}, {8, 0, -1.5}));
  EXPECT_TRUE(endsAs(result, "no_route") || endsAs(result, "goal_blocked")) << result.score.outcome;
  EXPECT_LT(result.score.duration, 30);
}

TEST(Routes, AGoalInsideABuildingHasAResultThoughTheMapDrifts) {
  Scenario scenario = course({Solid::box({12, 0, 3}, {12, 12, 6})}, {12, 0, 1}, 2.5);
  applyConditions("vio", scenario.simulator);
  scenario.faults.time_limit = 120;
  EXPECT_TRUE(endsAs(fly(scenario), "no_route"));
}

TEST(Routes, AnEndlessWallIsFollowedNoFurtherThanTheLongestDetour) {
  Scenario scenario = course({wall(6, -400, 6, 400)}, {12, 0, 1}, 2.5);
  scenario.set("planner.max_detour", "14");
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "no_route"));
  EXPECT_LT(result.score.strayed, 14.5);
  EXPECT_LT(result.score.duration, 45);
}

TEST(Routes, ADoorThatDriftHasShutIsLookedAtAgain) {
  Scenario scenario(loadWorld("flat", 0, 900007));
  scenario.seed = 900007;
  scenario.simulator = course({}, Vec3::Zero()).simulator;
  for (const char* conditions : {"stereo", "vio", "px4"}) applyConditions(conditions, scenario.simulator);
  scenario.set("vehicle.controller", "px4");
  scenario.set("limits.max_vel", "2");
  scenario.waypoints = {{7.5, 0, 1.2}, {-7.5, 0, 1.2}, {7.5, 0, 1.2}};
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Routes, APriorMapAloneNeverEndsAGoal) {
  // The goal lies behind a real wall, in a room that yesterday's map fills and shuts.
  Scenario scenario = course({wall(4, -6, 4, 2), wall(4, 3.2, 4, 6), wall(9, -6, 9, 6)}, {5.5, 0, 1}, 2.5);
  for (const Box& stale :
       {Box(Vec3(4.3, -1.2, 0), Vec3(6.7, 1.2, 2.6)), Box(Vec3(4, -40, 0), Vec3(4, 40, 3))}) {
    VoxelBox::covering(stale, 0.1).forEach([&](const Voxel& voxel) {
      scenario.prior_map.push_back(centreOf(voxel, 0.1));
    });
  }
  for (scenario.seed = 1; scenario.seed <= 3; ++scenario.seed) EXPECT_TRUE(arrives(fly(scenario)));
}

}  // namespace
}  // namespace raptor
