#pragma once

#include <optional>

#include "raptor/common/geometry.h"
#include "raptor/ros_io/mavros_messages.h"

namespace raptor {

/// Reads the true state that an autopilot's own simulator streams: PX4's HIL_STATE_QUATERNION, or ArduPilot's
/// SIM_STATE. It comes out east, north and up from the first place, with the body's axes forward, left and
/// up.
class TrueStateReader {
 public:
  static constexpr uint32_t kHilStateQuaternion = 115;
  static constexpr uint32_t kSimState = 108;

  struct TrueState {
    Pose pose;
    Vec3 velocity;
  };
  /// Nothing for any other message, or a malformed one.
  std::optional<TrueState> read(const wire::Mavlink& message);

 private:
  std::optional<Vec3> origin_;  ///< longitude and latitude in radians, and altitude
};

}  // namespace raptor
