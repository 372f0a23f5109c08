#pragma once

#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// Runs out when the vehicle has got no nearer for too long, whatever kept it.
class Deadline {
 public:
  explicit Deadline(double patience) : patience_(patience) {}

  /// `distance` is that to the next waypoint, whose number is `waypoint`.
  bool hasPassed(double now, int waypoint, double distance, const Limits& cruise);
  /// The time until the next call does not count.
  void pause() { last_time_ = kInfinity; }

 private:
  double patience_;
  int waypoint_ = 0;
  double nearest_ = kInfinity;
  double waited_ = 0;
  double last_time_ = kInfinity;
};

/// Notices that the vehicle stands, or dithers, where it should fly.
class StallDetector {
 public:
  /// How many stalls there have been near `here`, if this moment adds one; otherwise 0. `to_go` is the
  /// cost of the way to the waypoint through empty air.
  int observe(double time, const Vec3& here, double to_go, bool turning, const Envelope& envelope);
  /// The vehicle has a reason not to fly on, so the time until the next observation does not count.
  void pause() { last_time_ = kInfinity; }

 private:
  /// The time that the vehicle has spent near one place.
  struct Stay {
    Vec3 place = Vec3::Constant(kInfinity);
    double duration = 0;

    void add(const Vec3& here, double radius, double elapsed) {
      duration += elapsed;
      if (!((here - place).norm() < radius)) *this = {here, 0};
    }
  };

  double last_time_ = kInfinity;
  double least_to_go_ = kInfinity;
  Stay standing_;
  Stay dithering_;
  Vec3 stall_place_ = Vec3::Constant(kInfinity);
  int stalls_ = 0;  ///< near that place
};

/// Notices that the vehicle goes round and round its waypoint. The map of a building drifts meanwhile, so the
/// search would always find another seam to look at.
class CirclingDetector {
 public:
  /// Whether it has gone right round, and nearly as far again in either direction, and got no nearer. `way`
  /// leads to the waypoint.
  bool observe(const Vec3& way);

 private:
  double distance_ = kInfinity;  ///< at which the count began
  double angle_ = 0;             ///< unwrapped, as are the next two
  double least_angle_ = 0;
  double most_angle_ = 0;
  double swept_ = 0;  ///< rad, in both directions
};

}  // namespace raptor
