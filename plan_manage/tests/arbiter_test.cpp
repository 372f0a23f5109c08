#include "raptor/common/tests/scratch.h"
#include "raptor/plan_manage/server/planner_link.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

constexpr Limits kMoveLimits{3, 2.5, 20};

Settings withOutput(const std::string& output) {
  Settings settings;
  settings.ros.output = output;
  return settings;
}

/// An arbiter, and a vehicle that follows its commands exactly unless the test moves it.
struct Cockpit {
  explicit Cockpit(const std::string& output = "position_command") : arbiter(withOutput(output)) {
    arbiter.setAutopilot(true, "OFFBOARD");
    run(0.1);
  }

  void run(double seconds) {
    for (const double end = now + seconds; now < end - 1e-9;) {
      now += Arbiter::kCommandPeriod;
      vehicle.position += vehicle.velocity * Arbiter::kCommandPeriod;
      if (planner_lives) arbiter.hearPlanner(now, has_goal);
      if (has_odometry) arbiter.addOdometry({now, {Mat3::Identity(), vehicle.position}, vehicle.velocity});
      command = arbiter.command(now);
      if (command && obeys) vehicle = {command->position, command->velocity};
    }
  }
  Trajectory moveFrom(const Vec3& from, double distance) const {
    return {straightMove(now, from, from + distance * Vec3::UnitX(), kMoveLimits), Curve<1>(now, {})};
  }
  /// It is at 3 m/s afterwards.
  void setOff() {
    ASSERT_TRUE(arbiter.offer(moveFrom(vehicle.position, 20), 1, now));
    run(6.6);
  }
  bool offerRestart(const Vec3& place, double age) {
    return arbiter.offer({Curve<3>(now - age, {place}), Curve<1>(now - age, {}), kInfinity, true}, 7, now);
  }

  Arbiter arbiter;
  double now = 100;
  State<3> vehicle;
  std::optional<Command> command;
  bool obeys = true;
  bool planner_lives = true;
  bool has_goal = true;
  bool has_odometry = true;
};

TEST(Arbiter, FollowsAPilotThoughThePlannerIsDeadAndFallsSilentWithoutOdometry) {
  Cockpit cockpit("mavros");
  cockpit.planner_lives = cockpit.obeys = false;
  cockpit.arbiter.setAutopilot(true, "POSCTL");
  cockpit.vehicle.velocity = {0, 2, 0};
  cockpit.run(5);
  EXPECT_EQ(cockpit.arbiter.control(), Control::kPilot);
  EXPECT_LT((cockpit.command->position - Vec3(0, 10, 0)).norm(), 0.05);
  EXPECT_FALSE(cockpit.offerRestart(cockpit.vehicle.position, 0));
  cockpit.has_odometry = false;
  cockpit.run(1);
  EXPECT_FALSE(cockpit.command);
}

TEST(Arbiter, BrakesAtOnceAfterAHandOverEvenBeforeTheAutopilotTellsOfIt) {
  Cockpit cockpit("mavros");
  cockpit.obeys = false;
  cockpit.arbiter.setAutopilot(true, "POSCTL");
  cockpit.vehicle.velocity = {3, 0, 0};
  cockpit.run(1);
  EXPECT_LT(cockpit.command->acceleration.x(), -2);
  cockpit.arbiter.setAutopilot(true, "OFFBOARD");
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

TEST(Arbiter, RefusesARestartThatIsOldFarOrInMidFlight) {
  Cockpit cockpit;
  EXPECT_FALSE(cockpit.offerRestart({0.3, 0, 0}, 1));
  EXPECT_FALSE(cockpit.offerRestart({1, 0, 0}, 0));
  EXPECT_EQ(cockpit.arbiter.takeReport(cockpit.now)->refused_id, 7U);
  EXPECT_TRUE(cockpit.offerRestart({0.1, 0, 0}, 0.02));
  cockpit.run(0.1);
  cockpit.setOff();
  EXPECT_FALSE(cockpit.offerRestart(cockpit.vehicle.position, 0));
  EXPECT_FALSE(cockpit.arbiter.offer(cockpit.moveFrom(cockpit.vehicle.position, 1), 2, cockpit.now));
}

TEST(Arbiter, StepsTheCommandWithTheEstimateAndStillTakesAPlanFromBefore) {
  Cockpit cockpit;
  cockpit.setOff();
  const Trajectory plan = *cockpit.arbiter.held();
  cockpit.vehicle.position.y() += 2;
  cockpit.run(0.01);
  EXPECT_NEAR(cockpit.command->position.y(), 2, 1e-3);
  EXPECT_TRUE(cockpit.arbiter.offer(plan, 2, cockpit.now));
  cockpit.run(10);
  EXPECT_LT((cockpit.command->position - Vec3(20, 2, 0)).norm(), 0.01);
}

TEST(Arbiter, DoesNotCallAPlanLateThatAStepSpoiled) {
  for (const bool steps : {false, true}) {
    Cockpit cockpit;
    cockpit.setOff();
    cockpit.vehicle.position.y() += steps ? 2 : 0;
    cockpit.run(0.01);
    EXPECT_FALSE(cockpit.arbiter.offer(cockpit.moveFrom(cockpit.vehicle.position, 1), 2, cockpit.now));
    EXPECT_EQ(cockpit.arbiter.takeReport(cockpit.now)->was_late, !steps);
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
    cockpit.arbiter.setAutopilot(cause != 2, "OFFBOARD");
    cockpit.run(2);
    EXPECT_EQ(cockpit.command.has_value(), cause != 2) << "only a pilot cuts a trajectory short";
    cockpit.run(7);
    EXPECT_FALSE(cockpit.command) << cause;
  }
}

TEST(Arbiter, FliesArduPilotInGuidedAndLeavesItsTakeOffAlone) {
  Cockpit cockpit("mavros");
  cockpit.has_goal = false;
  cockpit.arbiter.setAutopilot(true, "GUIDED");
  cockpit.run(1.5);
  EXPECT_FALSE(cockpit.command);
  cockpit.has_goal = true;
  cockpit.run(0.1);
  cockpit.setOff();
  EXPECT_GT(cockpit.command->velocity.x(), 2.9);
  cockpit.arbiter.setAutopilot(true, "LOITER");
  cockpit.run(0.01);
  EXPECT_FALSE(cockpit.command);
}

TEST(PlannerLink, AHindranceRefusesGoalsByItsName) {
  Cockpit cockpit("mavros");
  cockpit.arbiter.setHindrance("they disagree");
  cockpit.run(0.1);
  Planner planner{Settings()};
  PlannerLink link(planner);
  link.hear(*cockpit.arbiter.takeReport(cockpit.now));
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

}  // namespace
}  // namespace raptor
