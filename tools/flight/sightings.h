#pragma once

#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// How far away each solid was when it first showed in the planner's map.
class Sightings {
 public:
  explicit Sightings(const Scenario& scenario)
      : world_(*scenario.world), range_(scenario.settings.sensor.max_range), solids_(world_.solids.size()) {}

  void observe(const Observation& now);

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
  double range_;
  std::vector<Record> solids_;
  double last_stamp_ = -kInfinity;
};

}  // namespace raptor
