#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

TEST(Faults, ALostInputIsNamedBrakesAndResumes) {
  for (const auto& [key, name] : {std::pair("sim.blackout_at", "depth has stopped"),
                                  std::pair("sim.odometry_gap_at", "odometry has stopped")}) {
    Scenario scenario = slalom();
    scenario.set(key, "2");
    Track track;
    EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
    EXPECT_TRUE(mentions(track.said, name));
    EXPECT_GT(track.commands.at(195).velocity.norm(), 2.5);
    EXPECT_EQ(track.commands.at(480).velocity.norm(), 0);
  }
}

TEST(Faults, AnInputThatStaysAwayEndsTheGoal) {
  Scenario scenario = slalom();
  scenario.faults.blackout_at = 2;
  scenario.simulator.fault_for = 100;
  EXPECT_TRUE(endsAs(fly(scenario), "input_lost"));
}

TEST(Faults, AStalledLateOrDeadPlannerCostsOnlyTime) {
  Scenario stalled = slalom();
  stalled.faults.stall_at = 2;
  stalled.simulator.fault_for = 1;
  EXPECT_TRUE(arrives(fly(stalled)));

  for (const double time : {0.5, 1.9, 2.7, 3.6}) {
    Scenario killed = slalom();
    killed.faults.kill_at = time;
    const FlightResult result = fly(killed);
    EXPECT_TRUE(endsAs(result, "no_planner"));
    EXPECT_LT(result.score.end_speed, 0.02);
  }
}

TEST(Faults, TheCommandWaitsForAVehicleThatIsHeldBack) {
  Scenario scenario = slalom();
  scenario.settings.limits.max_vel = 1.5;
  scenario.faults.held_at = 1.5;
  Track track;
  const FlightResult result = fly(scenario, track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.tracking, 1.4);  // the tracking limit, and a stop
  EXPECT_TRUE(mentions(track.said, "moved to the vehicle"));
}

TEST(Faults, AVehicleThatChasedALostCommandSettlesBeforeItSetsOffAgain) {
  Scenario scenario = course({}, {20, 0, 1});
  applyConditions("ardupilot", scenario.simulator);
  scenario.settings.vehicle.controller = "ardupilot";
  scenario.faults.held_at = 2;
  scenario.simulator.fault_for = 1.2;
  bool waits = false;
  int waited = 0;
  EXPECT_TRUE(arrives(fly(scenario, [&](LockStep& loop) {
    const PlannerStatus& status = loop.planner().status();
    const bool flies = status.state == FlightState::kFlying;
    if (waits && flies) {
      EXPECT_LT(loop.vehicle().velocity.norm(), 0.35);
    }
    waits = !flies && status.uses(Exception::kMovedToVehicle);
    waited += static_cast<int>(waits);
  })));
  EXPECT_GT(waited * LockStep::kTick, 0.3);
}

TEST(Faults, APoorControllerKeepsItsClearanceWithoutDriftOrJumps) {
  for (const auto& [key, value] :
       {std::pair("sim.tracking_offset", "0.1"), std::pair("sim.controller_lag", "0.2")}) {
    Scenario scenario = slalom();
    scenario.set(key, value);
    Track track;
    const FlightResult result = fly(scenario, track.watcher());
    EXPECT_TRUE(arrives(result)) << key;
    EXPECT_GT(result.score.replans, 30) << "too few for a drift to build up";
    EXPECT_LT(result.score.to_goal, 0.11);
    EXPECT_FALSE(mentions(track.said, "moved to the vehicle"));
  }
}

TEST(Faults, BadMessagesAreNamedAndTheFlightGoesOn) {
  Scenario scenario = slalom();
  scenario.faults.bad_messages = true;
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_TRUE(mentions(track.said, "does not match its size"));
  EXPECT_TRUE(mentions(track.said, "odometry"));
}

TEST(Faults, TwoEmergencyStopsEachEndAtRestAndANewGoalWorks) {
  int stops = 0;
  const FlightResult result = fly(slalom(), [&](LockStep& loop) {
    Planner& planner = loop.planner();
    if (planner.status().goal.result == GoalResult::kStopped && loop.command().velocity.isZero(0)) {
      planner.resume();
      planner.setGoal(loop.scenario().waypoints, loop.time());
    } else if (stops < 2 && planner.status().goal.result == GoalResult::kUnderWay &&
               loop.command().velocity.norm() > 2.5) {
      planner.stop();
      planner.stop();
      ++stops;
    }
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_EQ(result.goal.id, 3);
}

TEST(Faults, WithTwoFramesInThreeDroppedTheMapStaysYoung) {
  Scenario scenario = slalom();
  scenario.settings.map.period = 0.09;
  double oldest = 0;
  const FlightResult result = fly(scenario, [&](LockStep& loop) {
    if (loop.time() > 0) oldest = std::max(oldest, loop.planner().status().map_age);
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_NEAR(oldest, 0.1 + scenario.faults.sensor_latency, 0.015);
}

}  // namespace
}  // namespace raptor
