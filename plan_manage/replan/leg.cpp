#include "raptor/plan_manage/replan/leg.h"

#include "raptor/bspline_opt/dynamic_costs.h"

namespace raptor {
namespace {

struct LegTuning {
  double small_detour = 1;  ///< m that a route may add to the straight line, and leave the plan's end free
  double small_level_detour = 2.5;  ///< m, the same for a level route
  double level = 0.6;               ///< m of height, within which a route is level
  double astray = 0.4;              ///< m of height by which a short cut may leave the route
  double rounding = 1;              ///< m by which a corner is rounded
  double step = 0.25;               ///< m by which a leg is shortened until it serves
};
constexpr LegTuning kLegTuning;

bool isLevel(const Path& route) {
  return std::all_of(route.begin(), route.end(), [&](const Vec3& point) {
    return std::abs(point.z() - route.front().z()) < kLegTuning.level;
  });
}

/// Whether the straight way to the end of `part` serves as well as `part` itself, as far as heights go.
bool canBeCut(const Path& part, const VisibleSlopes& slopes) {
  const Vec3 way = part.back() - part.front();
  const double total = length(part);
  if (way.norm() < 0.93 * total && slopes.excess(way, true) > 0) return false;
  double along = 0;
  for (size_t i = 1; i + 1 < part.size(); ++i) {
    along += (part[i] - part[i - 1]).norm();
    if (std::abs(part[i].z() - part.front().z() - way.z() * along / total) > kLegTuning.astray) return false;
  }
  return true;
}

/// The most from which the corners of `rest`, and its end at `last_speed`, can be taken.
double entrySpeed(const Vec3& before, const Path& rest, double last_speed, const Limits& limits) {
  const auto reaching = [&](double speed, double distance) {
    return std::sqrt(square(speed) + 1.6 * limits.acceleration * distance);
  };
  double speed = std::min(FeasibilityCost::kSpeedShare * limits.velocity, reaching(last_speed, length(rest)));
  double along = 0;
  for (size_t i = 0; i + 1 < rest.size(); along += (rest[i + 1] - rest[i]).norm(), ++i) {
    const Vec3 onward = rest[i] + 1e3 * (rest[i + 1] - rest[i]);
    const double corner =
        corneringSpeed(i == 0 ? before : rest[i - 1], rest[i], onward, kLegTuning.rounding, limits);
    speed = std::min(speed, reaching(corner, along));
  }
  return std::max(speed, 0.05);
}

}  // namespace

VisibleSlopes visibleSlopesOf(const Envelope& envelope) {
  return {envelope.rig, envelope.clearance.radius() + envelope.resolution, envelope.cruise.acceleration};
}

double corneringSpeed(const Vec3& from, const Vec3& corner, const Vec3& to, double radius,
                      const Limits& limits) {
  const Vec3 in = (corner - from).normalized();
  const Vec3 out = (to - corner).normalized();
  const double cornering = std::sqrt(4 * limits.acceleration * radius) / ((out - in).norm() + 1e-6);
  const double stopping = std::sqrt(limits.acceleration * (to - corner).norm());
  return std::max(std::min({limits.velocity, cornering * (1 + in.dot(out)) / 2, stopping}),
                  limits.velocity / 10);
}

Leg legOf(const Path& route, const Vec3& passing, double to_stop, double horizon, const Envelope& envelope) {
  const double total = length(route);
  const Vec3 way = route.back() - route.front();
  const bool is_level = isLevel(route);
  // The roadmap finds small detours by itself, and sees more exactly than the long-term memory does.
  const bool guided =
      total > way.norm() + (is_level ? kLegTuning.small_level_detour : kLegTuning.small_detour);

  double end = std::min({horizon, total, to_stop});
  bool stops = end == to_stop;
  const VisibleSlopes slopes = visibleSlopesOf(envelope);
  for (; end > 4 * kLegTuning.step && !canBeCut(slice(route, 0, end), slopes); end -= kLegTuning.step)
    stops = false;
  if (end == total) return {route, {route.back(), passing}, guided};

  Path path = slice(route, 0, end);
  const Path rest = slice(route, end, total);
  if (stops) return {path, {path.back()}, guided, slice(rest, 0, horizon / 2)};
  if (guided) {
    const Vec3 forward = (pointAlong(rest, 1) - rest.front()).normalized();
    const double speed = entrySpeed(path[path.size() - 2], rest, passing.norm(), envelope.cruise);
    return {path, {path.back(), speed * forward, std::max((rest[1] - rest[0]).norm() / 4, 0.02)}, true};
  }
  if (is_level && end == horizon && way.norm() > end + kLegTuning.step)
    path.back() = route.front() + end * way.normalized();
  const Vec3 forward = (route.back() - path.back()).normalized();
  const double speed =
      entrySpeed(path.back() - forward, {path.back(), route.back()}, passing.norm(), envelope.cruise);
  return {path, {path.back(), speed * forward, std::max(total - end, 0.02)}, false};
}

}  // namespace raptor
