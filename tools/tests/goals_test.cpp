#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

TEST(Goals, NearOnesAreReached) {
  for (const double distance : {0.0, 0.01, 0.3, 1.0}) {
    for (const double yaw : {0.0, 2.5}) {
      const FlightResult result = fly(course({}, Vec3(0, 0, 1) + distance * heading(yaw)));
      EXPECT_TRUE(arrives(result)) << distance << " at " << yaw;
      EXPECT_LT(result.score.to_goal, 0.05);
    }
  }
}

TEST(Goals, ClimbsAreReached) {
  for (const Vec3& goal : {Vec3(5, 0, 3), Vec3(0, 0, 3), Vec3(30, 0, 8), Vec3(0, 0, 0.5)}) {
    EXPECT_TRUE(arrives(fly(course({}, goal)))) << goal.transpose();
  }
}

TEST(Goals, OneJustBelowWhoseUndersideIsUnseenIsReached) {
  for (const Vec3& goal : {Vec3(1.2, 0, 1.1), Vec3(0.5, 1, 0.9)}) {
    Scenario scenario = course({}, goal, 2.5);
    scenario.start.z() = 2;
    EXPECT_TRUE(arrives(fly(scenario))) << goal.transpose();
  }
}

TEST(Goals, ItLooksBeforeItMovesBack) {
  Track track;
  EXPECT_TRUE(arrives(fly(course({pole(-1.5, 0)}, {-6, 0, 1}), track.watcher())));
  for (const Command& command : track.commands) {
    if (command.position.x() > -0.2) continue;
    EXPECT_GT(std::abs(command.yaw), kPi / 2);
    break;
  }
}

TEST(Goals, OneInAnObstacleIsMovedOrRefused) {
  Scenario in_a_pole = course({pole(5, 0, 0.1)}, {5, 0, 1});
  for (in_a_pole.seed = 1; in_a_pole.seed <= 3; ++in_a_pole.seed) {
    const FlightResult moved = fly(in_a_pole);
    EXPECT_TRUE(endsAs(moved, "reached_nearby"));
    EXPECT_TRUE(mentions(moved.goal.detail, "moved to ("));
  }
  const FlightResult buried = fly(course({pole(5, 0, 1.5)}, {5, 0, 1}, 2.5));
  EXPECT_TRUE(endsAs(buried, "goal_blocked") || endsAs(buried, "no_route")) << buried.score.outcome;
}

TEST(Goals, OneJustUnderASurfaceIsMovedToTheSideThatWasSeen) {
  const Scenario in_a_wall = course({wall(8, -20, 8, 20)}, {7.95, 0, 1}, 2.5);
  const Scenario on_the_floor = course({}, {8, 0, 0.01});
  for (const Scenario& scenario : {in_a_wall, on_the_floor}) {
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(endsAs(result, "reached_nearby"));
    EXPECT_LT(result.score.duration, 8);
    EXPECT_LT(result.score.strayed, 0.7);
  }
}

TEST(Goals, ANewGoalOrACancelAtFullSpeedIsSmooth) {
  const FlightResult turned = fly(course({}, {-2, 3, 1}), [](LockStep& loop) {
    if (loop.planner().status().goal.id == 1) loop.planner().setGoal({{30, 0, 1}}, loop.time());
    if (loop.planner().status().goal.id == 2 && loop.time() > 3) {
      EXPECT_GT(loop.command().velocity.norm(), 2.9);
      loop.planner().setGoal(loop.scenario().waypoints, loop.time());
    }
  });
  EXPECT_TRUE(arrives(turned));

  Scenario scenario = slalom();
  scenario.faults.cancel_at = 2.2;
  const FlightResult cancelled = fly(scenario);
  EXPECT_TRUE(endsAs(cancelled, "cancelled"));
  EXPECT_LT(cancelled.score.distance, 8);
}

TEST(Goals, WaypointsAreFlownInOrderWithoutStopping) {
  Scenario scenario = course({pole(10, 3)}, Vec3::Zero());
  scenario.waypoints = {{8, 0, 1}, {12, 7, 1.5}, {5, 11, 1}, {0, 5, 1}};
  int passed = 0;
  const FlightResult result = fly(scenario, [&](LockStep& loop) {
    if (loop.planner().status().waypoints_passed == passed) return;
    EXPECT_LT((loop.command().position - scenario.waypoints.at(passed++)).norm(), 1.2);
    EXPECT_GT(loop.command().velocity.norm(), 1);
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_EQ(passed, 3);
}

TEST(Goals, AFreeLegNeitherReversesNorOvershoots) {
  Track track;
  EXPECT_TRUE(arrives(fly(course({}, {5, 0, 1}), track.watcher())));
  EXPECT_LT(track.bounds.max().x(), 5.1);
  for (const Command& command : track.commands) ASSERT_GT(command.velocity.x(), -0.05);
}

TEST(Goals, OneALittleAsideIsSetOffForWithoutWaitingToTurn) {
  const FlightResult ahead = fly(course({}, {8, 0, 1}));
  const FlightResult aside = fly(course({}, Vec3::UnitZ() + 8 * heading(0.4)));
  EXPECT_TRUE(arrives(aside));
  EXPECT_LT(aside.score.time, ahead.score.time + 0.2);
}

TEST(Goals, AWideWall) { EXPECT_TRUE(arrives(fly(course({wall(6, -10, 6, 10)}, {12, 0, 1}, 2.5)))); }

Scenario deadEnd() {
  return course({wall(9, 2.5, 15, 2.5), wall(15, -2.6, 15, 2.6), wall(9, -2.5, 15, -2.5)}, {20, 0, 1}, 2.5);
}

TEST(Goals, ADeadEnd) { EXPECT_TRUE(arrives(fly(deadEnd()))); }

std::vector<Solid> hall(double end) {
  return {wall(-2, -4, end, -4), wall(-2, 4, end, 4), wall(-2, -4, -2, 4), wall(end, -4, end, 4)};
}

TEST(Goals, RoomsWithDoors) {
  std::vector<Solid> walls = hall(14);
  walls.insert(walls.end(), {wall(4, -4, 4, 2), wall(4, 3.1, 4, 4), wall(9, -4, 9, -3), wall(9, -1.9, 9, 4)});
  EXPECT_TRUE(arrives(fly(course(walls, {12, 2, 1}, 2.5))));
}

TEST(Goals, OverAndUnder) {
  std::vector<Solid> walls = hall(16);
  walls.insert(walls.end(),
               {Solid::box({5, 0, 0.7}, {0.3, 8, 1.4}), Solid::box({11, 0, 3.65}, {0.3, 8, 4.7})});
  EXPECT_TRUE(arrives(fly(course(walls, {14, 0, 1}, 2.5))));
}

TEST(Goals, ASealedRoomHasNoRoute) {
  std::vector<Solid> walls = hall(4);
  EXPECT_TRUE(endsAs(fly(course(walls, {10, 0, 1}, 2.5)), "no_route"));
  walls.push_back(Solid::box({1, 0, 3}, {7, 9, 0.3}));  // a roof, in place of the height limit
  Scenario roofed = course(walls, {10, 0, 1});
  roofed.faults.time_limit = 200;
  EXPECT_TRUE(endsAs(fly(roofed), "no_route"));
}

TEST(Goals, ATallPillarIsPassedAtTheSide) {
  Track track;
  EXPECT_TRUE(arrives(fly(course({Solid::cylinder(5, 0, 0.5, 20)}, {10, 0, 1}), track.watcher())));
  EXPECT_LT(track.bounds.max().z(), 1.5);
}

TEST(Goals, APoleIsAvoidedAtAnySpeedLimit) {
  for (const double limit : {0.2, 0.5, 1.0, 3.0, 6.0, 10.0}) {
    const double distance = limit < 2 ? 2 : 12;
    Scenario scenario = course({pole(distance, 0, 0.1)}, {2 * distance, 0, 1});
    scenario.settings.limits.max_vel = limit;
    Track track;
    EXPECT_TRUE(arrives(fly(scenario, track.watcher()))) << limit;
    EXPECT_EQ(static_cast<bool>(mentions(track.said, "capped by the sensor's range")), limit > 5) << limit;
  }
}

TEST(Goals, AStartTooFastSlowsIntoTheLimitAndOneTooCloseEasesAway) {
  Scenario fast = course({}, {15, 0, 1});
  fast.faults.start_speed = 3.6;
  Track track;
  EXPECT_TRUE(arrives(fly(fast, track.watcher())));
  for (size_t i = 100; i < track.commands.size(); ++i) ASSERT_LT(track.commands[i].velocity.norm(), 3.001);

  const FlightResult close = fly(course({wall(-2, 0.38, 3, 0.38)}, {6, 0, 1}));
  EXPECT_TRUE(arrives(close));
  EXPECT_GT(close.score.clearance, 0.22);
}

TEST(Goals, LimitsHoldInMagnitudeAndEachDerivativeMatchesItsSignal) {
  Scenario scenario = course({}, {-5, -5, 3});
  scenario.start_yaw = 2.5;
  scenario.settings.limits.max_vel = 2;
  scenario.settings.limits.max_yaw_rate = 0.5;
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));  // which checks the limits
  for (size_t i = 1; i < track.commands.size(); ++i) {
    const Command& a = track.commands[i - 1];
    const Command& b = track.commands[i];
    ASSERT_LT(((b.position - a.position) / 0.01 - (a.velocity + b.velocity) / 2).norm(), 1e-3);
    ASSERT_LT(((b.velocity - a.velocity) / 0.01 - (a.acceleration + b.acceleration) / 2).norm(), 0.06);
    ASSERT_NEAR(wrapAngle(b.yaw - a.yaw) / 0.01, (a.yaw_rate + b.yaw_rate) / 2, 2e-3);
    ASSERT_GT(std::abs(b.yaw), 1.5);  // the short way round
  }
}

TEST(Goals, AWideBodyTakesOnlyAWideGap) {
  for (const double resolution : {0.1, 0.2}) {
    for (const double gap : {0.7, 1.4}) {
      std::vector<Solid> walls = hall(8);
      walls.insert(walls.end(), {wall(4, -4, 4, -gap / 2), wall(4, gap / 2, 4, 4)});
      Scenario scenario = course(walls, {6.5, 0, 1}, 2.5);
      scenario.settings.vehicle.body_radius = 0.4;
      scenario.settings.map.resolution = resolution;
      scenario.faults.time_limit = 200;
      EXPECT_TRUE(endsAs(fly(scenario), gap > 1 ? "reached" : "no_route")) << gap << " m at " << resolution;
    }
  }
}

TEST(Goals, TwoKilometresAreFlownWithinTheMemorysCap) {
  std::vector<Solid> poles;
  for (int x = 20; x < 2000; x += 20) poles.push_back(pole(x, 0.8 * std::sin(x)));
  Scenario scenario = course(poles, {2000, 0, 1}, 2.5);
  scenario.simulator.camera.width = 80;
  scenario.simulator.camera.height = 60;
  scenario.set("limits.max_vel", "10");
  scenario.set("limits.max_acc", "12");
  scenario.set("map.resolution", "0.2");
  scenario.set("map.memory_cells", "2000");
  size_t most = 0;
  EXPECT_TRUE(arrives(fly(scenario, [&](LockStep& loop) {
    most = std::max(most, loop.planner().mission().mapper().map().memory().cellCount());
  })));
  EXPECT_GT(most, 1500U);
  EXPECT_LT(most, 2300U);  // the cap, and one view
}

TEST(Goals, ADeadEndInThePriorMapIsNeverEntered) {
  Scenario scenario = deadEnd();
  VoxelBox::covering(Box(Vec3(8, -3, 0), Vec3(16, 3, 3)), 0.1).forEach([&](const Voxel& voxel) {
    if (scenario.world->distance(centreOf(voxel, 0.1)) < 0)
      scenario.prior_map.push_back(centreOf(voxel, 0.1));
  });
  EXPECT_TRUE(arrives(fly(scenario, [](LockStep& loop) {
    ASSERT_FALSE(Box(Vec3(9, -2.5, 0), Vec3(15, 2.5, 3)).contains(loop.command().position));
  })));
}

}  // namespace
}  // namespace raptor
