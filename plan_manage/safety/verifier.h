#pragma once

#include <optional>

#include "raptor/plan_manage/safety/commitment.h"
#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// Decides what may be flown. It reads only the grid, and shares no code with the
/// optimiser: no ESDF, no gradient, no weight.
class Verifier {
 public:
  /// A vehicle at `start` that is outside the heights or the fence, or nearer than its radius to some voxels,
  /// may ease away from those but not get any nearer to them. Every other voxel is kept at the full radius.
  Verifier(const OccupancyGrid& grid, const Envelope& envelope, const Vec3& start);

  /// The same, with the margin of a vehicle that has slowed and tracks well again.
  Verifier withCalmMargin() const;

  struct Violation {
    double time;  ///< the last moment that was found safe
    Vec3 place;   ///< the voxel that is not known to be free, or the point that is out of bounds
  };

  /// Where the curve, from time `from` on, first takes the body out of the space seen to be free: as it is
  /// commanded, or as the vehicle will really fly it. Or where it is first too fast for a zone.
  std::optional<Violation> firstViolation(const Curve<3>& curve, double from) const;

  /// When the curve, from time `from` on, first flies towards a mover that could by then be touching it.
  std::optional<double> firstMeeting(const Curve<3>& curve, double from) const;

  /// Whether all of the curve keeps the promise: in free space, clear of movers, within the limits, and
  /// ending at rest.
  bool accepts(const Curve<3>& curve) const;
  /// The curve as something that may be flown, if it is accepted.
  std::optional<Commitment> verify(const Curve<3>& curve, double brake_time = kInfinity) const;

  /// Whether the body fits at `point`, in space seen to be free.
  bool hasRoomAt(const Vec3& point) const { return !violationAt(point); }

  /// The same for all of a straight line.
  bool isSeenFree(const Vec3& from, const Vec3& to) const;

  /// Whether known obstacles leave some room to spare at `place`, or no less than at the start. A vehicle
  /// that stops with none is wedged as soon as a closer look, or its estimate, moves them a little.
  /// A long way there leaves more ahead, as it may be flown blind while the estimate drifts.
  bool isFitToRestAt(const Vec3& place) const;

  /// What the curve comes to among known obstacles and at the fence, unknown space aside.
  enum class Contact { kNone, kMargin, kBody };
  Contact contact(const Curve<3>& curve) const;

  /// How deep, in metres, the body at a point is in each kind of space that it may not enter.
  struct Intrusion {
    double surfaces = 0;
    double new_hits = 0;
    double unknown = 0;
    double bounds = 0;  ///< the fence and the heights
  };
  Intrusion intrusionAt(const Vec3& point) const;

  /// Which kinds of space along the curve count as free without a reading.
  struct Assumptions {
    bool open_air = false;
    bool vouched_space = false;
  };
  Assumptions assumptionsOf(const Curve<3>& curve) const;

  const Limits& limits() const { return envelope_.limits; }

 private:
  /// Calls `visit(value, voxel, distance)` for the voxels that are not free within the radius of `point`.
  /// False if some of that space is outside the grid.
  template <class Visit>
  bool forEachNear(const Vec3& point, const Visit& visit) const;
  bool isExcused(LogOdds value, const Voxel& voxel, double away) const;
  double distance(const Vec3& point, const Voxel& voxel) const;
  double distanceToObstacles(const Vec3& point) const;
  std::optional<Vec3> violationAt(const Vec3& point) const;
  std::optional<Violation> violationOfSpace(const Curve<3>& curve, double from) const;
  std::optional<Violation> violationOfSpeed(const Curve<3>& curve, double from, double until) const;
  std::optional<Violation> violationAsCommanded(const Curve<3>& curve, double from) const;
  std::optional<Violation> violationAsFlown(const Curve<3>& curve, double from, double until) const;

  double nextTime(const Curve<3>& curve, double time) const;

  const OccupancyGrid& grid_;
  Envelope envelope_;
  double radius_;
  HeightBand heights_;
  double fence_depth_;  ///< the least that is allowed
  Vec3 start_;
};

}  // namespace raptor
