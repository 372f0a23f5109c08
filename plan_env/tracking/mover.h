#pragma once

#include <optional>

#include "raptor/common/geometry.h"
#include "raptor/plan_env/tracking/mover_tuning.h"

namespace raptor {

/// Something that has been seen to move, as an upright cylinder.
struct Mover {
  double stamp = 0;              ///< when it was last seen; the rest is of that moment
  Vec3 position = Vec3::Zero();  ///< of its axis, at its lowest point
  Vec3 velocity = Vec3::Zero();  ///< level, unless it is airborne
  double radius = 0;
  double height = 0;
  double position_error = 0;
  double velocity_error = 0;
  bool is_airborne = false;              ///< the sensor has seen through under it
  std::optional<double> standing_since;  ///< while it stands, the map holds it too

  /// If it keeps its velocity.
  Vec3 at(double time) const { return position + velocity * (time - stamp); }

  /// From where it is expected at `time` to `point`, seen from above.
  Vec3 offsetOf(const Vec3& point, double time) const {
    const Vec3 offset = point - at(time);
    return {offset.x(), offset.y(), 0};
  }

  /// How far `point` is over or under the heights that it takes up. One on the ground may have legs that were
  /// not seen, and has its headroom.
  double verticalGap(const Vec3& point, double time, double headroom = kMoverTuning.headroom) const {
    const double rise = point.z() - at(time).z();
    if (is_airborne) return std::max({rise - height, -rise, 0.0});
    return std::max({rise - height - headroom, -rise - kMoverTuning.headroom, 0.0});
  }

  /// From `point` to its surface; below 0 inside.
  double gapTo(const Vec3& point, double time, double headroom = kMoverTuning.headroom) const {
    const double level = offsetOf(point, time).norm() - radius;
    const double vertical = verticalGap(point, time, headroom);
    return vertical == 0 ? level : std::sqrt(square(std::max(level, 0.0)) + square(vertical));
  }

  /// Where a view of its place would be surest to show it.
  Vec3 middleAt(double time) const { return at(time) + std::min(height / 2, 1.0) * Vec3::UnitZ(); }
};

}  // namespace raptor
