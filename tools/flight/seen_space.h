#pragma once

#include <set>
#include <tuple>

#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// Whether a sensor of a vehicle at `body` would see `point` at that `time`, if nothing hid it.
bool isInField(const Scenario& scenario, const Pose& body, const Vec3& point, double time);

/// The narrowest angle that a thing must span to be sure to show: two pixels, or the gap between a lidar's
/// rays.
double resolvedAngle(const Scenario& scenario);

/// What the vehicle can truly have seen, from where it has truly been. It shares nothing with the planner's
/// map, so that it can judge whether a trajectory keeps to seen space.
class SeenSpace {
 public:
  explicit SeenSpace(const Scenario& scenario) : scenario_(scenario) {}

  /// The sensors have looked from the true pose `body`.
  void addView(double time, const Pose& body);
  /// The promise lets a little unseen space be trusted round this place.
  void addStart(const Vec3& place) { starts_.push_back(place); }

  /// Whether `point`, give or take `slack`, has been in plain view or in the body, or is trusted.
  bool includes(const Vec3& point, double slack);

 private:
  struct View {
    double time;
    Pose body;
  };

  bool isInView(const View& view, const Vec3& point, double slack) const;
  bool isHidden(const Vec3& eye, const Vec3& point, double slack) const;

  const Scenario& scenario_;
  std::vector<View> views_;
  std::vector<Vec3> starts_;
  std::set<std::tuple<long, long, long>> seen_;  ///< cubes that have been found to be
};

}  // namespace raptor
