#include "raptor/active_perception/information_gain.h"
#include "raptor/active_perception/refinement.h"
#include "raptor/active_perception/visibility.h"
#include "raptor/active_perception/yaw_graph.h"
#include "raptor/active_perception/yaw_planner.h"
#include "raptor/active_perception/yaw_spline.h"
#include "raptor/bspline_opt/tests/gradient_check.h"
#include "raptor/bspline_opt/warm_up.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

constexpr Limits kLimits{3, 2.5, 20};

FieldOfView cameraView() { return {Vec3::Zero(), 0, 0.69, 0.55, 0.55, 6}; }

bool isWithinReach(const Vec3& ray) {
  return std::abs(std::asin(ray.normalized().z())) <= cameraView().up && ray.norm() <= cameraView().range;
}

TEST(Gradients, OfTheRiskAndYawTermsEqualFiniteDifferences) {
  expectTrueGradient(roughSpline(), ViewCost{{1, 1, 0}, Vec3(-1, 0.2, 0).normalized(), 4, 2, 3.3});
  expectTrueGradient(roughSpline(), StoppingCost{{-2.5, 0, 0}, 1, kLimits, 2, 2.7});
  const std::vector<double> yaws{0.5, -0.2, 1};
  BSpline<1> yaw{{}, 0.125};
  for (int i = 0; i < 9; ++i) yaw.points.emplace_back(std::sin(i));
  expectTrueGradient(yaw, YawWaypointCost{yaws, 2, 1});
}

TEST(YawSearch, EqualsExhaustiveSearch) {
  Random random(1);
  for (int trial = 0; trial < 30; ++trial) {
    std::vector<YawLayer> layers(4);
    for (YawLayer& layer : layers) {
      for (int i = 0; i < 4; ++i) {
        layer.yaws.push_back(random.uniform(-kPi, kPi));
        layer.gains.push_back(random.uniform(0, 2));
      }
    }
    double least = kInfinity;
    std::vector<double> best;
    for (int choices = 0; choices < 256; ++choices) {
      std::vector<double> yaws{3};
      double cost = 0;
      for (int i = 0; i < 4; ++i) {
        const int choice = choices >> 2 * i & 3;
        const double turn = wrapAngle(layers[i].yaws[choice] - yaws.back());
        cost += 0.4 * square(turn) - layers[i].gains[choice];
        yaws.push_back(yaws.back() + turn);
      }
      if (cost < least) best.assign(yaws.begin() + 1, yaws.end());
      least = std::min(least, cost);
    }
    EXPECT_EQ(searchYaws(3, layers, 0.4), best);
  }
}

TEST(InformationGain, CachedGainsEqualPlainRayCasting) {
  KnownMap map({upright(1.2, -0.4, 1.6, 0.4)});
  fillBox(map.grid, upright(1.8, -9, 9, 9), odds::kUnknown);
  const InformationGain gain(map.grid, map.esdf, {{0, 0, 0}, {2, 1, 0}, {5, 0, 0}}, cameraView(), {});
  const Vec3 eye(0.03, 0.02, 0.01);
  const std::vector<double> yaws{-0.6, 0, 0.3, 0.9};
  const std::vector<double> cached = gain.gains(eye, yaws);
  for (size_t i = 0; i < yaws.size(); ++i) {
    double plain = 0;
    double unoccluded = 0;
    for (const auto& [position, weight] : gain.samples()) {
      if (!isWithinReach(position - eye) || !cameraView().faces(yaws[i], bearing(position - eye))) continue;
      unoccluded += weight;
      plain += hasObstacle(eye, position, map.grid) ? 0 : weight;
    }
    EXPECT_LT(plain, unoccluded);
    EXPECT_NEAR(cached[i], plain, 0.03 * unoccluded) << yaws[i];  // rays that graze a corner may differ
  }
}

TEST(InformationGain, FadesAsideAndAheadAsItsWeightsSay) {
  KnownMap map({});
  fillBox(map.grid, upright(-9, -9, 9, 9), odds::kUnknown);
  const auto middleOfGain = [&](double lateral_weight, double longitudinal_weight) {
    const InformationGain gain(map.grid, map.esdf, {{0, 0, 0}, {5, 0, 0}}, cameraView(),
                               {true, lateral_weight, longitudinal_weight});
    Vec3 sum = Vec3::Zero();
    for (const auto& [position, weight] : gain.samples())
      sum += weight * Vec3(position.x(), std::abs(position.y()), 1);
    return Vec<2>(sum.hnormalized());
  };
  EXPECT_LT(middleOfGain(5, 0.7).y(), 0.7 * middleOfGain(2, 0.7).y());
  EXPECT_LT(middleOfGain(2, 2).x(), 0.7 * middleOfGain(2, 0.7).x());
}

TEST(Yaw, KeepsItsLimitsAcrossPiAndEndsAtRest) {
  const Limits limits{0.5, 1, 20};
  const Curve<1> turn = planTurn(0, {Vec<1>(3), Vec<1>(-0.4)}, 5, limits);
  EXPECT_TRUE(withinLimits(turn, limits));
  EXPECT_TRUE(turn.endsAtRest());
  EXPECT_GT(turn.end().position[0], kPi);
}

/// What a look to the left is worth, less one to the right, after a second of flight along x at that `yaw`.
double leftOverRight(double yaw, const std::vector<Mover>& movers, double nearby_mover_count) {
  Curve<3> course(0, {Vec3::Zero(), {1.5, 0, 0}});
  course.append(Vec3::Zero(), 5);
  GazePlanner gaze;
  for (int i = 0; i < 15; ++i)
    gaze.watch(course, i / 15.0, yaw, Rig({cameraView()}), movers, nearby_mover_count);
  double worth = 0;
  for (const GazeTarget& target : gaze.watch(course, 1, yaw, Rig({cameraView()}), movers, nearby_mover_count))
    worth += std::copysign(target.worth, target.place.y());
  return worth;
}

TEST(GazePlanner, AmongMoversItWantsTheSideThatItHasNotSeen) {
  EXPECT_LT(leftOverRight(0.7, {}, 3), -5);
  EXPECT_GT(leftOverRight(-0.7, {}, 3), 5);
  EXPECT_EQ(leftOverRight(0.7, {}, 0), 0);
}

TEST(GazePlanner, AMoverIsWorthMoreIfItComesNearOrHasNotBeenSeen) {
  const auto worthOf = [](double stamp, double speed) {
    Mover mover;
    mover.stamp = stamp;
    mover.velocity = {0, speed, 0};
    mover.position = Vec3(3.5, 2, 0) + (stamp - 1) * mover.velocity;
    return leftOverRight(0, {mover}, 0);
  };
  EXPECT_EQ(worthOf(1, 1.3), 0);
  EXPECT_GT(worthOf(1, -1.3), 10);
  EXPECT_GT(worthOf(0, -1.3), 1.5 * worthOf(1, -1.3));
}

TEST(Yaw, DoesNotLookBackAtAFrontierOrAPlanThatHasBeenPassed) {
  const KnownMap map({});
  Curve<3> flight(0, {Vec3::Zero(), {6, 0, 0}});
  flight.append(Vec3::Zero(), 2);
  const Path plan{{0, 0, 0}, {3, 0, 0}};
  const YawProblem problem{0, {}, flight, plan, Vec3(1, 0.1, 0), cameraView(), {2, 6, 120}};
  ThreadPool pool(1);
  EXPECT_NEAR(planActiveYaw(problem, map.grid, map.esdf, {}, pool).end().position[0], 0, 0.1);
}

/// A flight that hugs a corner, round which nothing has been seen.
struct BlindCorner : testing::Test {
  BlindCorner() { fillBox(map.grid, upright(0, -9, 9, -0.8), odds::kUnknown); }

  KnownMap map{{upright(-6, -6, 0, 0)}};
  TrajectoryProblem problem{
      {{-4, 0.6, 0}, {2.5, 0, 0}}, {{0.7, -3, 0}, {0, -2.5, 0}, 0.1}, kLimits, map.esdf, 0.38, {}, {}};
  BSpline<3> spline = optimize(
      problem, warmUp(problem, layAlong(problem, {problem.start.position, {0.5, 0.5, 0}, {0.7, -3, 0}})));
};

TEST_F(BlindCorner, TheFrontierIsSeenOnlyFromTheCriticalViewOn) {
  const auto frontier = frontierPoint(spline, map.grid);
  ASSERT_TRUE(frontier);
  EXPECT_NEAR(frontier->position.y(), -0.8, 0.1);
  const auto critical = criticalView(spline, map.esdf, *frontier, 0.25, 6);
  ASSERT_TRUE(critical);
  EXPECT_GE(visibilityLevel(map.esdf, critical->position, frontier->position), 0.25);
  EXPECT_LT(visibilityLevel(map.esdf, spline.position(critical->time - spline.knot_span), frontier->position),
            0.25);
}

TEST_F(BlindCorner, ItSlowsForLittleRoomAsMuchAsTheWeightSays) {
  const auto speedWith = [&](double stop_weight) {
    RefinementSettings settings;
    settings.stop_weight = stop_weight;
    return Refiner{problem, map.grid, settings, 0.25, 0.1, 6}
        .slowToStop({spline, std::nullopt}, 1.5)
        .velocity(0.15)
        .norm();
  };
  EXPECT_LT(speedWith(200), speedWith(0) - 0.05);
}

TEST_F(BlindCorner, RefinementLeavesMoreRoomToStopOnceTheFrontierShows) {
  const auto spareRoom = [&](const BSpline<3>& flown) {
    const Vec3 frontier = frontierPoint(spline, map.grid)->position;
    double time = 0;
    while (visibilityLevel(map.esdf, flown.position(time), frontier) < 0.25) time += 0.01;
    return (flown.position(time) - frontier).norm() -
           kLimits.stoppingDistance(flown.velocity(time).norm(), 0.3);
  };
  const auto refine = [&](const RefinementSettings& settings) {
    return spareRoom(Refiner{problem, map.grid, settings, 0.25, 0.3, 6}.bendToSee(spline).spline);
  };
  EXPECT_GT(refine({}), spareRoom(spline) + 0.1);
  RefinementSettings careless;
  careless.view_weight = 0;
  EXPECT_LT(refine(careless), refine({}));
  careless = {};
  careless.min_visibility = 0.01;
  EXPECT_LT(refine(careless), refine({}));
}

}  // namespace
}  // namespace raptor
