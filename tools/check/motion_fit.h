#pragma once

#include <optional>

#include "raptor/tools/check/alignment.h"
#include "raptor/tools/check/recording.h"

namespace raptor {

/// The calibration with which a sensor's frames line up as the vehicle moves.
struct MotionFit {
  Calibration calibration;
  Calibration::Step doubt;  ///< how far each part may be wrong
  double agreement;         ///< the share of surfaces that then line up
};

/// `guess` is where the search starts. Nothing if too few frames show surfaces while the vehicle moves.
std::optional<MotionFit> fitMotion(const Recording& recording, int sensor, const Calibration& guess,
                                   double noise);

}  // namespace raptor
