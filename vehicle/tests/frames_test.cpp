#include <map>

#include "raptor/common/tests/scratch.h"
#include "raptor/vehicle/autopilot_frame.h"

namespace raptor {
namespace {

/// A circle at 5 m/s and 6 m/s², with the twist in the world's frame.
Odometry circling(double time) {
  const double angle = 1.2 * time;
  return {time, {rotationFromAngles(0.5, 0, angle), 5 / 1.2 * heading(angle - kPi / 2)}, 5 * heading(angle)};
}

Odometry seenAfter(const Pose& step, Odometry odometry) {
  return {odometry.stamp, step * odometry.pose, step.rotation * odometry.velocity};
}

using Kind = OdometryFilter::Kind;

TEST(OdometryFilter, EveryTwistFrameGivesTheWorldVelocity) {
  const Mat3 turn = rotationFromAngles(0, 0, kPi / 2);
  for (const auto& [frame, twist] :
       {std::pair("world", Vec3(2, 0, 0)), {"body", {0, -2, 0}}, {"none", {0, 0, 0}}}) {
    OdometryFilter filter(frame);
    for (double t = 0; t < 0.5; t += 0.1) filter.add({t, {turn, {2 * t, 0, 0}}, twist});
    EXPECT_LT((filter.latest()->velocity - Vec3(2, 0, 0)).norm(), 1e-9) << frame;
  }
}

/// The verdicts of each kind on two seconds of circling, whose messages `spoil(time, message)` may change.
template <class Spoil>
std::map<Kind, int> verdictsOn(const char* twist, int rate, const Spoil& spoil) {
  OdometryFilter filter(twist);
  std::map<Kind, int> counts;
  for (int i = 0; i < 2 * rate; ++i) {
    const double time = 1.0 * i / rate;
    Odometry odometry = circling(time);
    spoil(time, odometry);
    const OdometryFilter::Verdict verdict = filter.add(odometry);
    EXPECT_FALSE(verdict.beginsAnew());
    ++counts[verdict.kind];
  }
  EXPECT_EQ(filter.latest()->pose.position, circling(2 - 1.0 / rate).pose.position) << "it believes the last";
  return counts;
}

TEST(OdometryFilter, APoseThatRepeatsUnderFreshStampsIsAGapAndNoStep) {
  for (const char* twist : {"world", "none"}) {
    auto counts = verdictsOn(twist, 100, [](double time, Odometry& odometry) {
      if (time > 1 && time < 1.305) odometry = {time, circling(1).pose, circling(1).velocity};
    });
    EXPECT_EQ(counts[Kind::kFrozen], 30) << twist;
    EXPECT_EQ(counts[Kind::kStep], 0) << twist;
  }
}

TEST(OdometryFilter, AHeadingThatSwingsWithTheTiltIsNoStep) {
  for (const double tilt : {0.0, 0.25}) {
    OdometryFilter filter("world");
    for (int i = 0; i < 10; ++i)
      filter.add({i / 30.0, {rotationFromAngles(0.6, 0, 0), {0.1 * i, 0, 0}}, {3, 0, 0}});
    const Odometry swung{10 / 30.0, {rotationFromAngles(0.6 + tilt, 0, 0.3), {1, 0, 0}}, {3, 0, 0}};
    EXPECT_EQ(filter.add(swung).kind, tilt == 0 ? Kind::kStep : Kind::kGood);
  }
}

TEST(OdometryFilter, APoseThatRepeatsInATurnOnTheSpotIsFrozen) {
  for (const char* twist : {"body", "none"}) {
    OdometryFilter filter(twist);
    const auto turned = [](double time, double yaw) {
      return Odometry{time, {rotationFromAngles(0, 0, yaw), Vec3::Zero()}};
    };
    for (int i = 0; i <= 50; ++i) filter.add(turned(i / 100.0, i / 100.0));
    EXPECT_EQ(filter.add(turned(0.51, 0.5)).kind, Kind::kFrozen) << twist;
  }
}

TEST(OdometryFilter, APoseThatFrozeInAHoverMakesNoStepWhenItThaws) {
  OdometryFilter filter("none");
  for (int tick = 0; tick < 200; ++tick) {
    const double moment = (tick > 100 && tick < 160 ? 100 : tick) / 100.0;
    const double x = 0.01 * moment + 2.5 * square(std::max(moment - 1, 0.0));
    ASSERT_NE(filter.add({tick / 100.0, {Mat3::Identity(), {x, 0, 1}}}).kind, Kind::kStep) << tick;
  }
  EXPECT_EQ(filter.latest()->stamp, 1.99);
}

TEST(OdometryFilter, APoseThatRepeatsThoughTheCommandHasSetOffIsFrozenUntilItChanges) {
  OdometryFilter filter("none");
  EXPECT_EQ(filter.add({0, {}}).kind, Kind::kGood);
  EXPECT_EQ(filter.add({0.01, {}}, {0, 0, 1}).kind, Kind::kGood);
  EXPECT_EQ(filter.add({0.02, {}}, {1, 0, 0}).kind, Kind::kFrozen);
  EXPECT_EQ(filter.add({0.03, {}}).kind, Kind::kFrozen);
  EXPECT_EQ(filter.add({0.04, {Mat3::Identity(), {0.01, 0, 0}}}).kind, Kind::kGood);
}

TEST(OdometryFilter, APerfectHoverOrTouchDownIsNotFrozen) {
  for (const char* twist : {"world", "none"}) {
    OdometryFilter filter(twist);
    for (double time = 0; time < 2; time += 0.01) {
      const Odometry odometry{
          time, {Mat3::Identity(), {0, 0, std::max(0.5 - time / 2, 0.0)}}, {0, 0, time < 1 ? -0.5 : 0}};
      ASSERT_EQ(filter.add(odometry).kind, Kind::kGood) << twist << " at " << time;
    }
  }
}

TEST(OdometryFilter, OneStampInTheFutureCostsOneMessage) {
  for (const double ahead : {0.2, 3.0, 1e6}) {
    auto counts = verdictsOn(
        "world", 100, [&](double time, Odometry& odometry) { odometry.stamp += time == 1 ? ahead : 0; });
    EXPECT_EQ(counts[Kind::kGood], 199) << ahead;
    EXPECT_EQ(counts[Kind::kOutlier], 1) << ahead;
  }
}

TEST(OdometryFilter, AClockThatSlipsBackIsNoStepAtAnyRate) {
  for (const int rate : {30, 200}) {
    for (const double by : {0.06, 0.1, 0.2}) {
      auto counts = verdictsOn("world", rate,
                               [&](double time, Odometry& odometry) { odometry.stamp -= time > 1 ? by : 0; });
      EXPECT_EQ(counts[Kind::kStep], 0) << by << " at " << rate;
      EXPECT_LE(counts[Kind::kOutlier], 2) << by << " at " << rate;
    }
  }
}

TEST(OdometryFilter, ABurstOfOldMessagesIsDroppedButABagThatStartsAgainBeginsAnew) {
  auto counts = verdictsOn("world", 100, [](double time, Odometry& odometry) {
    if (time > 1 && time < 1.105) odometry = circling(time - 1);
  });
  EXPECT_EQ(counts[Kind::kStep], 0);

  OdometryFilter filter("world");
  int beginnings = 0;
  for (int i = 0; i < 300; ++i)
    beginnings += static_cast<int>(filter.add(circling(i % 200 / 100.0)).beginsAnew());
  EXPECT_EQ(beginnings, 1);
  EXPECT_EQ(filter.latest()->stamp, 0.99);
}

TEST(OdometryFilter, WithNoTwistTheVelocityIsKnownAsSoonAsTheOdometryBeginsAnew) {
  OdometryFilter filter("none");
  for (int i = 0; i < 200; ++i) {
    filter.add({i / 100.0 - (i < 100 ? 0 : 50), {Mat3::Identity(), {0.03 * i, 0, 0}}});
    if (i > 50) {
      ASSERT_NEAR(filter.latest()->velocity.x(), 3, 0.01) << i;
    }
  }
  EXPECT_LT(filter.latest()->stamp, 0);
}

TEST(SteadyFrame, FindsNoStepInAFastTurnAtAnyRateThoughTheTwistIsMisread) {
  for (const char* twist : {"world", "body", "none"}) {
    for (const double rate : {30, 200}) {
      SteadyFrame frame(twist);
      for (double time = 0; time < 5; time += 1 / rate) {
        Odometry odometry = circling(time < 1 ? time * time / 2 : time - 0.5);  // from rest
        odometry.stamp = time;
        odometry.velocity *= std::min(time, 1.0);
        frame.follow(odometry);
      }
      EXPECT_EQ(frame.steps(), 0) << twist << " at " << rate;
    }
  }
}

TEST(SteadyFrame, FindsNoStepWhenPosesWithoutATwistBeginAtSpeed) {
  SteadyFrame frame("none");
  for (const double start : {100.0, 0.0}) {  // the second time, on a clock that has gone back
    for (int i = 0; i < 30; ++i)
      frame.follow({start + i / 30.0, {Mat3::Identity(), {0.25 * i, start / 100, 0}}});
  }
  EXPECT_EQ(frame.steps(), 0);
}

TEST(SteadyFrame, CarriesOnThroughAStepOfPositionOrYaw) {
  for (const auto& [shift, yaw] :
       {std::pair(0.3, 0.0), {2.0, 0.0}, {35.0, 0.0}, {0.0, kPi / 2}, {-6.0, 0.4}}) {
    const Pose step{rotationFromAngles(0, 0, yaw), shift * heading(1)};
    SteadyFrame frame("world");
    for (double time = 0; time < 2; time += 1.0 / 30) {
      frame.follow(time < 1 ? circling(time) : seenAfter(step, circling(time)));
      const Odometry& steady = frame.poses().latest();
      ASSERT_LT((steady.pose.position - circling(time).pose.position).norm(), 0.01)
          << shift << " at " << time;
      ASSERT_LT((steady.velocity - circling(time).velocity).norm(), 0.01);
    }
    EXPECT_EQ(frame.steps(), 1);
    EXPECT_FALSE(frame.isInDoubt());
    EXPECT_TRUE(frame.toEstimateAt(0.9).position.isZero());
  }
}

TEST(SteadyFrame, IgnoresOneWildMessageAndDoubtsAWildOrRestlessEstimate) {
  const auto follow = [](const auto& shift_at) {
    SteadyFrame frame("world");
    for (int i = 0; i < 100; ++i)
      frame.follow(seenAfter({Mat3::Identity(), {shift_at(i), 0, 0}}, circling(i / 100.0)));
    return frame;
  };
  EXPECT_EQ(follow([](int i) { return i == 50 ? 1000.0 : 0.0; }).steps(), 0);
  EXPECT_TRUE(follow([](int i) { return i >= 50 ? 1000.0 : 0.0; }).isInDoubt());
  EXPECT_TRUE(follow([](int i) { return std::floor(i / 10.0); }).isInDoubt());
}

TEST(AutopilotFrame, TheSetpointStaysWithTheVehicleWhenEitherEstimateSteps) {
  const Pose apart{rotationFromAngles(0, 0, 2), {5, 6, 0.5}};
  const Pose step{rotationFromAngles(0, 0, 0.7), {2, -1, 0.3}};
  AutopilotFrame frame("world");
  for (double time = 0; time < 3; time += 0.01) {
    const Odometry truth = circling(time);
    const Odometry ours = time < 1 ? truth : seenAfter(step, truth);
    const Odometry theirs = seenAfter(time < 2 ? apart : step * apart, truth);
    frame.addOdometry(ours);
    frame.addAutopilotPose({time, theirs.pose});
    const auto setpoint = frame.convert(Command{ours.pose.position, ours.velocity}, time, true, {});
    ASSERT_LT((setpoint->position - theirs.pose.position).norm(), 0.02) << time;
    ASSERT_LT((setpoint->velocity - theirs.velocity).norm(), 0.05) << time;
  }
}

TEST(FrameAligner, FollowsADriftingFrameSmoothly) {
  const Pose ours{rotationFromAngles(0.1, 0.2, 1), {100, 0, 1}};
  const Pose offset{rotationFromAngles(0, 0, 2), {5, 6, 0.5}};
  const Command command{ours.position, {1, 0, 0}};
  FrameAligner aligner;
  EXPECT_FALSE(aligner.convert(command));
  aligner.observe(ours, offset * ours);
  EXPECT_LT((aligner.convert(command)->position - offset * ours.position).norm(), 1e-9);
  EXPECT_LT((aligner.convert(command)->velocity - heading(2)).norm(), 1e-9);

  const Pose stepped{rotationFromAngles(0, 0, 2.1) * ours.rotation, offset * ours.position + Vec3(0.2, 0, 0)};
  aligner.observe(ours, stepped);
  for (int i = 0; i < 1000; ++i) {
    const Vec3 before = aligner.convert(command)->position;
    aligner.advance(0.01, true);
    ASSERT_LT((aligner.convert(command)->position - before).norm(), 0.003);
  }
  EXPECT_LT((aligner.convert(command)->position - stepped.position).norm(), 1e-3);
}

TEST(AutopilotFrame, HoversWhileTheTwoEstimatesDisagreeInTiltOrMotion) {
  for (const auto& [turn, fault] : {std::pair(Mat3(Mat3::Identity()), ""),
                                    {opticalToBody(), "tilt by 90"},
                                    {rotationFromAngles(0, 0, kPi / 2), "motion by 90"},
                                    {rotationFromAngles(0, 0, kPi), "motion by 180"}}) {
    AutopilotFrame frame("world");
    std::optional<Command> setpoint;
    for (double time = 0; time < 2; time += 0.01) {
      const Vec3 place(time, 0, 1);
      frame.addOdometry({time, {turn, place}, Vec3::UnitX()});
      frame.addAutopilotPose({time, {Mat3::Identity(), place}});
      setpoint = frame.convert(Command{place, Vec3::UnitX()}, time, true, {});
    }
    const bool agrees = turn.isIdentity();
    EXPECT_TRUE(mentions(frame.disagreement(), fault));
    EXPECT_EQ(frame.disagreement().empty(), agrees);
    EXPECT_EQ(setpoint->velocity.isZero(), !agrees);
    EXPECT_EQ(setpoint->position.norm() < std::sqrt(2), !agrees);
  }
}

}  // namespace
}  // namespace raptor
