#pragma once

#include <optional>

#include "raptor/path_searching/free_space.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Decides what may be flown. It reads only the grid's voxels, as solid cubes, and shares no code with the
/// optimiser: no ESDF, no gradient, no weight.
class Verifier {
 public:
  /// `radius` is the room that the body needs, with its tracking margin. A vehicle at `start` that has less
  /// than that, or is outside `heights`, may ease away but not get any worse.
  Verifier(const OccupancyGrid& grid, double radius, const HeightBand& heights, const Limits& limits,
           const Vec3& start);

  struct Violation {
    double time;  ///< the last moment that was found safe
    Vec3 place;   ///< the voxel that is not known to be free, or the point that is out of bounds
  };

  /// Where the curve, from time `from` on, first takes the body out of the space seen to be free.
  std::optional<Violation> firstViolation(const Curve<3>& curve, double from) const;

  /// Whether all of the curve keeps the promise: in free space, within the limits, and ending at rest.
  bool accepts(const Curve<3>& curve) const;

  /// Whether the body fits at `point`, in space seen to be free.
  bool hasRoomAt(const Vec3& point) const { return !violationAt(point); }

  /// The least distance along the curve to an obstacle, unknown space aside, up to the radius.
  double clearance(const Curve<3>& curve) const;

  /// Ranks curves that all fail; the greater, the better. A hit that is new may be a ghost or a twig, so it
  /// is better to pass through that than into an established surface or into space that was never seen.
  double merit(const Curve<3>& curve) const;

 private:
  struct Nearest {
    double distance;
    Vec3 place;
  };

  /// The nearest voxel within `reach` that is not free, and whose value `counts`.
  template <class Counts>
  Nearest nearest(const Vec3& point, double reach, const Counts& counts) const;
  template <class Counts>
  double leastDistance(const Curve<3>& curve, const Counts& counts) const;
  std::optional<Vec3> violationAt(const Vec3& point) const;
  double nextTime(const Curve<3>& curve, double time) const;

  const OccupancyGrid& grid_;
  double radius_;
  HeightBand heights_;
  Limits limits_;
  Vec3 start_;
  double start_room_;
};

}  // namespace raptor
