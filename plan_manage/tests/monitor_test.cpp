#include "raptor/plan_manage/safety/monitor.h"

#include "raptor/plan_manage/safety/safe_stop.h"
#include "raptor/plan_manage/tests/scenes.h"

namespace raptor {
namespace {

/// It holds half a second at full speed along x, and then a brake that ends near x = 3.5.
class Monitor : public testing::Test {
 protected:
  std::optional<Commitment> reviewIn(const KnownMap& map) {
    const Verifier verifier(map.grid, envelope, Vec3::Zero());
    return monitor.review({Outset::on(held, 0, envelope, verifier), held, emergency, stops, preview},
                          std::nullopt);
  }
  Commitment takeOverIn(const KnownMap& map) {
    return monitor.takeOver(Outset::on(held, 0, envelope, Verifier(map.grid, envelope, Vec3::Zero())));
  }

  SafetyMonitor monitor{1};
  Envelope envelope = usualEnvelope();
  Trajectory held{withBrake(cruise(Vec3::Zero(), {3, 0, 0}, 0.5), 0.5, kLimits), {}, 0.5};
  std::optional<Emergency> emergency;
  bool stops = false;
  double preview = 3;
};

TEST_F(Monitor, LeavesASoundMotionAloneUnlessAStopIsWished) {
  EXPECT_FALSE(reviewIn(KnownMap({})));
  stops = true;
  EXPECT_LT(reviewIn(KnownMap({})).value().curve().end().position.x(), 2.1);
}

TEST_F(Monitor, StopsSoonThoughTheMarginHasGrownTooWideForAnyStop) {
  envelope.clearance = {0.2, 0.6, 0.1};
  const KnownMap passage({upright(1, 0.5, 9, 9), upright(1, -9, 9, -0.5)});
  stops = true;
  const Commitment stop = reviewIn(passage).value();
  EXPECT_FALSE(stop.emergency());
  EXPECT_LT(stop.curve().end().position.x(), 2.1);
}

TEST_F(Monitor, BrakesForAWallOrAMoverThatHasTurnedUp) {
  const auto for_wall = reviewIn(KnownMap({upright(3, -9, 4, 9)}));
  EXPECT_FALSE(for_wall.value().emergency());
  EXPECT_LT(for_wall->curve().end().position.x(), 2.75);
  envelope.movers = {walkerAt({4.5, 0, 0}, Vec3::Zero())};
  const auto for_mover = reviewIn(KnownMap({}));
  EXPECT_FALSE(for_mover.value().emergency());
  EXPECT_LT(for_mover->curve().end().position.x(), 2.75);
}

TEST_F(Monitor, SwervesIfItMustAndNamesAnEmergencyIfItCannot) {
  const KnownMap pole({upright(2, -0.1, 2.2, 0.1)});
  for (const Commitment& swerve : {takeOverIn(pole), reviewIn(pole).value()}) {
    EXPECT_FALSE(swerve.emergency());
    EXPECT_GT(std::abs(swerve.curve().end().position.y()), 0.2);
  }
  const KnownMap wall({upright(1.5, -9, 2, 9)});
  EXPECT_EQ(takeOverIn(wall).emergency(), Emergency::kHandOver);
  EXPECT_EQ(reviewIn(wall).value().emergency(), Emergency::kObstacleOnPath);
}

TEST_F(Monitor, WhatIsHeldIsLeftUnverifiedOnlyForAKnownObstacle) {
  KnownMap map({});
  fillBox(map.grid, upright(-9, -9, 9, 9), odds::kUnknown);
  EXPECT_FALSE(reviewIn(map));
  fillBox(map.grid, upright(2.5, -9, 3, 9), odds::kCeiling);
  const auto stop = reviewIn(map);
  EXPECT_EQ(stop.value().emergency(), Emergency::kObstacleOnPath);
  EXPECT_LT(stop->curve().end().position.x(), 2.3);
}

TEST_F(Monitor, EndsAnEmergencyAsSoonAsAStopCanBeVerified) {
  emergency = Emergency::kHandOver;
  EXPECT_FALSE(reviewIn(KnownMap({})).value().emergency());
}

TEST_F(Monitor, AnEmergencyKeepsInsideTheFenceAndTheHeightsIfItCan) {
  KnownMap map({upright(1.8, -0.1, 2, 0.1)});
  fillBox(map.grid, upright(2.1, -9, 9, 9), odds::kUnknown);
  fillBox(map.grid, upright(1.2, -9, 1.3, 9), odds::kUnknown);
  envelope.heights = {-0.1, 0.1};
  for (const auto& [fence, side] :
       {std::pair("-9,-0.3/9,-0.3/9,9/-9,9", 1), {"-9,-9/9,-9/9,0.3/-9,0.3", -1}}) {
    envelope.fence = Fence::parse(fence).value();
    const Commitment stop = reviewIn(map).value();
    EXPECT_TRUE(stop.emergency());
    EXPECT_GT(side * stop.curve().end().position.y(), 0.2);
    EXPECT_LT(std::abs(stop.curve().end().position.z()), 0.11);
  }
}

TEST_F(Monitor, NoMoverIsWorthLeavingTheSpaceThatWasSeen) {
  KnownMap map({});
  fillBox(map.grid, upright(-9, 0.4, 9, 9), odds::kUnknown);
  fillBox(map.grid, upright(-9, -9, 9, -0.4), odds::kUnknown);
  envelope.movers = {walkerAt({2.2, 0, 0}, {-1, 0, 0})};
  const Commitment stop = reviewIn(map).value();
  EXPECT_EQ(stop.emergency(), Emergency::kMoverNear);
  EXPECT_FALSE(verifierAt(Vec3::Zero(), map).firstViolation(stop.curve(), 0));
}

TEST_F(Monitor, InAnEmergencyItRisesOverAHeadThatItCannotMissOtherwise) {
  const KnownMap corridor({upright(-9, 0.4, 9, 9), upright(-9, -9, 9, -0.4)});
  envelope.movers = {walkerAt({2.8, 0, -0.85}, {-1, 0, 0})};
  const Curve<3> stop = reviewIn(corridor).value().curve();
  for (double time = 0; time < 3; time += 0.05)
    ASSERT_GT(envelope.movers[0].gapTo(stop.at(time).position, time, 0), 0.25) << time;
}

TEST_F(Monitor, AtRestItStepsAsideIfItMayAndIfItHasSeenAWayOut) {
  held = {Curve<3>(0, {}), {}};
  envelope.movers = {walkerAt({4, 0, 0}, {-1.5, 0, 0})};
  const Commitment aside = reviewIn(KnownMap({})).value();
  EXPECT_FALSE(aside.emergency());
  EXPECT_GT(leastGap(aside.curve(), envelope.movers, 3), 0.3);
  EXPECT_TRUE(monitor.isDodging(0.1));

  monitor = SafetyMonitor(1);
  KnownMap unseen({});
  fillBox(unseen.grid, upright(-9, -9, 9, 9), odds::kUnknown);
  EXPECT_FALSE(reviewIn(unseen));
  EXPECT_TRUE(monitor.threat());
  preview = 0;
  EXPECT_FALSE(reviewIn(KnownMap({})));
}

TEST_F(Monitor, ADodgeIsNotGivenUpForAPlanThatMustSoonStopInTheMoversWay) {
  const KnownMap map({});
  held = {withBrake(cruise(Vec3::Zero(), {1.5, 0, 0}, 0.01), 0.01, kLimits), {}, 0};
  envelope.movers = {walkerAt({0.8, 3, 0}, {0, -1.5, 0})};
  held.position = reviewIn(map).value().curve();
  ASSERT_TRUE(monitor.isDodging(0.1));
  const Verifier verifier(map.grid, envelope, Vec3::Zero());
  const auto takesPlanOf = [&](double seconds) {
    const auto plan =
        verifier.verify(withBrake(cruise(Vec3::Zero(), {1.5, 0, 0}, seconds), seconds, kLimits), seconds);
    const auto motion = SafetyMonitor(monitor).review(
        {Outset::on(held, 0, envelope, verifier), held, emergency, stops, preview}, plan.value());
    return motion && motion->brakeTime() == seconds;
  };
  EXPECT_FALSE(takesPlanOf(envelope.latency));
  EXPECT_TRUE(takesPlanOf(3 * envelope.latency));
}

}  // namespace
}  // namespace raptor
