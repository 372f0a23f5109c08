#pragma once

#include "raptor/plan_env/occupancy_grid.h"

namespace raptor {

/// Lets what was never established lapse into the unknown: a guess after ten seconds, a lone hit after three,
/// and the trust of the start once the vehicle has left. So does the free space right beside the surfaces
/// that it leaves behind, because the estimate drifts as it flies, and they will not be quite there when it
/// comes back; the further it flies, the deeper that goes. Free space close to the vehicle is kept, because
/// the sensor could not look at it again from there.
class Ageing {
 public:
  static constexpr double kStep = 1;                                                  ///< s
  static constexpr double kLifeOfAGuess = (odds::kTrusted - odds::kGuessed) * kStep;  ///< s

  explicit Ageing(const Settings& settings);

  /// Call it with each frame's stamp. `surfaces` holds the places in the grid of the remembered voxels.
  void advance(double stamp, const Vec3& vehicle, const std::vector<uint32_t>& surfaces, OccupancyGrid& grid);

 private:
  void ageWithTime(double stamp, const Vec3& vehicle, OccupancyGrid& grid);
  void ageWithDistance(const Vec3& vehicle, const std::vector<uint32_t>& surfaces, OccupancyGrid& grid);

  double kept_radius_;  ///< of guesses
  double near_radius_;  ///< and of the space beside surfaces
  int strides_ = 0;
  double aged_until_ = -kInfinity;
  double flown_ = 0;  ///< m of this stride
  Vec3 measured_at_ = Vec3::Constant(kInfinity);
};

}  // namespace raptor
