// Whole flights through the models of PX4, ArduPilot and px4ctrl, under the presets that users fly with.
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

TEST(Autopilots, ArduPilotIsFlownWithinItsJerkAndDoesNotSurge) {
  for (const double jerk : {5.0, 2.5}) {
    Scenario scenario = flownBy("ardupilot", slalom());
    scenario.simulator.filter_jerk = jerk;
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result)) << jerk;
    EXPECT_LT(result.score.jerk, jerk);
    EXPECT_LT(result.score.top_speed, 3.3);
    EXPECT_LT(result.score.tracking, 0.35);
  }
}

TEST(Autopilots, ArduPilotStaysAfterAnArrivalInWindAndItsSilenceBreaksNoPromise) {
  Scenario scenario = flownBy("ardupilot", course({}, {6, 0, 1}));
  scenario.simulator.wind = 3;
  scenario.simulator.timeout = 3;
  scenario.faults.stay_for = 6;
  Track track;
  LockStep loop(scenario);
  const FlightResult result = fly(loop, track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(result.score.stay_error, 0.3);
  const Command& last = track.commands.back();
  EXPECT_TRUE(last.velocity.isZero() && (last.acceleration + last.feed_forward).isZero());
  EXPECT_LT(loop.observe().command_time, loop.time() - 4) << "it has been silent";
  EXPECT_TRUE(mentions(loop.planner().status().reason, "ready for a goal"));
}

TEST(Autopilots, EstimatesThatDisagreeEndInABrakeAndNotInASilenceOrAStep) {
  for (const char* autopilot : {"px4", "ardupilot"}) {
    Scenario scenario = flownBy(autopilot, course({}, {20, 0, 1}));
    scenario.settings.ros.odom_topic = "/odom";
    scenario.faults.autopilot_yaw_error = kPi / 2;
    Track track;
    const FlightResult result = fly(scenario, track.watcher());
    EXPECT_EQ(result.score.outcome, "input_lost") << autopilot;
    EXPECT_TRUE(mentions(result.goal.detail, "the odometry and the autopilot disagree"));
    EXPECT_GT(result.score.speed, 0.5) << "it was under way";
    EXPECT_LT(result.score.silence, 0.02);
    EXPECT_LT(result.score.acceleration, 1.01 * scenario.settings.limits.max_acc);
    EXPECT_TRUE(track.commands.back().velocity.isZero());
  }
}

TEST(Autopilots, AWanderingEstimateCostsNoSpeedAndMakesNoMovers) {
  Scenario scenario = flownBy("px4", slalom());
  scenario.simulator.drag = 1;
  const FlightResult sound = fly(scenario);
  applyConditions("ekf", scenario.simulator);
  for (scenario.seed = 1; scenario.seed <= 3; ++scenario.seed) {
    const FlightResult wandering = fly(scenario);
    EXPECT_TRUE(arrives(wandering)) << scenario.seed;
    EXPECT_LT(wandering.score.time, 1.25 * sound.score.time) << scenario.seed;
    EXPECT_EQ(wandering.score.movers, 0) << scenario.seed;
  }
}

TEST(Autopilots, UnderAWanderingEstimateADeadPlannerLeavesOnlyAShortWayToFly) {
  for (const bool wanders : {false, true}) {
    Scenario scenario = flownBy("px4", course({}, {40, 0, 1}));
    if (wanders) applyConditions("ekf", scenario.simulator);
    scenario.faults.kill_at = 10;
    double died_at = 0;
    LockStep loop(scenario);
    const FlightResult result = fly(loop, [&](LockStep& /*loop*/) {
      if (loop.time() < 10) died_at = loop.command().position.x();
    });
    EXPECT_TRUE(endsAs(result, "no_planner"));
    EXPECT_EQ(loop.command().position.x() - died_at < 4.5, wanders);
  }
}

TEST(Autopilots, InWindItSetsOffGentlyAndThenFliesAtFullSpeed) {
  Scenario scenario = flownBy("px4", course({pole(3, 0.7), pole(3, -1.2)}, {30, 0, 1}));
  applyConditions("windy", scenario.simulator);
  scenario.settings.limits.max_vel = scenario.settings.limits.max_acc = 6;
  Track track;
  const FlightResult result = fly(scenario, track.watcher());
  EXPECT_TRUE(arrives(result));
  EXPECT_LT(track.commands.at(100).velocity.norm(), 4);
  EXPECT_GT(result.score.speed, 5.5);
  EXPECT_TRUE(mentions(track.said, "setting off gently"));
}

TEST(Autopilots, APilotWhoTakesOverIsNamedThoughPx4ctrlsSwitchChangesNoMode) {
  for (const char* autopilot : {"px4", "ardupilot", "px4ctrl"}) {
    Scenario scenario = flownBy(autopilot, course({}, {30, 0, 1}));
    scenario.faults.pilot_at = 3;
    LockStep loop(scenario);
    const FlightResult result = fly(loop);
    EXPECT_TRUE(endsAs(result, "tracking_lost")) << autopilot;
    EXPECT_EQ(result.goal.detail, "a pilot took control") << autopilot;
    EXPECT_LT(result.score.distance, 10) << autopilot;
  }
}

TEST(Autopilots, ADeadServerLeavesTheVehicleAtRestSoonOnlyWithTheAdvisedTimeOut) {
  for (const auto& [autopilot, timeout] : {std::pair("px4", 0.3), {"ardupilot", 0.2}, {"ardupilot", 3.0}}) {
    Scenario scenario = flownBy(autopilot, course({}, {40, 0, 1}));
    scenario.simulator.timeout = timeout;
    scenario.faults.kill_server_at = 4;
    double died_at = 0;
    Box reach;
    LockStep loop(scenario);
    const FlightResult result = fly(loop, [&](LockStep& /*loop*/) {
      if (loop.time() < 4) died_at = loop.vehicle().pose.position.x();
      reach.extend(loop.vehicle().pose.position);
    });
    EXPECT_TRUE(endsAs(result, "no_server")) << autopilot;
    EXPECT_EQ(reach.max().x() - died_at < 5, timeout < 1) << autopilot;
    EXPECT_EQ(loop.server().unsafeParameters().empty(), timeout < 1) << autopilot;
  }
}

TEST(Autopilots, ClimbAndSinkKeepTheirOwnLimits) {
  for (const double rise : {3.0, -3.0}) {
    Scenario scenario = course({}, {10, 0, 4 + rise});
    scenario.start.z() = 4;
    scenario.settings.limits.max_height = 8;
    const auto steepest = [&] {
      Track track;
      EXPECT_TRUE(arrives(fly(scenario, track.watcher()))) << rise;
      double most = 0;
      for (const Command& command : track.commands) most = std::max(most, std::abs(command.velocity.z()));
      return most;
    };
    EXPECT_GT(steepest(), 0.6);
    scenario.set(rise > 0 ? "limits.max_climb" : "limits.max_sink", "0.4");
    EXPECT_NEAR(steepest(), 0.36, 0.041);
  }
}

}  // namespace
}  // namespace raptor
