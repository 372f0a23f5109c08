#include "raptor/plan_env/lidar/sweep.h"

#include <algorithm>

namespace raptor {
namespace {

std::pair<double, double> spanOf(const CloudFrame& cloud) {
  if (cloud.times.empty()) return {0, 0};
  const auto [first, last] = std::minmax_element(cloud.times.begin(), cloud.times.end());
  return {*first, *last};
}

}  // namespace

std::optional<std::vector<Pose>> posesDuring(const CloudFrame& cloud, const PoseHistory& history) {
  constexpr double kStep = 0.0015;  // s, half of which moves a point by 1 cm at 10 m/s, or at 2 rad/s and 7 m
  const auto [first, last] = spanOf(cloud);
  const int steps =
      2 * static_cast<int>(std::ceil((last - first) / (2 * kStep)));  // so that one is the middle
  std::vector<Pose> bodies(steps + 1);
  for (int i = steps; i >= 0; --i) {
    const std::optional<Pose> body =
        history.at(cloud.stamp + first + (last - first) * i / std::max(steps, 1));
    if (!body) return std::nullopt;
    bodies[i] = *body;
  }
  return bodies;
}

Sweep placeSweep(const CloudFrame& cloud, const std::vector<Pose>& bodies, double min_range,
                 double body_radius) {
  const auto [first, last] = spanOf(cloud);
  Sweep sweep{cloud.stamp + (first + last) / 2, bodies[bodies.size() / 2] * cloud.mount, {}, {}};
  std::vector<Pose> sensors;
  sensors.reserve(bodies.size());
  for (const Pose& body : bodies) sensors.push_back(body * cloud.mount);
  sweep.ends = {sensors.front().rotation, sensors.back().rotation};
  const double steps_a_second = last > first ? static_cast<double>(bodies.size() - 1) / (last - first) : 0;

  sweep.points.reserve(cloud.points.size());
  sweep.origins.reserve(cloud.points.size());
  for (size_t i = 0; i < cloud.points.size(); ++i) {
    if (cloud.points[i].isZero()) continue;  // as a Livox marks a ray with no return
    const auto step = steps_a_second > 0 ? std::lround((cloud.times[i] - first) * steps_a_second) : 0;
    const Pose& sensor = sensors[step];
    const Vec3 given = cloud.points[i].cast<double>();
    const Vec3 point = cloud.in_world ? given : sensor * given;
    const double range = (point - sensor.position).norm();
    if (!(range > std::max(min_range, 0.01) && range < kFarthestPlace) ||
        (point - bodies[step].position).norm() < body_radius)
      continue;
    sweep.points.emplace_back((point - sweep.sensor.position).cast<float>());
    sweep.origins.emplace_back((sensor.position - sweep.sensor.position).cast<float>());
  }
  return sweep;
}

}  // namespace raptor
