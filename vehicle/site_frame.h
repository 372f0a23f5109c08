#pragma once

#include <optional>

#include "raptor/common/geometry.h"

namespace raptor {

/// Where the site lies in the steady frame. A localiser's corrections are noisy, and each move of the goal
/// costs a new search, so they are smoothed, and taken up only once they add up to some centimetres.
class SiteFrame {
 public:
  /// Any tilt is left out, in such a way that the `vehicle` keeps its place on the site.
  void report(const Pose& to_steady, const Vec3& vehicle);

  /// Returns how the site has moved, if it has. An estimate's `wander`, in m/s, shows in the corrections as
  /// more noise.
  std::optional<Pose> advance(double now, const Vec3& vehicle, double wander = 0);

  /// Nothing until the first report.
  const std::optional<Pose>& toSteady() const { return to_steady_; }

 private:
  Pose reported_;
  Pose smoothed_;
  std::optional<Pose> to_steady_;
  double now_ = kInfinity;
  double moved_at_ = -kInfinity;
};

/// Whether it is a true pose, whose z is up but for a localiser's errors.
bool isUpright(const Pose& pose);

/// `pose` without its tilt, taking `pivot` to where `pose` does.
Pose levelled(const Pose& pose, const Vec3& pivot);

}  // namespace raptor
