#pragma once

#include <array>

#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// Where the time went, beyond that of straight flights from waypoint to waypoint at the speed limit.
class TimeLosses {
 public:
  explicit TimeLosses(const Scenario& scenario) : scenario_(scenario) {}

  void observe(const Observation& now);
  /// Seconds, by their cause.
  std::vector<std::pair<std::string, double>> list() const;

 private:
  enum Loss { kPathLength, kStart, kArrival, kBrake, kLateSight, kTurning, kLossCount };

  /// The waypoint that is being flown to, in the true world.
  Vec3 target(const Observation& now) const;
  Loss whySlow(const Observation& now, double to_end) const;

  const Scenario& scenario_;
  std::array<double, kLossCount> losses_{};
  double time_ = 0;
  int goal_id_ = 0;
  double goal_time_ = 0;
  bool has_arrived_ = false;  ///< at that goal
};

}  // namespace raptor
