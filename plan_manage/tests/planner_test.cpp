#include "raptor/plan_manage/planner.h"

#include "raptor/common/tests/scratch.h"
#include "raptor/plan_manage/log/flight_log.h"

namespace raptor {
namespace {

DepthFrame openAir(double stamp) {
  DepthFrame frame;
  frame.stamp = stamp;
  frame.camera = {64, 48, 38, 38, 32, 24};
  frame.millimetres.resize(size_t{64} * 48);
  return frame;
}

/// Feeds a hovering vehicle for a second, with depth stamps that are `offset` seconds off; none if that is
/// NaN.
void hover(Planner& planner, double offset = 0) {
  for (int tick = 0; tick <= 30; ++tick) {
    const double now = 10 + tick / 30.0;
    planner.addOdometry({now, {Mat3::Identity(), {0, 0, 1}}});
    if (!std::isnan(offset)) planner.addDepth(openAir(now + offset));
    planner.update(now);
  }
}

void expectRefusal(Planner& planner, const std::string& cause) {
  EXPECT_EQ(planner.status().state, FlightState::kWaiting);
  EXPECT_TRUE(mentions(planner.status().reason, cause));
  planner.setGoal({{5, 0, 1}}, 11);
  EXPECT_EQ(planner.status().goal.result, GoalResult::kNotReady);
  EXPECT_TRUE(mentions(planner.status().goal.detail, cause));
}

TEST(Planner, AMissingInputIsNamedAndGoalsAreRefusedWithIt) {
  Planner silent{Settings()};
  silent.update(11);
  expectRefusal(silent, "no odometry");

  Planner blind{Settings()};
  hover(blind, NAN);
  expectRefusal(blind, "no depth");
  blind.reportFault("no CameraInfo has arrived");
  blind.update(11);
  expectRefusal(blind, "no CameraInfo");

  for (const double offset : {-1.0, 1.0}) {
    Planner skewed{Settings()};
    hover(skewed, offset);
    expectRefusal(skewed, "stamps");
  }
}

TEST(Planner, AnImpossibleGoalGetsOneResultAndAHover) {
  Settings settings;
  settings.limits.max_height = 2;
  Planner planner(settings);
  hover(planner);
  for (const auto& [goal, cause] :
       {std::pair(Vec3(NAN, 0, 1), "not finite"), std::pair(Vec3(3, 0, 2.5), "max_height")}) {
    planner.setGoal({goal}, 11);
    EXPECT_FALSE(planner.update(11));
    EXPECT_EQ(planner.status().goal.result, GoalResult::kInvalidGoal);
    EXPECT_TRUE(mentions(planner.status().goal.detail, cause));
    EXPECT_EQ(planner.status().state, FlightState::kIdle);
  }
}

TEST(Planner, FollowsAPilotAndHandsOverWithoutAJump) {
  Planner planner{Settings()};
  hover(planner);
  planner.setFollowing(true);
  planner.addOdometry({11.1, {Mat3::Identity(), {0.4, 0, 1}}});
  EXPECT_EQ(planner.update(11.1)->at(11.1).position, Vec3(0.4, 0, 1));
  planner.setGoal({{5, 0, 1}}, 11.1);
  EXPECT_TRUE(mentions(planner.status().goal.detail, "pilot"));
  planner.setFollowing(false);
  planner.addOdometry({11.11, {Mat3::Identity(), {0.41, 0, 1}}, {1, 0, 0}});
  const Command first = planner.update(11.11)->at(11.11);
  EXPECT_EQ(first.position, Vec3(0.41, 0, 1));
  EXPECT_EQ(first.velocity, Vec3(1, 0, 0));
}

TEST(Planner, ARestartedOneTakesOverWhatTheServerHoldsAndFliesOn) {
  Planner planner{Settings()};
  Trajectory held{Curve<3>(5, {{0, 0, 1}}), Curve<1>(5, {})};
  planner.adopt(held);
  hover(planner);
  planner.setGoal({{5, 0, 1}}, 11);
  for (int tick = 1; tick <= 450; ++tick) {
    const double now = 11 + tick / 30.0;
    const Command command = held.at(now);
    planner.addOdometry({now, {rotationFromAngles(0, 0, command.yaw), command.position}, command.velocity});
    planner.addDepth(openAir(now));
    held = planner.update(now).value_or(held);
    ASSERT_FALSE(held.restarts);
  }
  EXPECT_EQ(planner.status().goal.result, GoalResult::kReached);
}

size_t recordsIn(const std::string& path) {
  size_t count = 0;
  for (FlightLogReader log(path); log.next();) ++count;
  return count;
}

TEST(FlightLog, OpensUpToAnyCutAndIsNeverOverwritten) {
  const Scratch scratch;
  {
    Planner planner{Settings()};
    planner.record(scratch.path("log"));
    hover(planner);
  }
  const std::string bytes = bytesOfFile(scratch.path("log"));
  EXPECT_EQ(recordsIn(scratch.path("log")), 95U);  // 93 calls, one trajectory and one status
  size_t before = 0;
  for (size_t size = bytes.size() / 2; size < bytes.size(); size += 97) {
    const size_t count =
        recordsIn(scratch.write("cut", bytes.substr(0, size) + std::string(size % 2 * 512, '\0')));
    EXPECT_GE(count, before);
    before = count;
  }
  EXPECT_GE(before, 92U);
  EXPECT_TRUE(mentions(errorOf([&] { Planner{Settings()}.record(scratch.path("log")); }), "exists"));
  EXPECT_EQ(bytesOfFile(scratch.path("log")), bytes);
  EXPECT_TRUE(mentions(errorOf([&] { recordsIn(scratch.write("new", "raptor flight log 3\n")); }), "newer"));
}

}  // namespace
}  // namespace raptor
