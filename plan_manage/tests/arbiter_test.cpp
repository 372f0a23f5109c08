#include "raptor/plan_manage/planner_link.h"
#include "raptor/plan_manage/tests/cockpit.h"

namespace raptor {
namespace {

TEST(Arbiter, FollowsAPilotThoughThePlannerIsDeadAndFallsSilentWithoutOdometry) {
  Cockpit cockpit("mavros");
  cockpit.planner_lives = cockpit.obeys = false;
  cockpit.server.setAutopilot(true, "POSCTL");
  cockpit.vehicle.velocity = {0, 2, 0};
  cockpit.run(5);
  EXPECT_EQ(cockpit.server.control(), Control::kPilot);
  EXPECT_LT((cockpit.command->position - Vec3(0, 10, 0)).norm(), 0.05);
  EXPECT_FALSE(cockpit.offerRestart(cockpit.vehicle.position, 0));
  cockpit.has_odometry = false;
  cockpit.run(1);
  EXPECT_FALSE(cockpit.command);
}

TEST(Arbiter, BrakesAtOnceAfterAHandOverEvenBeforeTheAutopilotTellsOfIt) {
  Cockpit cockpit("mavros");
  cockpit.obeys = false;
  cockpit.server.setAutopilot(true, "POSCTL");
  cockpit.vehicle.velocity = {3, 0, 0};
  cockpit.run(1);
  EXPECT_LT(cockpit.command->acceleration.x(), -2);
  cockpit.server.setAutopilot(true, "OFFBOARD");
  cockpit.obeys = true;
  cockpit.run(1.4);
  EXPECT_TRUE(cockpit.command->velocity.isZero());
  EXPECT_NEAR(cockpit.command->position.x(), 5, 0.1);
}

TEST(Arbiter, AShortSpellInAnotherModeEndsInNoSurge) {
  Cockpit cockpit("mavros");
  cockpit.setOff();
  cockpit.obeys = false;
  for (int tick = 0; tick < 40; ++tick) {
    cockpit.vehicle.velocity.x() -= 0.03;
    cockpit.run(0.01);
  }
  EXPECT_LT(cockpit.command->velocity.x() - cockpit.vehicle.velocity.x(), 0.3);
  EXPECT_LT(cockpit.command->position.x() - cockpit.vehicle.position.x(), 0.05);
}

TEST(Arbiter, AMomentsErrorInTheVelocityIsNotTakenForAnotherMode) {
  Cockpit cockpit("mavros");
  cockpit.setOff();
  for (int tick = 0; tick < 2; ++tick) {
    cockpit.vehicle.velocity.x() -= 1.5;
    cockpit.run(0.01);
  }
  EXPECT_FALSE(cockpit.server.held().value().restarts);
}

TEST(Arbiter, RefusesARestartThatIsOldFarOrInMidFlight) {
  Cockpit cockpit;
  EXPECT_FALSE(cockpit.offerRestart({0.3, 0, 0}, 1));
  EXPECT_FALSE(cockpit.offerRestart({1, 0, 0}, 0));
  EXPECT_EQ(cockpit.server.takeNews(cockpit.now)->refused_id, 7U);
  EXPECT_TRUE(cockpit.offerRestart({0.1, 0, 0}, 0.02));
  cockpit.run(0.1);
  cockpit.setOff();
  EXPECT_FALSE(cockpit.offerRestart(cockpit.vehicle.position, 0));
  EXPECT_FALSE(cockpit.server.offer(cockpit.moveFrom(cockpit.vehicle.position, 1), 2, cockpit.now));
}

TEST(Arbiter, StepsTheCommandWithTheEstimateAndStillTakesAPlanFromBefore) {
  Cockpit cockpit;
  cockpit.setOff();
  const Trajectory plan = *cockpit.server.held();
  cockpit.vehicle.position.y() += 2;
  cockpit.run(0.01);
  EXPECT_NEAR(cockpit.command->position.y(), 2, 1e-3);
  EXPECT_TRUE(cockpit.server.offer(plan, 2, cockpit.now));
  cockpit.run(10);
  EXPECT_LT((cockpit.command->position - Vec3(20, 2, 0)).norm(), 0.01);
}

TEST(Arbiter, DoesNotCallAPlanLateThatAStepSpoiled) {
  for (const bool steps : {false, true}) {
    Cockpit cockpit;
    cockpit.setOff();
    cockpit.vehicle.position.y() += steps ? 2 : 0;
    cockpit.run(0.01);
    EXPECT_FALSE(cockpit.server.offer(cockpit.moveFrom(cockpit.vehicle.position, 1), 2, cockpit.now));
    EXPECT_EQ(cockpit.server.takeNews(cockpit.now)->was_late, !steps);
  }
}

TEST(Arbiter, FliesOnSmoothlyWhenTheClockGoesBack) {
  Cockpit cockpit;
  cockpit.setOff();
  const Command before = *cockpit.command;
  cockpit.now -= 50;
  cockpit.run(0.01);
  EXPECT_LT((cockpit.command->position - before.position - 0.01 * before.velocity).norm(), 1e-3);
  cockpit.run(10);
  EXPECT_NEAR(cockpit.command->position.x(), 20, 0.01);
}

TEST(Arbiter, IsSilentForPx4ctrlWithNoGoalNoPlannerOrAPilot) {
  for (const int cause : {0, 1, 2}) {
    Cockpit cockpit("px4ctrl");
    cockpit.setOff();
    cockpit.has_goal = cause != 0;
    cockpit.planner_lives = cause != 1;
    cockpit.server.setAutopilot(cause != 2, "OFFBOARD");
    cockpit.run(2);
    EXPECT_EQ(cockpit.command.has_value(), cause != 2) << "only a pilot cuts a trajectory short";
    cockpit.run(7);
    EXPECT_FALSE(cockpit.command) << cause;
  }
}

TEST(Arbiter, FliesArduPilotInGuidedAndLeavesItsTakeOffAlone) {
  Cockpit cockpit("mavros");
  cockpit.has_goal = false;
  cockpit.server.setAutopilot(true, "GUIDED");
  cockpit.run(1.5);
  EXPECT_FALSE(cockpit.command);
  cockpit.has_goal = true;
  cockpit.run(0.1);
  cockpit.setOff();
  EXPECT_GT(cockpit.command->velocity.x(), 2.9);
  cockpit.server.setAutopilot(true, "LOITER");
  cockpit.run(0.01);
  EXPECT_FALSE(cockpit.command);
}

TEST(Arbiter, NeverAsksALandedPx4ToRiseThoughItsEstimateSinks) {
  Cockpit cockpit("mavros");
  cockpit.landed = true;
  cockpit.obeys = cockpit.has_goal = false;
  for (int tick = 0; tick < 300; ++tick) {
    cockpit.vehicle.velocity.z() = 0.2 * std::sin(tick / 20.0);
    cockpit.run(0.01);
    ASSERT_LT(cockpit.command->position.z(), cockpit.vehicle.position.z() - 0.1);
    ASSERT_LE(cockpit.command->velocity.z(), 0);
    ASSERT_LE((cockpit.command->acceleration + cockpit.command->feed_forward).z(), 0);
  }
  EXPECT_EQ(cockpit.server.news().phase, FlightPhase::kOnGround);
  EXPECT_FALSE(cockpit.offerRestart(cockpit.vehicle.position, 0));
}

TEST(Arbiter, FallsSilentOnlyAfterTheLearnedWindHasFaded) {
  Settings settings = withOutput("px4ctrl");
  settings.vehicle.controller = "px4ctrl";
  Cockpit cockpit(settings);
  cockpit.obeys = false;
  cockpit.vehicle.position.y() = 0.08;
  cockpit.run(4);
  ASSERT_GT(cockpit.command->feed_forward.norm(), 0.05);
  cockpit.has_goal = false;
  ASSERT_TRUE(cockpit.server.offer(cockpit.moveFrom(cockpit.command->position, 0.05), 1, cockpit.now));
  Command last;
  for (int tick = 0; tick < 500 && cockpit.command; ++tick) {
    last = *cockpit.command;
    cockpit.run(0.01);
  }
  EXPECT_FALSE(cockpit.command);
  EXPECT_LT(last.velocity.norm() + (last.acceleration + last.feed_forward).norm(), 1e-4);
}

TEST(Arbiter, ForgetsTheWindOnceAPilotHasFlown) {
  Settings settings;
  settings.vehicle.controller = "px4";
  Cockpit cockpit(settings);
  cockpit.obeys = false;
  cockpit.vehicle.position.y() = 0.08;
  cockpit.run(4);
  ASSERT_GT(cockpit.server.news().wind.norm(), 0.05);
  cockpit.server.setPilot(true);
  cockpit.run(0.1);
  cockpit.server.setPilot(false);
  cockpit.run(0.1);
  EXPECT_LT(cockpit.command->feed_forward.norm(), 1e-3);
}

TEST(PlannerLink, AHindranceRefusesGoalsByItsName) {
  ServerNews news;
  news.hindrance = "they disagree";
  Planner planner{Settings()};
  PlannerLink link(planner);
  link.hear(news);
  link.setGoal({{5, 0, 0}}, 0);
  EXPECT_FALSE(link.update(2));
  EXPECT_EQ(planner.status().goal.detail, "they disagree");
  EXPECT_EQ(planner.status().reason, "they disagree");
}

TEST(PlannerLink, AGoalWaitsAMomentForControl) {
  for (const double control_at : {1.0, 9.0}) {
    Planner planner{Settings()};
    PlannerLink link(planner);
    for (int tick = 0; tick < 75; ++tick) {
      const double now = tick / 30.0;
      planner.addOdometry({now, Pose()});
      planner.addDepth({now,
                        {64, 48, 38, 38, 32, 24},
                        {opticalToBody(), Vec3::Zero()},
                        std::vector<uint16_t>(size_t{64} * 48, 8000)});
      link.hear({now < control_at ? Control::kPilot : Control::kRaptor, std::nullopt});
      if (tick == 6) link.setGoal({{5, 0, 0}}, now);
      link.update(now);
      if (planner.status().goal.id > 0) break;
    }
    EXPECT_EQ(planner.status().goal.result, control_at < 2 ? GoalResult::kUnderWay : GoalResult::kNotReady);
  }
}

TEST(Arbiter, AGapInTheOdometryWhileItSpeedsUpIsNotTakenForAnotherMode) {
  Cockpit cockpit("mavros");
  Curve<3> dash(cockpit.now, {});
  dash.append({20, 0, 0}, 0.125);
  dash.append(Vec3::Zero(), 0.9);
  dash.append(straightBrake(dash.endTime(), dash.end(), kMoveLimits));
  dash.settle();
  const Trajectory move{dash, Curve<1>(cockpit.now, {})};
  ASSERT_TRUE(cockpit.server.offer(move, 1, cockpit.now));
  cockpit.run(0.2);
  cockpit.has_odometry = false;
  cockpit.run(0.42);
  Trajectory rest = move;  // as each replan moves the start of the held trajectory on
  rest.position = move.position.between(cockpit.now, move.position.endTime());
  ASSERT_TRUE(cockpit.server.offer(rest, 2, cockpit.now));
  ASSERT_GT(rest.at(cockpit.now).velocity.norm(), move.at(cockpit.now - 0.42).velocity.norm() + 1);
  cockpit.run(0.06);
  EXPECT_LT((cockpit.command.value().position - move.at(cockpit.now).position).norm(), 1e-6);
}

}  // namespace
}  // namespace raptor
