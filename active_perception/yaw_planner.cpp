#include "raptor/active_perception/yaw_planner.h"

#include "raptor/active_perception/yaw_graph.h"
#include "raptor/active_perception/yaw_spline.h"

namespace raptor {
namespace {

constexpr int kLayers = 6;
constexpr double kLayerInterval = 0.25;  // s
constexpr int kChoicesEachSide = 5;
constexpr double kChoiceStep = 0.2;  // rad
constexpr double kLookAhead = 1.5;   // m
constexpr double kNoBearing = 0.15;  // m; anything nearer has no direction worth turning to

State<3> stateAt(const YawProblem& problem, int layer) {
  return problem.position.at(problem.time + (layer + 1) * kLayerInterval);
}

double yawToFace(const YawProblem& problem, const Vec3& direction, double before) {
  return direction.head<2>().norm() < kNoBearing ? before : problem.view.yawToFace(direction, before);
}

/// Counting the turn under way keeps a vehicle whose goal is straight behind from changing its mind.
double yawSoon(const YawProblem& problem) {
  return problem.start.position[0] + 0.3 * problem.start.velocity[0];
}

/// Zero at the plan's end and beyond it, where a brake may run on: there is no call to look back.
Vec3 aheadOnPlan(const YawProblem& problem, const Vec3& position) {
  const double along = project(problem.plan, position).along;
  if (along > length(problem.plan) - kNoBearing) return Vec3::Zero();
  return pointAlong(problem.plan, along + kLookAhead) - position;
}

/// From `position` to the frontier; zero if there is none, or the plan has passed it.
Vec3 toFrontier(const YawProblem& problem, const Vec3& position) {
  constexpr double kPassed = 0.5;  // m; the body is held up by what is beside it, too
  const auto along = [&](const Vec3& place) { return project(problem.plan, place).along; };
  if (!problem.frontier || along(position) > along(*problem.frontier) + kPassed) return Vec3::Zero();
  return *problem.frontier - position;
}

/// A gaze target is worth all of its worth well inside the view, and something beyond that, to draw the yaw
/// there.
void addGazeTargets(const YawProblem& problem, int index, YawLayer& layer) {
  constexpr double kInside = 0.25;  // rad
  constexpr double kDrawn = 0.2;    // rad
  const double ahead = (index + 1) * kLayerInterval;
  const Vec3 position = stateAt(problem, index).position;
  for (const GazeTarget& target : problem.gaze_targets) {
    if (ahead > target.until) continue;
    const double facing = problem.view.yawToFace(target.place + target.velocity * ahead - position, 0);
    for (size_t i = 0; i < layer.yaws.size(); ++i) {
      const double outside = std::abs(wrapAngle(layer.yaws[i] - facing)) - problem.view.half_width + kInside;
      layer.gains[i] += target.worth / (1 + square(std::max(outside, 0.0) / kDrawn));
    }
  }
}

/// What each yaw is worth. To the paper's gain, scaled to at most 1, this adds a mild wish to look where the
/// vehicle is going, and a strong one to have the frontier in view, which the refinement counts on.
YawLayer weigh(const YawProblem& problem, const InformationGain& gain, int index, double ahead) {
  constexpr double kLittleGain = 0.2;
  constexpr double kAheadWeight = 0.5;
  constexpr double kFrontierWeight = 6;
  const Vec3 position = stateAt(problem, index).position;
  YawLayer layer;
  for (int k = -kChoicesEachSide; k <= kChoicesEachSide; ++k) layer.yaws.push_back(ahead + k * kChoiceStep);
  layer.gains = gain.gains(position, layer.yaws);
  const double scale = 1 / (*std::max_element(layer.gains.begin(), layer.gains.end()) + kLittleGain);

  const Vec3 to_frontier = toFrontier(problem, position);
  const bool watch = to_frontier.head<2>().norm() > (index < kLayers / 2 ? kNoBearing : kLookAhead) ||
                     (problem.frontier && stateAt(problem, 0).velocity.norm() < 0.3);
  // Among movers, a frontier that is still far off can wait.
  const double urgency = problem.gaze_targets.empty() ? 1 : to_frontier.norm() < 3.5 ? 0.3 : 0.04;
  const double frontier_yaw = yawToFace(problem, to_frontier, ahead);
  for (size_t i = 0; i < layer.yaws.size(); ++i) {
    const double astray = std::abs(layer.yaws[i] - frontier_yaw) - problem.view.half_width / 2;
    layer.gains[i] = scale * layer.gains[i] - kAheadWeight * square(layer.yaws[i] - ahead) -
                     (watch && astray > 0 ? urgency * kFrontierWeight * square(astray) : 0);
  }
  addGazeTargets(problem, index, layer);
  return layer;
}

}  // namespace

Curve<1> planActiveYaw(const YawProblem& problem, const OccupancyGrid& grid, const Esdf& esdf,
                       const YawSettings& settings, ThreadPool& pool) {
  std::vector<double> ahead;
  for (int i = 0; i < kLayers; ++i) {
    const double before = i == 0 ? yawSoon(problem) : ahead.back();
    ahead.push_back(yawToFace(problem, aheadOnPlan(problem, stateAt(problem, i).position), before));
  }
  const InformationGain gain(grid, esdf, problem.plan, problem.view, settings);
  std::vector<YawLayer> layers(kLayers);
  pool.forEach(kLayers, [&](size_t i) { layers[i] = weigh(problem, gain, static_cast<int>(i), ahead[i]); });
  const std::vector<double> yaws = searchYaws(yawSoon(problem), layers, settings.smoothness_weight);
  return fitYaw(problem.time, problem.start, yaws, kLayerInterval, problem.limits);
}

Curve<1> planYawAlongVelocity(const YawProblem& problem) {
  constexpr double kSlow = 0.3;  // m/s
  std::vector<double> yaws;
  for (int i = 0; i < kLayers; ++i) {
    const State<3> state = stateAt(problem, i);
    const Vec3 ahead =
        problem.frontier ? *problem.frontier - state.position : aheadOnPlan(problem, state.position);
    const Vec3 direction = state.velocity.head<2>().norm() > kSlow ? state.velocity : ahead;
    yaws.push_back(yawToFace(problem, direction, i == 0 ? yawSoon(problem) : yaws.back()));
  }
  return fitYaw(problem.time, problem.start, yaws, kLayerInterval, problem.limits);
}

Curve<1> planTurn(double time, const State<1>& start, double yaw, const Limits& limits) {
  return fitYaw(time, start, std::vector<double>(kLayers, yaw), kLayerInterval, limits);
}

}  // namespace raptor
