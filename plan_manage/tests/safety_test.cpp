#include "raptor/plan_manage/safety/safe_stop.h"
#include "raptor/plan_manage/tests/scenes.h"
#include "raptor/plan_manage/trajectory_server.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

static_assert(!std::is_default_constructible_v<Commitment> && !std::is_aggregate_v<Commitment> &&
                  !std::is_constructible_v<Commitment, Curve<3>, double, std::optional<Emergency>>,
              "only the verifier, or a named emergency, may make one");

TEST(Verifier, AgreesWithBruteForceOnEveryVoxelThatIsNotFree) {
  Random random(1);
  KnownMap map({});
  std::vector<Box> cubes;
  for (int i = 0; i < 40; ++i) {
    const Voxel voxel = voxelOf(randomVector(random, 1.5), 0.1);
    *map.grid.data(voxel) = i % 2 == 0 ? odds::kUnknown : odds::kHit;
    constexpr std::array<Subvoxels::Columns, 5> kShapes{Subvoxels::kAll, 0x0001, 0xCCCC, 0x0137, 0xF000};
    keepColumns(map.grid, voxel, kShapes.at(i % kShapes.size()), cubes);
  }
  const Vec3 start(-3, 0, 0);
  const Verifier verifier = verifierAt(start, map);
  int refused = 0;
  for (int i = 0; i < 100; ++i) {
    const Curve<3> line = cruise(start, Vec3(2.5, 0, 0) + randomVector(random, 0.4), 2);
    double nearest = kInfinity;
    for (double t = 0; t < 2; t += 0.002) {
      for (const Box& cube : cubes) nearest = std::min(nearest, cube.exteriorDistance(line.at(t).position));
    }
    const bool violates = verifier.firstViolation(line, 0).has_value();
    EXPECT_TRUE(violates ? nearest < 0.255 : nearest >= 0.25) << nearest;
    refused += static_cast<int>(violates);
  }
  EXPECT_GT(refused, 10);
  EXPECT_LT(refused, 90);
}

TEST(Verifier, KeepsZonesAndACorridor) {
  const KnownMap map({});
  const Prism zone = Prism::over({{1, -1}, {2, -1}, {2, 1}, {1, 1}}).value();
  const auto metresAllowed = [&](const Envelope& envelope, const Vec3& velocity) {
    const auto violation =
        Verifier(map.grid, envelope, Vec3::Zero()).firstViolation(cruise(Vec3::Zero(), velocity, 2), 0);
    return (violation ? violation->time : 2) * velocity.norm();
  };
  Envelope slow = usualEnvelope();
  slow.slow_zones = {{zone, 1}};
  EXPECT_NEAR(metresAllowed(slow, {1.1, 0, 0}), 0.94, 0.06);
  EXPECT_EQ(metresAllowed(slow, {1, 0, 0}), 2);

  Envelope closed = usualEnvelope();
  closed.fence.keepOut(zone);
  EXPECT_NEAR(metresAllowed(closed, {1, 0, 0}), 0.72, 0.03);
  EXPECT_EQ(Verifier(map.grid, closed, Vec3::Zero()).contact(cruise(Vec3::Zero(), {1, 0, 0}, 1)),
            Verifier::Contact::kBody);

  Envelope narrow = usualEnvelope();
  narrow.fence.keepNear({Vec3::Zero(), {3, 0, 0}}, 0.3 + narrow.clearance.radius());
  EXPECT_EQ(metresAllowed(narrow, {1, 0.1, 0.1}), 2 * Vec3(1, 0.1, 0.1).norm());
  EXPECT_NEAR(metresAllowed(narrow, {0, 0, 1}), 0.27, 0.03);
}

TEST(Verifier, RefusesWhatDoesNotStopBreaksALimitOrLeavesTheBand) {
  const KnownMap map({});
  const Verifier verifier = verifierAt(Vec3::Zero(), map, {-0.5, 0.5});
  const auto stop = [](const Vec3& velocity, const Limits& limits) {
    return straightBrake<3>(0, {Vec3::Zero(), velocity}, limits);
  };
  EXPECT_TRUE(verifier.accepts(stop({2, 0, 0}, kLimits)));
  EXPECT_FALSE(verifier.accepts(cruise(Vec3::Zero(), {1, 0, 0}, 1)));
  EXPECT_FALSE(verifier.accepts(stop({2, 0, 0}, {3, 3, 20})));
  EXPECT_FALSE(verifier.accepts(stop({0, 0, 2}, kLimits)));
  EXPECT_FALSE(verifier.accepts(stop({NAN, 0, 0}, kLimits)));
}

TEST(Verifier, AStartInsideTheMarginMayEaseAwayButNotCloser) {
  const KnownMap map({upright(-3, 0.2, 3, 1)});
  const Verifier verifier = verifierAt(Vec3::Zero(), map);
  EXPECT_FALSE(verifier.firstViolation(cruise(Vec3::Zero(), {1, -0.55, 0}, 1), 0));
  EXPECT_TRUE(verifier.firstViolation(cruise(Vec3::Zero(), {1, 0.02, 0}, 1), 0));
}

TEST(Verifier, APinchMayBeFlownThroughButNoStopIsPlannedInIt) {
  const KnownMap map({upright(2, 0.3, 2.5, 3), upright(2, -3, 2.5, -0.3)});
  const Vec3 start(0, 0.03, 0);
  const Vec3 pinch(2.2, 0.03, 0);
  const Verifier verifier = verifierAt(start, map);
  EXPECT_TRUE(verifier.hasRoomAt(pinch));
  EXPECT_FALSE(verifier.isFitToRestAt(pinch));
  EXPECT_TRUE(verifierAt(pinch, map).isFitToRestAt({2.3, 0.025, 0}));
  const Curve<3> plan = cruise(start, {1, 0, 0}, 4);
  EXPECT_LT(commit(plan, 2, verifier).value().curve().end().position.x(), 1.95);
  EXPECT_GT(commit(plan, 3, verifier).value().curve().end().position.x(), 3);
}

TEST(Verifier, AStopThatIsFarOffLeavesRoomForDrift) {
  const KnownMap map({upright(4, -3, 4.5, 3)});
  const Vec3 place(3.69, 0, 0);
  EXPECT_TRUE(verifierAt({3.2, 0, 0}, map).isFitToRestAt(place));
  EXPECT_FALSE(verifierAt(Vec3::Zero(), map).isFitToRestAt(place));
}

TEST(Verifier, AnUnknownVoxelBehindTheBodyExcusesNoWallAhead) {
  KnownMap map({upright(0.4, -3, 1, 3)});
  *map.grid.data(voxelOf({-0.15, 0.05, 0.05}, 0.1)) = odds::kUnknown;
  const Verifier verifier = verifierAt(Vec3::Zero(), map);
  EXPECT_TRUE(verifier.verify(straightMove(0, Vec3::Zero(), {0.14, 0, 0}, kLimits)));
  EXPECT_FALSE(verifier.verify(straightMove(0, Vec3::Zero(), {0.17, 0, 0}, kLimits)));
  EXPECT_FALSE(verifier.verify(straightMove(0, Vec3::Zero(), {-0.03, 0, 0}, kLimits)));
}

TEST(Verifier, SaysWhichAssumptionsACurveRestsOn) {
  KnownMap map({});
  fillBox(map.grid, upright(0.5, -1, 1, 1), odds::kTrusted);
  fillBox(map.grid, upright(2, -1, 3, 1), odds::kGuessed);
  const auto over = [&](double length) {
    const Verifier::Assumptions made =
        verifierAt(Vec3::Zero(), map).assumptionsOf(cruise(Vec3::Zero(), {1, 0, 0}, length));
    return std::pair(made.vouched_space, made.open_air);
  };
  EXPECT_EQ(over(0.3), std::pair(false, false));
  EXPECT_EQ(over(1.5), std::pair(true, false));
  EXPECT_EQ(over(2.5), std::pair(true, true));
}

TEST(SafeStop, CommitsUpToTheLatestBrakeThatStaysInSeenSpace) {
  KnownMap map({});
  fillBox(map.grid, upright(2, -9, 9, 9), odds::kUnknown);
  const Curve<3> plan = cruise({-3, 0, 0}, {3, 0, 0}, 2.3);
  const Verifier verifier = verifierAt({-3, 0, 0}, map);
  const auto motion = commit(plan, verifier.firstViolation(plan, 0)->time, verifier);
  ASSERT_TRUE(motion);
  EXPECT_TRUE(motion->curve().endsAtRest());
  EXPECT_LT(motion->curve().end().position.x(), 1.75);
  EXPECT_GT(motion->curve().end().position.x(), 1.6);
  EXPECT_LT(soonestStop(motion->curve(), verifier)->curve().end().position.x(), -0.9);
}

TEST(TrajectoryServer, ALatePlanIsJoinedOnlyWhileItHasNotParted) {
  const auto stoppingAt = [](double time) {
    Curve<3> curve = cruise(Vec3::Zero(), {2, 0, 0}, time);
    curve.append(straightBrake(time, curve.end(), kLimits));
    return Trajectory{curve, {}};
  };
  TrajectoryServer server;
  EXPECT_FALSE(server.command(0));
  EXPECT_FALSE(server.offer({cruise(Vec3::Zero(), {2, 0, 0}, 1), {}}));  // it does not end at rest
  ASSERT_TRUE(server.offer(stoppingAt(1)));
  server.command(0.9);
  EXPECT_TRUE(server.offer(stoppingAt(2)));
  server.command(2.1);
  EXPECT_FALSE(server.offer(stoppingAt(3)));
  EXPECT_LT(server.command(10)->velocity.norm(), 1e-9);
}

TEST(Verifier, RefusesAStopThatTheVehicleWouldOvershootForWantOfFeedForward) {
  const KnownMap map({upright(2.3, -5, 3, 5)});
  const Curve<3> stop = straightBrake<3>(0, {Vec3::Zero(), {3, 0, 0}}, kLimits);
  const auto accepts = [&](double bound) {
    Envelope envelope;
    envelope.limits = kLimits;
    envelope.clearance = {0.2, 0.05, 0.1};
    envelope.tracking_error.emplace(Response{0.15, 1.25, 0, 1.7, 1.8, 0}, bound);
    return Verifier(map.grid, envelope, Vec3::Zero()).accepts(stop);
  };
  EXPECT_TRUE(accepts(6));
  EXPECT_FALSE(accepts(0));
}

}  // namespace
}  // namespace raptor
