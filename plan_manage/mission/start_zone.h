#pragma once

#include <optional>

#include "raptor/common/path.h"
#include "raptor/plan_env/map/world_map.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// No sensor sees the space right beside the body, so a vehicle could never leave the place where it starts.
/// There, and only there, a little unknown space is trusted: the way from the body into the view, in the
/// directions that the sensor has faced.
class StartZone {
 public:
  StartZone(const Vec3& place, const Settings& settings);

  bool holds(const Vec3& vehicle) const {
    return project({foot_, place_}, vehicle).away <= 1.5 * body_radius_;
  }

  /// Whether the body starts within its margin of a surface under it, such as the floor or a table. It could
  /// not rise from there without entering air that no sensor has seen.
  bool isTooLow(double yaw, const Envelope& envelope, const OccupancyGrid& grid) const;
  /// Moves the zone up into the air that `sensor.clear_above` vouches for, and returns its new place. Nothing
  /// if there is too little of that.
  std::optional<Vec3> lift(const Envelope& envelope);

  /// A view with no reading in it may be a wall that is too near to measure, whose sides would show. This is
  /// true from such a view until the vehicle has looked both ways.
  bool needsInspection(const WorldMap& map, const FieldOfView& view) const;
  /// The yaw to turn to for that, given the commanded one; nothing once it is done.
  std::optional<double> yawToInspect(double yaw);

  /// Trusts the zone on the side that a vehicle at `yaw` faces, unless the last image speaks against it.
  void trust(double yaw, const Envelope& envelope, WorldMap& map) const;

  /// The angle above the horizon at which the way out runs. It is level unless the sensor sees so little
  /// above or below that a level one would be too long to trust, and then it follows the middle of the view.
  double climb(const Envelope& envelope) const;

  /// Why the vehicle cannot leave for `goal`, if its lidar is blind further out than may be trusted, and it
  /// has not seen the way from elsewhere.
  std::optional<std::string> whyTrapped(const Vec3& goal, const FieldOfView& view,
                                        const Verifier& verifier) const;

 private:
  void trustVerticalWay(bool upwards, const Envelope& envelope, WorldMap& map) const;
  bool hasFloorWithin(double drop, double yaw, const Envelope& envelope, const OccupancyGrid& grid) const;

  Vec3 foot_;   ///< where the vehicle started
  Vec3 place_;  ///< the same, or above it after a lift
  double clear_above_;
  double body_radius_;
  double cap_;                           ///< m from the centre
  std::optional<double> inspected_yaw_;  ///< at which the inspection began
  int sides_inspected_ = 0;
};

}  // namespace raptor
