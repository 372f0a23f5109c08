#pragma once

#include "raptor/tools/flight/lock_step.h"

namespace raptor {

/// How far away each solid was when it first showed in the planner's map.
class Sightings {
 public:
  explicit Sightings(const World& world) : world_(world), solids_(world.solids.size()) {}

  void observe(const LockStep& loop);

  /// The mean over the hidden solids if the world marks any, or else over those that the vehicle passed
  /// within a
  /// metre of. One that was never seen counts as 0.
  double meanDistance() const;

 private:
  struct Record {
    double sighted_from = 0;
    double closest = kInfinity;
  };

  const World& world_;
  std::vector<Record> solids_;
  double last_stamp_ = -kInfinity;
};

}  // namespace raptor
