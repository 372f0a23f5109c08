#include "raptor/active_perception/visibility.h"

namespace raptor {

std::optional<TimedPoint> frontierPoint(const BSpline<3>& spline, const OccupancyGrid& grid) {
  constexpr int kStepsPerSpan = 6;
  for (int i = 1; i <= kStepsPerSpan * spline.spans(); ++i) {
    const double time = i * spline.knot_span / kStepsPerSpan;
    const Vec3 position = spline.position(time);
    if (!odds::isFree(grid.at(position))) return TimedPoint{time, position};
  }
  return std::nullopt;
}

double visibilityLevel(const Esdf& esdf, const Vec3& from, const Vec3& to) {
  const double total = (to - from).norm();
  double level = esdf.distance(to);
  for (double along = 0; along < total;) {
    const double distance = esdf.distance(from + (to - from) * (along / total));
    level = std::min(level, distance);
    along += std::max(distance - level, esdf.resolution() / 2);  // it cannot drop below `level` any sooner
  }
  return level;
}

std::optional<TimedPoint> criticalView(const BSpline<3>& spline, const Esdf& esdf, const TimedPoint& frontier,
                                       double min_level, double range) {
  // A frontier point beside an obstacle could never reach the full level. And visibility may come and go
  // along the trajectory, so the search runs back from the frontier.
  const double level = std::min(min_level, 0.9 * esdf.distance(frontier.position));
  const double step = spline.knot_span / 2;
  TimedPoint view = frontier;
  for (double time = frontier.time - step; time > -step; time -= step) {
    const Vec3 position = spline.position(time);
    if ((position - frontier.position).norm() > range) break;  // no bend would show it sooner
    if (visibilityLevel(esdf, position, frontier.position) < level) return view;
    view = {std::max(time, 0.0), position};
  }
  return std::nullopt;
}

}  // namespace raptor
