#include "raptor/active_perception/yaw_planner.h"

#include "raptor/active_perception/yaw_graph.h"
#include "raptor/active_perception/yaw_spline.h"

namespace raptor {
namespace {

struct YawTuning {
  // The graph of headings.
  int layers = 6;                ///< moments at which a heading is chosen
  double layer_interval = 0.25;  ///< s
  int choices_each_side = 5;     ///< of the way ahead
  double choice_step = 0.2;      ///< rad

  // What to face.
  double look_ahead = 1.5;   ///< m along the plan
  double no_bearing = 0.15;  ///< m; anything nearer has no direction worth turning to
  double slow = 0.3;         ///< m/s, below which the velocity has none
  double passed = 0.5;       ///< m beyond the frontier; the body is held up by what is beside it, too
  double inside = 0.25;      ///< rad within the edge of the view, at which a target is well seen
  double drawn = 0.2;        ///< rad, over which its worth fades

  // Weights.
  double little_gain = 0.2;    ///< below which the gain of information counts for less
  double ahead_weight = 0.5;   ///< of facing the way
  double frontier_weight = 6;  ///< of having the frontier in view
};
constexpr YawTuning kYawTuning;

State<3> stateAt(const YawProblem& problem, int layer) {
  return problem.position.at(problem.time + (layer + 1) * kYawTuning.layer_interval);
}

double yawToFace(const YawProblem& problem, const Vec3& direction, double before) {
  return direction.head<2>().norm() < kYawTuning.no_bearing ? before
                                                            : problem.view.yawToFace(direction, before);
}

/// Counting the turn under way keeps a vehicle whose goal is straight behind from changing its mind.
double yawSoon(const YawProblem& problem) {
  return problem.start.position[0] + 0.3 * problem.start.velocity[0];
}

/// Zero at the plan's end and beyond it, where a brake may run on: there is no call to look back.
Vec3 aheadOnPlan(const YawProblem& problem, const Vec3& position) {
  const double along = project(problem.plan, position).along;
  if (along > length(problem.plan) - kYawTuning.no_bearing) return Vec3::Zero();
  return pointAlong(problem.plan, along + kYawTuning.look_ahead) - position;
}

/// From `position` to the frontier; zero if there is none, or the plan has passed it.
Vec3 toFrontier(const YawProblem& problem, const Vec3& position) {
  const auto along = [&](const Vec3& place) { return project(problem.plan, place).along; };
  if (!problem.frontier || along(position) > along(*problem.frontier) + kYawTuning.passed)
    return Vec3::Zero();
  return *problem.frontier - position;
}

/// A gaze target is worth all of its worth well inside the view, and something beyond that, to draw the yaw
/// there.
void addGazeTargets(const YawProblem& problem, int index, YawLayer& layer) {
  const double ahead = (index + 1) * kYawTuning.layer_interval;
  const Vec3 position = stateAt(problem, index).position;
  for (const GazeTarget& target : problem.gaze_targets) {
    if (ahead > target.until) continue;
    const double facing = problem.view.yawToFace(target.place + target.velocity * ahead - position, 0);
    for (size_t i = 0; i < layer.yaws.size(); ++i) {
      const double outside =
          std::abs(wrapAngle(layer.yaws[i] - facing)) - problem.view.half_width + kYawTuning.inside;
      layer.gains[i] += target.worth / (1 + square(std::max(outside, 0.0) / kYawTuning.drawn));
    }
  }
}

/// What each yaw is worth. To the paper's gain, scaled to at most 1, this adds a mild wish to look where the
/// vehicle is going, and a strong one to have the frontier in view, which the refinement counts on.
YawLayer weigh(const YawProblem& problem, const InformationGain& gain, int index, double ahead) {
  const Vec3 position = stateAt(problem, index).position;
  YawLayer layer;
  for (int k = -kYawTuning.choices_each_side; k <= kYawTuning.choices_each_side; ++k)
    layer.yaws.push_back(ahead + k * kYawTuning.choice_step);
  layer.gains = gain.gains(position, layer.yaws);
  const double scale =
      1 / (*std::max_element(layer.gains.begin(), layer.gains.end()) + kYawTuning.little_gain);

  const Vec3 to_frontier = toFrontier(problem, position);
  const bool watch = to_frontier.head<2>().norm() >
                         (index < kYawTuning.layers / 2 ? kYawTuning.no_bearing : kYawTuning.look_ahead) ||
                     (problem.frontier && stateAt(problem, 0).velocity.norm() < 0.3);
  // Among movers, a frontier that is still far off can wait.
  const double urgency = problem.gaze_targets.empty() ? 1 : to_frontier.norm() < 3.5 ? 0.3 : 0.04;
  const double frontier_yaw = yawToFace(problem, to_frontier, ahead);
  for (size_t i = 0; i < layer.yaws.size(); ++i) {
    const double astray = std::abs(layer.yaws[i] - frontier_yaw) - problem.view.half_width / 2;
    layer.gains[i] = scale * layer.gains[i] - kYawTuning.ahead_weight * square(layer.yaws[i] - ahead) -
                     (watch && astray > 0 ? urgency * kYawTuning.frontier_weight * square(astray) : 0);
  }
  addGazeTargets(problem, index, layer);
  return layer;
}

}  // namespace

Curve<1> planActiveYaw(const YawProblem& problem, const OccupancyGrid& grid, const Esdf& esdf,
                       const YawSettings& settings, ThreadPool& pool) {
  std::vector<double> ahead;
  for (int i = 0; i < kYawTuning.layers; ++i) {
    const double before = i == 0 ? yawSoon(problem) : ahead.back();
    ahead.push_back(yawToFace(problem, aheadOnPlan(problem, stateAt(problem, i).position), before));
  }
  const InformationGain gain(grid, esdf, problem.plan, problem.view, settings);
  std::vector<YawLayer> layers(kYawTuning.layers);
  pool.forEach(kYawTuning.layers,
               [&](size_t i) { layers[i] = weigh(problem, gain, static_cast<int>(i), ahead[i]); });
  const std::vector<double> yaws = searchYaws(yawSoon(problem), layers, settings.smoothness_weight);
  return fitYaw(problem.time, problem.start, yaws, kYawTuning.layer_interval, problem.limits);
}

Curve<1> planYawAlongVelocity(const YawProblem& problem) {
  std::vector<double> yaws;
  for (int i = 0; i < kYawTuning.layers; ++i) {
    const State<3> state = stateAt(problem, i);
    const Vec3 ahead =
        problem.frontier ? *problem.frontier - state.position : aheadOnPlan(problem, state.position);
    const Vec3 direction = state.velocity.head<2>().norm() > kYawTuning.slow ? state.velocity : ahead;
    yaws.push_back(yawToFace(problem, direction, i == 0 ? yawSoon(problem) : yaws.back()));
  }
  return fitYaw(problem.time, problem.start, yaws, kYawTuning.layer_interval, problem.limits);
}

Curve<1> planYawTowards(const YawProblem& problem, const Vec3& point) {
  std::vector<double> yaws;
  for (int i = 0; i < kYawTuning.layers; ++i)
    yaws.push_back(
        yawToFace(problem, point - stateAt(problem, i).position, i == 0 ? yawSoon(problem) : yaws.back()));
  return fitYaw(problem.time, problem.start, yaws, kYawTuning.layer_interval, problem.limits);
}

Curve<1> planTurn(double time, const State<1>& start, double yaw, const Limits& limits) {
  return fitYaw(time, start, std::vector<double>(kYawTuning.layers, yaw), kYawTuning.layer_interval, limits);
}

}  // namespace raptor
