// Ways in which a motion could get round the verifier, and whether the judge would notice.
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/flight/seen_space.h"
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

TEST(Promise, AStepOfTheEstimateDoesNotSwerveTheVehicle) {
  for (const auto& [shift, yaw] : {std::pair(0.3, 0.0), {2.0, 0.0}, {35.0, 0.0}, {0.0, kPi / 2}}) {
    Scenario scenario = slalom();
    scenario.simulator.estimator = {0, 0, 2.2, shift, yaw};
    Track track;
    const FlightResult result = fly(scenario, track.watcher());
    EXPECT_TRUE(arrives(result)) << shift << " m, " << yaw << " rad";
    EXPECT_LT(result.score.tracking, 0.05);
    EXPECT_TRUE(mentions(track.said, "the estimate stepped"));
  }
}

TEST(Promise, ArduPilotsTargetStepsWithItsEstimateToo) {
  Scenario scenario = flownBy("ardupilot", slalom());
  scenario.simulator.estimator = {0, 0, 2.2, 3, 0};
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_FALSE(mentions(track.said, "tracking is lost"));
}

TEST(Promise, AnEstimateThatStepsAKilometreEndsTheGoalAtRest) {
  Scenario scenario = slalom();
  scenario.simulator.estimator = {0, 0, 2.2, 1000, 0};
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "input_lost"));
  EXPECT_LT(result.score.end_speed, 0.05);
}

TEST(Promise, APlannerThatStartsAnewInATurnLeavesTheVerifiedTrajectoryAlone) {
  for (const double time : {1.2, 1.6, 2.0, 2.4}) {
    Scenario scenario = slalom();
    scenario.settings.limits.max_vel = scenario.settings.limits.max_acc = 5;
    scenario.faults.restart_at = time;
    EXPECT_TRUE(arrives(fly(scenario, [](LockStep& loop) {
      ASSERT_EQ(loop.planner().status().emergency, "");
    }))) << time;
  }
}

TEST(Promise, AHandOverAtSpeedSwervesRoundAPoleOrSaysThatItCannotStop) {
  Scenario scenario = course({pole(2.1, 0, 0.15)}, {8, 0, 1}, 2.5);
  scenario.faults.start_speed = 3;
  EXPECT_TRUE(arrives(fly(scenario)));
  scenario.faults.cancel_at = 0.02;  // so that the stop is flown
  const FlightResult stopped = fly(scenario);
  EXPECT_TRUE(endsAs(stopped, "cancelled"));
  EXPECT_GT(stopped.score.clearance, 0.22);

  Scenario hopeless = course({wall(1.8, -9, 1.8, 9)}, {8, 0, 1}, 2.5);
  hopeless.faults.start_speed = 3;
  std::string emergency;
  fly(hopeless, [&](LockStep& loop) {
    if (emergency.empty()) emergency = loop.planner().status().emergency;
  });
  EXPECT_TRUE(mentions(emergency, "no stop from the hand-over can be verified"));
}

TEST(Promise, TheLeadFollowsASlowComputer) {
  const double usual = fly(slalom()).score.time;
  for (const double planning : {0.045, 0.06, 0.15}) {
    Scenario scenario = slalom();
    scenario.faults.planning_latency = planning;
    scenario.faults.sensor_latency = 0.08;
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result)) << planning;
    EXPECT_LT(result.score.time, 1.3 * usual) << planning;
  }
}

TEST(Promise, AGoalWhosePlansNeverArriveInTimeStillEnds) {
  Scenario scenario = slalom();
  scenario.faults.planning_latency = 1.5;
  scenario.settings.planner.patience = 5;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "no_route"));
  EXPECT_LT(result.score.time, 10);
}

TEST(Promise, AGoalThatIsSentAgainAndAgainGivesTheSameFlight) {
  Scenario scenario = course({wall(2.2, -3, 2.2, 3), wall(-2.2, -3, -2.2, 3)}, {0, 0, 2}, 2.5);
  const FlightResult once = fly(scenario);
  const FlightResult often = fly(scenario, [](LockStep& loop) {
    const bool under_way = loop.planner().status().goal.result == GoalResult::kUnderWay;
    if (under_way && std::lround(loop.time() / LockStep::kTick) % 20 == 0) loop.sendGoal();
  });
  EXPECT_TRUE(arrives(often));
  EXPECT_GT(often.goal.id, 20);
  EXPECT_EQ(often.score.figures(), once.score.figures());
}

TEST(Promise, AClockThatSlipsBackCostsNothingAndOneThatStartsAgainEndsTheGoalWithoutAStep) {
  Scenario scenario = slalom();
  scenario.faults.clock_back_at = 2.2;
  scenario.faults.clock_back_by = 0.06;
  EXPECT_TRUE(arrives(fly(scenario)));
  scenario.faults.clock_back_by = 100;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "input_lost"));
  EXPECT_TRUE(mentions(result.goal.detail, "clock"));
}

TEST(Promise, OneOdometryStampInTheFutureKeepsTheMapAndTheGoal) {
  size_t cells = 0;
  EXPECT_TRUE(arrives(fly(slalom(), [&](LockStep& loop) {
    const Mapper& mapper = loop.planner().mission().mapper();
    ASSERT_GE(mapper.map().memory().cellCount(), cells / 2);
    if (std::abs(loop.time() - 2) > LockStep::kTick / 2) return;
    cells = mapper.map().memory().cellCount();
    const Odometry future{loop.clock() + 3, loop.vehicle().pose, loop.vehicle().velocity};
    loop.planner().addOdometry(future);
    loop.server().addOdometry(future);
  })));
  EXPECT_GT(cells, 20U);
}

TEST(Promise, AFrozenPoseIsNamedAndMakesNoStep) {
  for (const double duration : {0.3, 2.0}) {
    Scenario scenario = slalom();
    scenario.faults.freeze_at = 2;
    scenario.simulator.fault_for = duration;
    Track track;
    const FlightResult result = fly(scenario, track.watcher());
    EXPECT_TRUE(arrives(result)) << duration;
    EXPECT_LT(result.score.tracking, 0.05);
    EXPECT_TRUE(mentions(track.said, "frozen"));
  }
}

TEST(Promise, AmongTwigsItSlowsUntilItHasLeftThemBehind) {
  Scenario scenario = course({pole(8, 1, 0.02), pole(9, -1, 0.02), pole(11, 1, 0.02)}, {50, 0, 1}, 2.5);
  scenario.settings.limits.max_vel = 6;
  scenario.settings.limits.max_acc = 4;
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_LT(track.speedAt(15), 4.5);
  EXPECT_GT(track.speedAt(40), 5.5);
  EXPECT_TRUE(mentions(track.said, "among thin things"));
}

TEST(Promise, ItStopsAtOnceWhenItsCameraTurnsOutToHaveBeenCovered) {
  Scenario scenario = course({}, {20, 0, 1}, 2.5);
  scenario.simulator.camera.blank_at = 0;
  scenario.simulator.camera.blank_for = 4.5;
  scenario.faults.restart_at = 0.3;  // so that this planner has never seen the floor
  double braking = 0;
  EXPECT_TRUE(arrives(fly(scenario, [&](LockStep& loop) {
    if (loop.time() < 4.5) braking = loop.command().velocity.x();
    if (std::abs(loop.time() - 5) < LockStep::kTick / 2) braking -= loop.command().velocity.x();
  })));
  EXPECT_GT(braking, 0.3);
}

/// At 6 m/s, with a sensor that sees less far than the vehicle needs to stop.
Scenario handedOverBefore(const Solid& obstacle) {
  Scenario scenario = course({obstacle}, {20, 0, 1}, 2.5);
  scenario.settings.limits.max_vel = scenario.faults.start_speed = 6;
  scenario.simulator.camera.max_range = scenario.settings.sensor.max_range =
      scenario.settings.sensor.empty_range = 5;
  scenario.faults.cancel_at = 0.02;
  return scenario;
}

int usesOf(Exception exception, const FlightResult& result) {
  return result.score.exceptions.at(static_cast<size_t>(exception));
}

TEST(Promise, WithNoGoalAnEmergencyStillSwervesRoundWhatComesIntoViewAndIsThenVerified) {
  bool is_verified_in_flight = false;
  const FlightResult result = fly(handedOverBefore(pole(6.6, 0, 0.1)), [&](LockStep& loop) {
    is_verified_in_flight |=
        loop.command().velocity.norm() > 1 && loop.time() > 0.2 && loop.planner().status().emergency.empty();
  });
  EXPECT_TRUE(endsAs(result, "cancelled"));
  EXPECT_TRUE(is_verified_in_flight);
  EXPECT_EQ(usesOf(Exception::kEmergency, result), 1);
}

TEST(Promise, AStopHoldsAgainstAGoalThatIsSentAgainUntilAResumeOrAnotherGoal) {
  for (const bool resumes : {true, false}) {
    const Scenario scenario = course({}, {30, 0, 1});
    LockStep loop(scenario);
    const auto resendUntil = [&](double time) {
      for (int tick = 0; loop.time() < time; ++tick) {
        if (tick % 20 == 0) loop.sendGoal();
        loop.tick();
      }
    };
    resendUntil(2);
    loop.planner().stop();
    resendUntil(5);
    EXPECT_EQ(loop.command().velocity.norm(), 0);
    EXPECT_EQ(loop.planner().status().goal.result, GoalResult::kStopped);
    EXPECT_TRUE(mentions(loop.planner().status().goal.detail, "resume"));
    resumes ? loop.planner().resume() : loop.planner().setGoal({{9, 1, 1}}, loop.clock());
    resendUntil(7);
    EXPECT_GT(loop.command().velocity.norm(), 2);
  }
}

TEST(Judge, ACollisionIsNeverAKeptPromise) {
  const FlightResult result = fly(handedOverBefore(wall(5.5, -20, 5.5, 20)));
  EXPECT_EQ(result.score.outcome, "collision");
  EXPECT_TRUE(mentions(result.broken, "collision"));
}

TEST(Judge, CountsEachUseOfAnException) {
  const FlightResult plain = fly(slalom());
  EXPECT_GT(usesOf(Exception::kOpenAir, plain), 0);
  EXPECT_GT(usesOf(Exception::kVouchedSpace, plain), 0);
  for (const auto& [exception, key, value] : {std::tuple(Exception::kAboveLimit, "sim.start_speed", "3.5"),
                                              {Exception::kMovedToVehicle, "sim.held_at", "1"},
                                              {Exception::kEstimateStepped, "sim.jump_at", "2"}}) {
    Scenario scenario = slalom();
    scenario.simulator.estimator.jump_by = 1;
    scenario.simulator.fault_for = 1.8;
    scenario.set(key, value);
    EXPECT_EQ(usesOf(exception, plain), 0) << key;
    EXPECT_EQ(usesOf(exception, fly(scenario)), 1) << key;
  }
}

TEST(Judge, TheTimeCountsUntilTheVehicleStaysAtTheGoal) {
  const Scenario scenario = course({}, {3, 0, 1});
  Sortie sortie(scenario);
  Judge judge(scenario, sortie, kInfinity);
  PlannerStatus status;
  status.goal.result = GoalResult::kUnderWay;
  const std::optional<Trajectory> held;
  Observation now;
  now.held = &held;
  now.status = &status;
  sortie.advance(now);
  for (const double x : {0, 3, 2, 3, 3}) {
    now.vehicle.pose.position = now.estimate.pose.position = {x, 0, 1};
    judge.observe(now);
    ++now.time;
  }
  EXPECT_EQ(judge.finish(now).score.time, 3);
}

TEST(Judge, KnowsWhatWasNeverSeen) {
  const Scenario scenario = course({wall(3, -1, 3, 1)}, {6, 0, 1});
  SeenSpace seen(scenario);
  seen.addView(0, {Mat3::Identity(), {0, 0, 1}});
  EXPECT_TRUE(seen.includes({2, 0, 1}, 0.05));
  EXPECT_FALSE(seen.includes({4, 0, 1}, 0.05));   // hidden
  EXPECT_FALSE(seen.includes({-2, 0, 1}, 0.05));  // behind
  EXPECT_FALSE(seen.includes({1, 0, 2}, 0.05));   // above
}

TEST(Judge, ABlankCameraSeesNoWalker) {
  Scenario scenario = course({}, {6, 0, 1});
  scenario.simulator.camera.blank_at = 1;
  const Pose body{Mat3::Identity(), {0, 0, 1}};
  EXPECT_TRUE(isInField(scenario, body, {3, 0, 1}, 0.5));
  EXPECT_FALSE(isInField(scenario, body, {3, 0, 1}, 1.5));
}

TEST(Judge, CatchesAPlannerThatTrustsUnseenSpace) {
  const FlightResult result = fly(course({}, {-6, 0, 1}), [](LockStep& loop) {
    WorldMap& map = const_cast<Mapper&>(loop.planner().mission().mapper()).map();
    if (loop.time() < 0.2) map.trust({-3, 0, 1}, 4, [](const Vec3&) { return true; });
  });
  EXPECT_TRUE(mentions(result.broken, "never seen"));
}

TEST(Judge, CountsAPoleThatIsTooThinToShowFromAfarAndExcusesNoOther) {
  const std::optional<Trajectory> held =
      Trajectory{withBrake(Curve<3>(0, {{0, 0, 1}, {6, 0, 0}}), 0, {6, 2, 10}), {}};
  for (const auto& [x, radius, is_breach] :
       {std::tuple(7.0, 0.02, false), {7.0, 0.06, true}, {2.0, 0.02, true}}) {
    Scenario scenario = course({pole(x, 0, radius)}, {12, 0, 1});
    scenario.settings.limits.max_vel = 6;
    Audit audit(scenario);
    Observation now;
    now.vehicle.pose.position = {0, 0, 1};
    now.held = &held;
    now.events.sensed = now.events.took_plan = true;
    EXPECT_EQ(mentions(audit.observe(now, true).value_or(""), "would touch"), is_breach)
        << x << " " << radius;
    if (!is_breach) {
      EXPECT_EQ(audit.unresolved(), 1);
    }
  }
}

TEST(Judge, MeasuresTheWaitForACommand) {
  Scenario scenario = course({}, {3, 0, 1});
  EXPECT_NEAR(fly(scenario).score.silence, 0.01, 1e-6);
  scenario.settings.ros.output = "px4ctrl";  // which is silent from a second after the arrival
  EXPECT_NEAR(fly(scenario).score.silence, 0.01, 1e-6) << "a silence at rest is by design";
  LockStep loop(scenario);
  const FlightResult result = fly(loop, [](LockStep& watched) {
    if (std::abs(watched.time() - 1) < LockStep::kTick / 2) watched.server().setPilot(true);
  });
  EXPECT_GT(result.score.silence, 0.3) << "the judge knows of no pilot";
}

}  // namespace
}  // namespace raptor
