#pragma once

#include "raptor/path_searching/free_space.h"
#include "raptor/plan_env/map/rig.h"

namespace raptor {

/// How the rig's view bounds climbs and descents: all of the body's way must show before it is flown.
class VisibleSlopes {
 public:
  /// A place on the way, and the level direction in which it is left.
  struct Viewpoint {
    Vec3 position;
    Vec3 forward;
  };

  VisibleSlopes() = default;
  /// `radius` is that of the ball that must be seen. Braking at `deceleration` pitches the view up.
  VisibleSlopes(const Rig& rig, double radius, double deceleration);

  /// Rise over run of the view's upper or lower edge.
  double edge(bool upwards) const { return sideOf(upwards).edge; }
  /// Whether a sensor looks straight up, or straight down.
  bool isVertical(bool upwards) const { return sideOf(upwards).cone > 0; }
  /// A view that points so far down that it cannot show a level way shows a place `rise` higher only as the
  /// vehicle brakes, at least this far before it. 0 for any other view.
  double brakeBefore(double rise) const;
  double range() const { return range_; }

  /// The length of the shortest flight along `way` through empty air, with the ramp that its rise needs.
  double lengthOf(const Vec3& way) const;

  /// By how many metres the end of a straight `way` lies above, or below, what can be seen along it. From
  /// rest, the view has to clear the body first; `under_way`, it has done so.
  double excess(const Vec3& way, bool under_way) const;

  /// The heights over `place` at which the body shows from the `viewpoints`.
  HeightBand heightsSeen(const Vec3& place, const std::vector<Viewpoint>& viewpoints) const;

 private:
  struct Side {
    double edge = 0;
    double body = 0;    ///< m of height that the body takes up at that edge
    double steady = 0;  ///< the steepest slope that can be kept up
    double cone = 0;    ///< run over rise of the ways that a vertical sensor shows well
  };
  const Side& sideOf(bool upwards) const { return upwards ? up_ : down_; }

  Side up_;
  Side down_;
  double range_ = 0;
  bool all_round_ = false;
  bool by_braking_ = false;
};

}  // namespace raptor
