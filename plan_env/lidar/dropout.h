#pragma once

#include <deque>
#include <optional>

#include "raptor/plan_env/lidar/range_image.h"
#include "raptor/plan_env/lidar/sweep.h"
#include "raptor/plan_env/map/frame_quality.h"

namespace raptor {

/// Tells a lidar that has dropped out from one with nothing in range. Returns leave the view bit by bit, as
/// the vehicle moves. So if far fewer come back than are due from the last good sweep, the lidar is blind.
/// So it is if none come back from what a camera has just shown. One that is blank from its first sweep on is
/// believed once that has lasted longer than a dropout does.
class DropoutDetector {
 public:
  /// `image` is of the same sweep. Good, blank, blind or uncovered.
  FrameQuality observe(const Sweep& sweep, const RangeImage& image, const SensorSettings& settings);
  /// Surfaces that a camera at `eye` has found in its last frame.
  void expect(const Vec3& eye, std::vector<Vec3> surfaces);
  /// Whether it is too early to say that it has ever worked.
  bool isUnproven() const { return is_unproven_; }

 private:
  /// Some of a sweep's returns, in the world.
  struct Sample {
    double stamp = 0;
    Vec3 eye = Vec3::Zero();
    std::vector<Vec3> points;
    double weight = 0;    ///< the returns that each stands for
    double farthest = 0;  ///< m, to which the lidar has thus proved able to measure

    double dueIn(const RangeImage& image, double min_range) const;
  };
  struct BlankSweep {
    double stamp;
    RangeImage image;
  };

  static Sample sampleOf(const Sweep& sweep);

  Sample last_;                          ///< of the last sweep that was not blind
  Sample expected_;                      ///< from a camera
  std::deque<BlankSweep> blank_sweeps_;  ///< a few of those whose guesses may still stand
  std::optional<double> first_stamp_;
  bool is_unproven_ = true;
};

}  // namespace raptor
