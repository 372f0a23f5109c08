#pragma once

#include <deque>

#include "raptor/plan_env/tracking/mover_track.h"

namespace raptor {

/// Tells movers from still things, on two grounds together: one has travelled, and it stands where the sensor
/// saw past before, or the sensor now sees past where it stood. A surface that comes out from behind another
/// seems to travel, but fails the second test; noise and drift fail the first.
class MoverEvidence {
 public:
  /// As WanderEstimator::level().
  void setWander(double level) { wander_ = level; }
  /// Call it once a frame has been judged.
  void remember(const Scan& scan);

  /// Whether that `sensor` lately saw past the place of its reading. Another's word does not count: a lidar's
  /// rays pass a table's top that a camera shows, and two mounts never quite agree.
  bool hasAppeared(const Vec3& reading, int sensor) const;
  /// Weighs a new sighting of a track that is not yet confirmed.
  void judge(MoverTrack& track, const Cluster& cluster, const Scan& scan, bool is_alone) const;

 private:
  bool seesSurelyPast(const Scan& view, const Vec3& place) const;
  bool hasMoved(const MoverTrack& track, const Cluster& cluster, const Scan& scan) const;

  std::deque<Scan> views_;  ///< oldest first, and without their points
  double wander_ = 0;
};

}  // namespace raptor
