#pragma once

#include "raptor/common/field_of_view.h"
#include "raptor/common/path.h"
#include "raptor/plan_env/map/esdf.h"

namespace raptor {

/// How much unknown space that matters to a flight a view would reveal (Section VII-A.2).
class InformationGain {
 public:
  struct Sample {
    Vec3 position;
    double weight;  ///< Equation 16
  };

  /// Collects every fourth unknown voxel, on each axis, near the planned `path`.
  InformationGain(const OccupancyGrid& grid, const Esdf& esdf, const Path& path, const FieldOfView& view,
                  const YawSettings& settings);

  /// The gain at `position` for each of `yaws`. Their views overlap, so each voxel's ray is cast only once.
  std::vector<double> gains(const Vec3& position, const std::vector<double>& yaws) const;

  const std::vector<Sample>& samples() const { return samples_; }

  /// Whether no obstacle lies between the two. The ESDF settles most rays quickly, but closes those that
  /// graze.
  bool isVisible(const Vec3& from, const Vec3& to) const {
    const std::optional<Vec3> close = esdf_.firstBlocked(from, to, esdf_.resolution() / 2);
    return !close || !hasObstacle(*close, to, grid_);
  }

 private:
  const OccupancyGrid& grid_;
  const Esdf& esdf_;
  FieldOfView view_;
  std::vector<Sample> samples_;
};

}  // namespace raptor
