// Places from which to see what holds the vehicle up.
#pragma once

#include "raptor/common/random.h"
#include "raptor/plan_manage/safety/envelope.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// A place that can be reached in a straight line through seen space, and that has a better view of `unseen`.
std::optional<Vec3> findViewpoint(const Vec3& here, const Vec3& unseen, const OccupancyGrid& grid,
                                  const Verifier& verifier, const Envelope& envelope, Random& random);

/// For a vehicle that is wedged: a place a hand's breadth further from the obstacles round it.
std::optional<Vec3> findMoreRoom(const Vec3& here, const OccupancyGrid& grid, const Verifier& verifier,
                                 const Envelope& envelope);

/// The last metres that were flown. In a tight spot, they may be the only space that has been seen.
class Trail {
 public:
  void add(const Vec3& place);
  /// The furthest place on it that can be reached in a straight line.
  std::optional<Vec3> wayBack(const Vec3& here, const Verifier& verifier) const;

 private:
  Path places_;  ///< oldest first
};

}  // namespace raptor
