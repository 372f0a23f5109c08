#pragma once

#include "raptor/common/random.h"
#include "raptor/plan_manage/envelope.h"
#include "raptor/plan_manage/verifier.h"

namespace raptor {

/// Notices that the vehicle is getting nowhere, and says what to try.
class ProgressMonitor {
 public:
  enum class Remedy { kNone, kStepAside, kTryElsewhere, kLookAround, kGiveUp };

  explicit ProgressMonitor(double patience) : patience_(patience) {}

  /// `elapsed` is the time spent trying since the last call, and `distance` that to the next waypoint.
  Remedy observe(double elapsed, const Vec3& here, bool turning, double distance, const Envelope& envelope);

  /// For a new waypoint.
  void reset() { *this = ProgressMonitor(patience_); }

 private:
  double patience_;
  double nearest_ = kInfinity;
  double since_nearest_ = 0;
  Vec3 anchor_ = Vec3::Constant(kInfinity);  ///< where the vehicle last made a move worth the name
  double standing_ = 0;                      ///< s since then, counting a turn as a fraction
  Vec3 haunt_ = Vec3::Constant(kInfinity);   ///< the same for a longer move, which dithering does not make
  double lingering_ = 0;
  Vec3 stall_place_ = Vec3::Constant(kInfinity);
  int stalls_ = 0;  ///< near that place
};

/// A place that can be reached in a straight line through seen space, and that has a better view of `unseen`.
std::optional<Vec3> findViewpoint(const Vec3& here, const Vec3& unseen, const OccupancyGrid& grid,
                                  const Verifier& verifier, const Envelope& envelope, Random& random);

/// For a goal too steeply above or below to fly at, a place from which it is not; nothing if it is not now.
std::optional<Vec3> findStandOff(const Vec3& here, double yaw, const Vec3& goal, const OccupancyGrid& grid,
                                 const Verifier& verifier, const Envelope& envelope);

}  // namespace raptor
