#include <Eigen/Cholesky>

#include "raptor/bspline_opt/governor.h"
#include "raptor/bspline_opt/path_guided.h"
#include "raptor/bspline_opt/point_mass_rollout.h"
#include "raptor/bspline_opt/spline_variables.h"
#include "raptor/bspline_opt/tests/gradient_check.h"
#include "raptor/bspline_opt/warm_up.h"
#include "raptor/path_searching/topological_paths.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

constexpr Limits kLimits{3, 2.5, 20};

TrajectoryProblem crossing(const Esdf& esdf) {
  return {{{-3.5, 0, 0}, {1, 0, 0}, {0.2, 0.1, 0}}, {{3.5, 0, 0}}, kLimits, esdf, 0.38, {-1, 1}, {}};
}

TEST(Gradients, OfEveryTermEqualFiniteDifferences) {
  const KnownMap map({upright(-0.3, 0.1, 0.3, 0.6)});
  expectTrueGradient(roughSpline(), SmoothnessCost{0.02, 0.001});
  expectTrueGradient(roughSpline(), FeasibilityCost{kLimits, 1, 3.5, 0.1});
  expectTrueGradient(roughSpline(), CollisionCost{map.esdf, 0.4, 40, 0.8, 1, {-0.05, 0.05}});
  expectTrueGradient(roughSpline(), ClimbCost{1, 0.4});
  expectTrueGradient(roughSpline(), TimeToGoCost{{{3.5, 1, 0.3}, {2, 1, 0}, 4}, 2.5});
}

TEST(Gradients, OfUnknownSpaceEqualFiniteDifferences) {
  KnownMap map({upright(-2, 1, 2, 2)});
  fillBox(map.grid, upright(-1, 0, 2, 1), odds::kUnknown);
  const UnknownSpacePrior unknown_prior(map.grid, {map.esdf, 0.3, {}}, {-3.5, 0.1, 0}, {3.5, 0.3, 0}, 3);
  expectTrueGradient(roughSpline(), UnknownCost{unknown_prior, 3});
}

TEST(Gradients, SurviveTheSolversCoordinates) {
  const KnownMap map({upright(-0.3, 0.1, 0.3, 0.6)});
  const TrajectoryProblem problem = crossing(map.esdf);
  SplineVariables variables(problem,
                            layAlong(problem, {problem.start.position, {0, -0.2, 0.1}, {3.5, 0, 0}}));
  std::vector<double> x(variables.size(), 0.01);
  std::vector<double> gradient(x.size());
  Cost<3> cost;
  cost.reset(variables.splineAt(x.data()));
  problem.addCost(variables.splineAt(x.data()), cost);
  variables.pullBack(cost, gradient.data());
  for (size_t i = 0; i < x.size(); ++i) {
    const auto costAt = [&](double step) {
      std::vector<double> moved = x;
      moved[i] += step;
      return problem.cost(variables.splineAt(moved.data()));
    };
    EXPECT_NEAR((costAt(1e-7) - costAt(-1e-7)) / 2e-7, gradient[i], 1e-4 * (1 + std::abs(gradient[i]))) << i;
  }
}

TEST(WarmUp, EqualsADenseSolveOfEquation1) {
  const KnownMap map({});
  const TrajectoryProblem problem = crossing(map.esdf);
  const BSpline<3> guide = roughSpline();
  const auto count = static_cast<Eigen::Index>(guide.points.size());
  Eigen::MatrixXd band = Eigen::MatrixXd::Zero(count - 2, count);
  for (Eigen::Index i = 0; i + 2 < count; ++i) band.block<1, 3>(i, i) << 1, -2, 1;
  Eigen::MatrixXd system = band.transpose().lazyProduct(band);
  Eigen::VectorXd pull(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    const double weight =
        i < 3 || i >= count - 3 ? 1e12 : problem.settings.guide_weight;  // the ends are held
    system(i, i) += weight;
    pull[i] = weight * guide.points[i].y();
  }
  const Eigen::VectorXd solution = system.ldlt().solve(pull);
  const BSpline<3> warm = warmUp(problem, guide);
  for (Eigen::Index i = 0; i < count; ++i) EXPECT_NEAR(warm.points[i].y(), solution[i], 1e-9);
}

TEST(PointMassRollout, KeepsTheLimitsRoundASharpCornerAndEndsAtTheGuidesEnd) {
  const KnownMap map({});
  TrajectoryProblem problem = crossing(map.esdf);
  problem.start.velocity = {3, 0, 0};
  problem.target.position = {0, 4, 0};
  const Path guide{problem.start.position, Vec3::Zero(), problem.target.position};
  const PointMassRollout flight(problem, guide);
  EXPECT_LT((flight.position(flight.duration()) - guide.back()).norm(), 0.1);
  for (double t = 0.1; t + 0.1 < flight.duration(); t += 0.1) {
    const Vec3 before = (flight.position(t) - flight.position(t - 0.1)) / 0.1;
    const Vec3 after = (flight.position(t + 0.1) - flight.position(t)) / 0.1;
    EXPECT_LE(after.norm(), kLimits.velocity);
    EXPECT_LE((after - before).norm() / 0.1, kLimits.acceleration);
    EXPECT_LT(project(guide, flight.position(t)).away, 0.5);
  }
}

TEST(Pgo, ClearsTheIAndTheUWhereTheEsdfAloneSticks) {
  ThreadPool pool(2);
  const Box bar = upright(0, -1.5, 0.3, 1.5);
  for (const std::vector<Box>& shape :
       {std::vector{bar}, std::vector{bar, upright(-1.2, 1.2, 0, 1.5), upright(-1.2, -1.5, 0, -1.2)}}) {
    const KnownMap map(shape);
    const TrajectoryProblem problem = crossing(map.esdf);
    const Path straight{problem.start.position, problem.target.position};
    EXPECT_LT(optimizeAlongGuides(problem, {straight}, std::nullopt, 0, pool).front().clearance, 0.2);

    Random random(1);
    const auto guides =
        findTopologicalPaths({map.esdf, 0.3, problem.heights}, straight[0], straight[1], {}, random);
    ASSERT_FALSE(guides.paths.empty());
    const auto candidates = optimizeAlongGuides(problem, guides.paths, std::nullopt, 0, pool);
    const Candidate best = *std::min_element(candidates.begin(), candidates.end(),
                                             [](const auto& a, const auto& b) { return a.cost < b.cost; });
    EXPECT_GT(best.clearance, 0.33);
    EXPECT_LT((best.spline.start().velocity - problem.start.velocity).norm(), 1e-9);
  }
}

TEST(Pgo, EachSettingPullsItsOwnWay) {
  const KnownMap map({upright(-0.3, 0.1, 0.3, 0.6)});
  const TrajectoryProblem usual = crossing(map.esdf);
  const Path guide{usual.start.position, {0, -1.5, 0}, usual.target.position};
  const auto with = [&](auto OptimizerSettings::*setting, auto value) {
    TrajectoryProblem problem = usual;
    problem.settings.*setting = value;
    return problem;
  };
  const auto warm = [&](const TrajectoryProblem& problem) {
    return warmUp(problem, layAlong(problem, guide));
  };
  const auto solved = [&](const TrajectoryProblem& problem) { return optimize(problem, warm(problem)); };
  const auto corner = [&](const BSpline<3>& spline) { return project(trace(spline), guide[1]).away; };
  const BSpline<3> best = solved(usual);
  EXPECT_GT(warm(with(&OptimizerSettings::point_spacing, 0.2)).points.size(),
            warm(usual).points.size() * 3 / 2);
  EXPECT_GT(corner(warm(with(&OptimizerSettings::guide_weight, 0.001))), corner(warm(usual)) + 0.1);
  const auto pushedAside = [&](TrajectoryProblem problem) {
    problem.settings.comfort_weight = 0;
    problem.safe_distance = 0.9;
    return clearanceOf(usual, trace(optimize(problem, layAlong(problem, {guide.front(), guide.back()}))));
  };
  EXPECT_LT(pushedAside(with(&OptimizerSettings::collision_weight, 0.1)), pushedAside(usual) - 0.05);
  EXPECT_LT(clearanceOf(usual, trace(solved(with(&OptimizerSettings::comfort_distance, 0.0)))),
            clearanceOf(usual, trace(solved(with(&OptimizerSettings::comfort_distance, 0.6)))) - 0.05);
  EXPECT_LT(solved(with(&OptimizerSettings::feasibility_weight, 1)).duration(), best.duration() - 0.05);
  EXPECT_GT(usual.cost(solved(with(&OptimizerSettings::evaluations, 5))), usual.cost(best) + 0.02);
}

TEST(Pgo, TheIncumbentIsFavouredByTheMargin) {
  const KnownMap map({});
  const TrajectoryProblem problem = crossing(map.esdf);
  const BSpline<3> incumbent = layAlong(problem, {problem.start.position, problem.target.position});
  ThreadPool pool(1);
  const auto costWith = [&](double switch_margin) {
    return optimizeAlongGuides(problem, {}, incumbent, switch_margin, pool).at(0).cost;
  };
  EXPECT_NEAR(costWith(0) - costWith(0.5), 0.5, 1e-9);
}

TEST(TimeAllocation, AFreeLegTakesLittleMoreThanItsBound) {
  const KnownMap map({});
  TrajectoryProblem problem = crossing(map.esdf);
  problem.start = {problem.start.position};
  const BSpline<3> spline =
      optimize(problem, layAlong(problem, {problem.start.position, problem.target.position}));
  const double bound = 7 / kLimits.velocity + kLimits.velocity / kLimits.acceleration;
  EXPECT_GT(spline.duration(), bound);
  EXPECT_LT(spline.duration(), 1.2 * bound);
}

TEST(Governor, MakesAnySplineKeepTheLimitsAndLeavesAGentleOneAlone) {
  BSpline<3> spline = roughSpline();
  const State<3> start{spline.points[1], {2.5, 0, 0}};
  spline.startIn(start);
  EXPECT_TRUE(withinLimits(govern(spline, 0, start, kLimits), kLimits));

  spline.knot_span = 2;
  const Curve<3> gentle = govern(spline, 0, spline.start(), kLimits);
  for (double t = 0; t < spline.duration(); t += 0.3)
    EXPECT_LT((gentle.at(t).position - spline.position(t)).norm(), 1e-9);
}

TEST(Governor, NeitherReversesAFullJerkAtOnceNorFallsHard) {
  const Limits limits{10, 10, 50, kInfinity, kInfinity, 3};
  BSpline<3> spline = roughSpline();
  spline.knot_span = 0.08;
  const State<3> start{spline.points[1]};
  spline.startIn(start);
  Vec3 jerk(-50, 0, 0);
  const Curve<3> curve = govern(spline, 0, start, limits, jerk);
  EXPECT_TRUE(withinLimits(curve, limits));
  for (const auto& piece : curve.pieces())
    EXPECT_LT((piece.jerk - std::exchange(jerk, piece.jerk)).norm(), 65);
}

}  // namespace
}  // namespace raptor
