#include "raptor/common/field_of_view.h"

#include <algorithm>

namespace raptor {

FieldOfView FieldOfView::ofCamera(const Camera& camera, const Pose& mount) {
  constexpr double kNarrowestCone = 0.2;  // rad about the vertical, in which a body's way still shows
  const double left = std::atan(std::min(camera.cx, camera.width - camera.cx) / camera.fx);
  const double top = std::atan(std::min(camera.cy, camera.height - camera.cy) / camera.fy);
  const Vec3 axis = mount.rotation.col(2);
  const double elevation = std::asin(std::clamp(axis.z(), -1.0, 1.0));
  if (const double cone = std::min(left, top) - (kPi / 2 - std::abs(elevation)); cone > kNarrowestCone) {
    const double rim = cone - kPi / 2;
    return {mount.position, 0, kPi, elevation > 0 ? kPi / 2 : rim, elevation > 0 ? rim : kPi / 2};
  }
  const bool on_its_side = std::abs(mount.rotation(2, 0)) > std::abs(mount.rotation(2, 1));
  const double half_height = on_its_side ? left : top;
  return {mount.position, bearing(axis), on_its_side ? top : left, half_height + elevation,
          half_height - elevation};
}

/// A lidar that is tilted sees level only on some sides, and is then faced like a camera.
FieldOfView FieldOfView::ofLidar(const LidarSettings& lidar, const Pose& mount) {
  const Vec3 axis = mount.rotation.col(2);
  const auto towards = [&](double yaw) {
    const double level = std::asin(std::clamp(axis.dot(heading(yaw)), -1.0, 1.0));  // its own elevation
    FieldOfView view{mount.position, wrapAngle(yaw), lidar.fov_horizontal / 2, lidar.fov_up - level,
                     lidar.fov_down + level};
    if (axis.z() < 0) std::swap(view.up, view.down);
    return view;
  };
  const auto margin = [](const FieldOfView& view) { return std::min(view.up, view.down); };
  FieldOfView best = towards(bearing(mount.rotation.col(0)));
  const double tilt = std::acos(std::min(std::abs(axis.z()), 1.0));
  if (!best.seesAllRound() || tilt < std::min(lidar.fov_up, lidar.fov_down) / 2) return best;

  constexpr double kWorthTurning = 0.05;  // rad
  for (const double yaw : {0.0, kPi / 2, -kPi / 2, kPi}) {
    if (margin(towards(yaw)) > margin(best) + kWorthTurning) best = towards(yaw);
  }
  best.half_width = kPi / 3;
  return best;
}

}  // namespace raptor
