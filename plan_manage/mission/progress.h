#pragma once

#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// Runs out when the vehicle has got no nearer for too long, whatever kept it.
class Deadline {
 public:
  explicit Deadline(double patience) : patience_(patience) {}

  /// `distance` is that to the next waypoint, whose number is `waypoint`.
  bool hasPassed(double now, int waypoint, double distance, const Limits& cruise);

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
  /// How many stalls there have been near `here`, if this moment adds one; otherwise 0.
  int observe(double time, const Vec3& here, bool turning, const Envelope& envelope);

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
  Stay standing_;
  Stay dithering_;
  Vec3 stall_place_ = Vec3::Constant(kInfinity);
  int stalls_ = 0;  ///< near that place
};

}  // namespace raptor
