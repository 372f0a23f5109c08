#pragma once

#include "raptor/common/field_of_view.h"
#include "raptor/plan_env/map/occupancy_grid.h"

namespace raptor {

/// Lets what was never established lapse into the unknown: a guess after ten seconds, a lone hit after three,
/// and the trust of the start once the vehicle has left. So does the rim of all free space, by as much as the
/// estimate may have drifted: what bounds that space will not be quite there when the vehicle comes back.
/// Free space close to the vehicle is kept, because the sensor could not look at it again from there. So is
/// the rim where the sensor faces, as it shows there what has moved. Subvoxels lapse as the rim does.
class Ageing {
 public:
  static constexpr double kStep = 1;                                                  ///< s
  static constexpr double kLifeOfAGuess = (odds::kTrusted - odds::kGuessed) * kStep;  ///< s
  /// Metres for each metre flown: the worst of visual odometry, along a voxel's diagonal too.
  static constexpr double kDrift = 0.028;

  explicit Ageing(const Settings& settings);

  /// Call it with each frame's stamp, and the view of its sensor.
  void advance(double stamp, const Pose& body, const FieldOfView& view, OccupancyGrid& grid);

 private:
  void ageWithTime(double stamp, const Vec3& vehicle, OccupancyGrid& grid);
  void ageWithDistance(const Pose& body, const FieldOfView& view, OccupancyGrid& grid);

  double kept_radius_;  ///< of guesses
  double near_radius_;  ///< and of the rim
  double aged_until_ = -kInfinity;
  double drift_ = 0;  ///< m that are possible since the rim last lapsed
  Vec3 measured_at_ = Vec3::Constant(kInfinity);
};

}  // namespace raptor
