#pragma once

#include "raptor/common/airspace.h"
#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/seen_space.h"

namespace raptor {

/// Judges the first part of the promise: each trajectory that the server takes, flown to its end, keeps the
/// body clear of the true world, and in space that has truly been seen.
class Audit {
 public:
  explicit Audit(const Scenario& scenario)
      : scenario_(scenario), seen_(scenario), hands_over_(scenario.faults.start_speed > 0) {}

  /// Call it for each observation, those before the goal too. Returns a breach, if it finds one.
  std::optional<std::string> observe(const Observation& now, bool has_goal);

  /// How many trajectories ran into something that was too thin for a sensor to show from so far away. The
  /// promise is of what a sensor can see.
  int unresolved() const { return unresolved_; }

 private:
  void noteStarts(const Observation& now);
  std::optional<std::string> breachOf(const Observation& now);
  std::optional<std::string> breachOfAirspace(const Observation& now) const;
  Pose toSite(const Observation& now) const;
  double siteError() const;
  bool isUnresolved(const Vec3& place, double reach, const Vec3& eye) const;
  double misplacement(double range) const;

  const Scenario& scenario_;
  SeenSpace seen_;
  Airspace airspace_ = Airspace::of(scenario_.settings.limits, scenario_.zones());
  bool hands_over_;  ///< a pilot has, and no verified plan has been taken since
  bool has_begun_ = false;
  bool is_new_planner_ = false;
  int unresolved_ = 0;
};

}  // namespace raptor
