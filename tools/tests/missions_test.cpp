#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {
namespace {

constexpr const char* kScan = "steps: [{go: [12, 0, 1], heading: -1.5708, max_vel: 1, within: 0.3, wait: 2}]";

Scenario aisle() {
  return course({wall(2, 1.5, 13, 1.5), wall(2, -1.5, 13, -1.5), wall(15, -5, 15, 5)}, {12, 0, 1}, 2.5);
}
Scenario field() { return course({pole(4, 2)}, {10, 0, 1}, 2.5); }

TEST(Missions, OneCameraLooksAlongTheLegAndThenFliesItSideways) {
  Track track;
  const FlightResult result = fly(withMission(kScan, aisle()), track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(result.score.faced, 0.9);
  EXPECT_LE(result.score.speed, 1.001);
  EXPECT_LE(result.score.strayed, 0.3);
  EXPECT_TRUE(mentions(track.said, "looking along the leg"));
  EXPECT_LT(result.score.time, 30);
}

TEST(Missions, ItLooksAgainInTimeForWhatTheFirstLookDidNotReach) {
  Scenario scenario = aisle();
  World world = *scenario.world;
  world.solids.push_back(pole(10.5, 0, 0.1));
  scenario.world = std::make_shared<World>(world);
  const FlightResult result = fly(withMission("steps: [{go: [13, 0, 1], heading: 1.5708}]", scenario));
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(result.score.faced, 0.7);
}

TEST(Missions, ARigThatSeesTheWayNeverTurnsToIt) {
  Scenario with_side_camera = aisle();
  with_side_camera.set("sensor2.enabled", "true");
  with_side_camera.set("sensor2.yaw", "1.5708");
  for (const Scenario& scenario : {withLidar(aisle()), with_side_camera}) {
    Track track;
    const FlightResult result = fly(withMission(kScan, scenario), track.watcher());
    EXPECT_TRUE(arrives(result));
    EXPECT_GT(result.score.faced, 0.97);
    EXPECT_FALSE(mentions(track.said, "looking along the leg"));
  }
}

TEST(Missions, APointIsFacedWhileItIsPassed) {
  const FlightResult result =
      fly(withMission("steps: [{go: [8, 0, 1], look_at: [4, 2, 1], max_vel: 1}]", field()));
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(result.score.faced, 0.85);
  EXPECT_NEAR(result.score.end_yaw, bearing({-4, 2, 0}), 0.1);
}

TEST(Missions, ABlockedWaypointEndsTheMissionUnlessItMayBeSkipped) {
  const Scenario scenario = course({Solid::box({6, 0, 1}, {1.6, 1.6, 2})}, {10, 0, 1}, 1.8);
  const FlightResult ended =
      fly(withMission("steps: [{go: [5.4, 0, 1], tolerance: 0.2}, {go: [2, 3, 1]}]", scenario));
  EXPECT_TRUE(endsAs(ended, "goal_blocked"));
  EXPECT_TRUE(mentions(ended.goal.detail, "step 1 (line 1)"));
  EXPECT_EQ(ended.mission.steps.at(1).result, GoalResult::kNone);
  const FlightResult went_on =
      fly(withMission("steps: [{go: [6, 0, 1], if_blocked: skip}, {go: [2, 3, 1]}]", scenario));
  EXPECT_TRUE(arrives(went_on));
  EXPECT_TRUE(went_on.mission.steps.at(0).was_skipped);
  EXPECT_LT(went_on.score.time, 8);
  for (const Solid& screen : {pole(4, 0), wall(4, -3, 4, 1.5)}) {
    const FlightResult behind =
        fly(withMission("steps: [{go: [5, 0, 1], if_blocked: skip}]", course({screen}, {10, 0, 1})));
    EXPECT_EQ(behind.mission.steps.at(0).result, GoalResult::kReached);
  }
}

TEST(Missions, ACorridorIsKeptThoughThereIsAWayRound) {
  const FlightResult result =
      fly(withMission("steps: [{go: [10, 0, 1], within: 0.3}]", course({pole(5, 0, 0.4)}, {10, 0, 1})));
  EXPECT_TRUE(endsAs(result, "no_route"));
  EXPECT_LE(result.score.strayed, 0.32);
  EXPECT_LT(result.score.time, 40);
}

TEST(Missions, AWaypointWithAToleranceIsFlownThroughAndOneWithAWaitIsNot) {
  Track track;
  const FlightResult result = fly(withMission("steps: [{go: [6, 0, 1], tolerance: 1.5}, {go: [12, 0, 1], "
                                              "tolerance: 1.5, wait: 3}, {go: [16, 0, 1]}]",
                                              field()),
                                  track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(track.speedAt(6), 1.5);
  const auto waits = [](const Command& command) { return (command.position - Vec3(12, 0, 1)).norm() < 0.05; };
  EXPECT_GE(std::count_if(track.commands.begin(), track.commands.end(), waits), 300);
}

TEST(Missions, TheExampleTakesOffAndLandsUnderEachAutopilot) {
  for (const char* const autopilot : {"px4", "ardupilot"}) {
    Scenario scenario = flownBy(
        autopilot, startingAt(0, course(loadWorld(RAPTOR_SOURCE_DIR "/examples/aisle.txt", 0, 1).solids,
                                        {12, 0, 1}, 3)));
    scenario.settings.ros.may_arm = true;
    scenario.startOnGround();
    scenario.setMission(MissionPlan::load(RAPTOR_SOURCE_DIR "/examples/inspection.yaml"));
    LockStep loop(scenario);
    const FlightResult result = fly(loop);
    EXPECT_TRUE(arrives(result)) << autopilot;
    EXPECT_TRUE(result.mission.steps.at(4).was_skipped) << autopilot;
    EXPECT_TRUE(loop.autopilot().isLanded()) << autopilot;
    EXPECT_LT(loop.vehicle().pose.position.head<2>().norm(), 0.3) << autopilot;
  }
}

TEST(Missions, APauseHoldsBeyondTheGoalsPatienceUntilAResume) {
  Scenario scenario = withMission("steps: [{go: [10, 0, 1]}, home]", field());
  scenario.settings.planner.patience = 5;
  Track track;
  const auto resume = [](LockStep& loop) {
    EXPECT_EQ(loop.command().velocity.norm(), 0);
    EXPECT_LT(loop.command().position.x(), 7);
    EXPECT_TRUE(loop.link().mission().is_paused);
    loop.planner().resume();
  };
  EXPECT_TRUE(arrives(fly(
      scenario, at(
                    2, [](LockStep& loop) { loop.planner().pause(); }, at(12, resume, track.watcher())))));
  EXPECT_TRUE(mentions(track.said, "paused"));
}

TEST(Missions, AStopEndsOneAndItsCopyIsRefusedUntilAResume) {
  const Scenario scenario = withMission("steps: [{go: [2, 0, 1]}, {go: [20, 0, 1]}]", field());
  LockStep loop(scenario);
  EXPECT_TRUE(
      endsAs(fly(loop, at(4, [](LockStep& flown) { flown.link().halt(true, flown.clock()); })), "stopped"));
  EXPECT_TRUE(mentions(loop.link().startMission(*scenario.mission, loop.clock()).value(), "was stopped"));
  loop.planner().resume();
  EXPECT_FALSE(loop.link().startMission(*scenario.mission, loop.clock()));
}

TEST(Missions, APilotWhoTakesOverDuringAWaitEndsIt) {
  Scenario scenario = withMission("steps: [{go: [1, 0, 1], wait: 20}, {go: [9, 0, 1]}]", field());
  scenario.faults.pilot_at = 4;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "tracking_lost"));
  EXPECT_LT(result.score.duration, 8);
}

TEST(Missions, AWaitOutlastsAnOutageButNotANewFrame) {
  Scenario scenario = withMission("steps: [{go: [1, 0, 1], wait: 4}, {go: [5, 0, 1]}]", field());
  Scenario blind = scenario;
  blind.faults.blackout_at = 4;
  blind.simulator.fault_for = 5;
  EXPECT_TRUE(arrives(fly(blind)));
  scenario.faults.clock_back_at = 4;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "input_lost"));
  EXPECT_LT(result.score.distance, 1.5);
}

TEST(Missions, OneThatCannotBeFlownIsRefusedWholeAndLeavesTheOneUnderWay) {
  const auto send = [](LockStep& loop) {
    const MissionPlan too_high = MissionPlan::parse("steps:\n- go: [0, 5, 1]\n- go: [0, 9, 7]", "bad");
    EXPECT_TRUE(mentions(loop.link().startMission(too_high, loop.clock()).value(),
                         "step 2 (line 3): (0, 9, 7) is above max_height"));
  };
  const FlightResult result = fly(withMission("steps: [{go: [6, 0, 1]}]", field()), at(1, send));
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.strayed, 0.5);
}

/// Round the north end of a wall, though the way round its south end is the shorter from the last waypoint.
TEST(Home, IsFlownByTheWayThatIsKnownWithoutItsLoops) {
  const Scenario scenario =
      withMission("steps: [{go: [4, 6, 1]}, {go: [16, 6, 1]}, {go: [8, 6, 1]}, {go: [8, -1, 1]}, home]",
                  course({wall(5, -2, 5, 4), wall(5, -2, 10, -2)}, {10, 0, 1}, 2.5));
  Box way_home;
  EXPECT_TRUE(arrives(fly(scenario, [&](LockStep& loop) {
    if (loop.link().mission().step == 4) way_home.extend(loop.command().position);
  })));
  EXPECT_GT(way_home.max().y(), 4);
  EXPECT_LT(way_home.max().x(), 9.5);
}

TEST(Home, TakesTheShorterSideOfALoop) {
  const std::string lap = "go: [12, 0, 1], go: [12, 4, 1], go: [0, 4, 1], ";
  const Scenario scenario = withMission("steps: [" + lap + "go: [0, 0, 1], " + lap + "home]",
                                        course({wall(-6, 2, -1, 2), wall(1, 2, 10, 2)}, {10, 0, 1}, 2.5));
  double began = 0;
  const FlightResult result = fly(scenario, [&](LockStep& loop) {
    if (loop.link().mission().step < 7) began = loop.time();
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.time - began, 6);
}

TEST(Home, StartsByItselfAfterAGoalHasFailed) {
  Scenario scenario = course({wall(6, -9, 6, 9)}, {9, 0, 1}, 2.5);
  scenario.set("planner.max_detour", "3");
  scenario.set("failsafe.on_failure", "home");
  LockStep loop(scenario);
  EXPECT_TRUE(endsAs(fly(loop), "no_route"));
  EXPECT_EQ(loop.link().mission().name, "home, as a goal failed");
  EXPECT_LT((loop.vehicle().pose.position - scenario.start).norm(), 0.1);
}

TEST(Home, StartsByItselfWhenTheLinkIsLostButNotWhenTheClientSignsOff) {
  Scenario scenario = startingAt(0, field());
  scenario.startOnGround();
  scenario = withMission("steps: [take_off: 1, go: [20, 0, 1]]", scenario);
  scenario.set("ros.may_arm", "true");
  scenario.set("failsafe.on_link_loss", "home_and_land");
  scenario.set("failsafe.link_timeout", "2");
  for (const bool stays : {true, false}) {
    LockStep loop(scenario);
    const FlightResult result = fly(loop, [&](LockStep& flown) {
      if (flown.time() < 4) flown.link().hearClient(stays || flown.time() < 3, flown.clock());
    });
    EXPECT_TRUE(endsAs(result, stays ? "replaced" : "reached"));
    EXPECT_EQ(loop.autopilot().isLanded(), stays);
    EXPECT_NEAR(loop.vehicle().pose.position.x(), stays ? 0 : 20, 0.2);
  }
}

}  // namespace
}  // namespace raptor
