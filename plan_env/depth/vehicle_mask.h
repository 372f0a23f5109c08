#pragma once

#include <optional>
#include <string>

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"

namespace raptor {

/// The pixels in which the camera sees the vehicle's own legs and guards: the black ones of a PNG.
class VehicleMask {
 public:
  /// Of one camera of the rig. Throws InputError.
  VehicleMask(const Settings& settings, int camera);

  /// Throws InputError unless the mask has the image's shape. Its size may differ.
  void check(const Camera& camera) const;

  /// The frame with no reading in those pixels; nothing if there is no mask. Throws as check() does.
  std::optional<DepthFrame> apply(const DepthFrame& frame) const;

 private:
  std::string key_;
  int width_ = 0;
  int height_ = 0;
  std::vector<uint8_t> hidden_;  ///< 255 for a pixel of the vehicle
};

}  // namespace raptor
