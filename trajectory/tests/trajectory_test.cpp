#include "raptor/common/tests/scratch.h"
#include "raptor/trajectory/brake.h"
#include "raptor/trajectory/bspline.h"
#include "raptor/trajectory/minimum_snap.h"

namespace raptor {
namespace {

constexpr Limits kLimits{3, 2.5, 20};

TEST(BSpline, StartsInTheGivenStateAndItsVelocityIsItsSlope) {
  Random random(1);
  BSpline<3> spline{std::vector<Vec3>(9), 0.3};
  for (Vec3& point : spline.points) point = randomVector(random, 2);
  const State<3> start{{1, 2, 3}, {1, -1, 0.5}, {0.3, 2, -1}};
  spline.startIn(start);
  EXPECT_LT((spline.start().position - start.position).norm(), 1e-12);
  EXPECT_LT((spline.start().velocity - start.velocity).norm(), 1e-12);
  EXPECT_LT((spline.start().acceleration - start.acceleration).norm(), 1e-12);
  for (double t = 0.01; t < spline.duration(); t += 0.07) {
    EXPECT_LT(((spline.position(t + 1e-6) - spline.position(t - 1e-6)) / 2e-6 - spline.velocity(t)).norm(),
              1e-6);
  }
}

TEST(Limits, AreOnMagnitudesAndHoldBetweenKnots) {
  Curve<3> diagonal(0, {Vec3::Zero(), {2, 2, 0}, {1, 1, 0}});
  diagonal.append(Vec3::Zero(), 0.5);
  EXPECT_FALSE(withinLimits(diagonal, kLimits));  // 2.5 m/s on each axis

  Curve<3> hump(0, {Vec3::Zero(), {2.9, 0, 0}, {2, 0, 0}});
  hump.append({-10, 0, 0}, 0.4);
  EXPECT_FALSE(withinLimits(hump, kLimits));  // 2.9 m/s at both ends, 3.1 between
  EXPECT_TRUE(withinLimits(hump, {3.11, 2.5, 20}));
  EXPECT_FALSE(withinLimits(hump, {3.11, 2.5, 9}));
}

TEST(Brake, EndsAtRestWithinTheLimitsFromAnyState) {
  Random random(2);
  for (int i = 0; i < 500; ++i) {
    const State<3> state{randomVector(random, 9), randomVector(random, 1.6), randomVector(random, 1.4)};
    const Path bend{state.position, state.position + state.velocity, randomVector(random, 9)};
    for (const Curve<3>& brake : {straightBrake(5.0, state, kLimits), brakeAlong(bend, 5, state, kLimits)}) {
      ASSERT_TRUE(brake.endsAtRest());
      ASSERT_TRUE(withinLimits(brake, {3.5, 2.5, 20}));
      ASSERT_EQ(brake.at(5).acceleration, state.acceleration);
    }
  }
}

TEST(Limits, NoBrakeOrMoveFallsSoHardThatTheRotorsCannotSteer) {
  LimitSettings settings;
  settings.max_vel = settings.max_acc = 10;
  const Limits limits = Limits::ofPosition(settings);
  const State<3> climbing{Vec3::Zero(), {2, 0, 5}};
  for (const Curve<3>& curve :
       {straightBrake(0, climbing, limits), straightMove(0, Vec3::Zero(), {0, 0, -4}, limits),
        brakeAlong({Vec3::Zero(), {4, 0, 10}}, 0, climbing, limits)}) {
    EXPECT_TRUE(curve.endsAtRest() && withinLimits(curve, limits));
    for (const auto& piece : curve.pieces()) EXPECT_GT(piece.start.acceleration.z(), -3.001);
  }
  EXPECT_FALSE(withinLimits(straightBrake(0, climbing, {10, 10, 50}), limits));
}

TEST(Brake, CoversTheStoppingDistance) {
  const Curve<3> brake = straightBrake<3>(0, {Vec3::Zero(), {3, 0, 0}}, kLimits);
  EXPECT_NEAR(brake.end().position.x(), kLimits.stoppingDistance(3, 0), 1e-3);
  EXPECT_NEAR(kLimits.stoppableSpeed(kLimits.stoppingDistance(2, 0.1), 0.1), 2, 1e-9);
}

TEST(StraightMove, ArrivesAtRestWithinTheLimits) {
  for (const double distance : {0.0, 0.01, 1.0, 30.0}) {
    const Curve<3> move = straightMove(0, Vec3::Zero(), {0, distance, 0}, kLimits);
    EXPECT_NEAR(move.end().position.y(), distance, 1e-9);
    EXPECT_TRUE(move.endsAtRest() && withinLimits(move, kLimits));
  }
}

TEST(MinimumSnap, OneLegIsTheKnownSeventhOrderPolynomial) {
  const MinimumSnap curve({{0, 0, 0}, {1, 0, 0}}, {2});
  for (double s = 0; s < 1; s += 0.1) {
    EXPECT_NEAR(curve.at(0, 2 * s).x(), std::pow(s, 4) * (35 - 84 * s + 70 * s * s - 20 * s * s * s), 1e-9);
  }
}

TEST(MinimumSnap, IsSmoothToTheSixthDerivativeAtWaypointsAsOnlyTheOptimumIs) {
  const Path waypoints{{0, 0, 1}, {4, 1, 1}, {5, 5, 2}, {0, 6, 1}};
  const std::vector<double> durations{2, 1.5, 3};
  const MinimumSnap curve(waypoints, durations);
  for (size_t leg = 0; leg < 2; ++leg) {
    EXPECT_LT((curve.at(leg, durations[leg]) - waypoints[leg + 1]).norm(), 1e-9);
    for (int order = 1; order <= 6; ++order) {
      EXPECT_LT((curve.at(leg, durations[leg], order) - curve.at(leg + 1, 0, order)).norm(), 1e-5) << order;
    }
  }
}

}  // namespace
}  // namespace raptor
