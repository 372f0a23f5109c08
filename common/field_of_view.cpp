#include "raptor/common/field_of_view.h"

#include <algorithm>

namespace raptor {

FieldOfView FieldOfView::ofCamera(const Camera& camera, const Pose& mount, double range) {
  const double left = std::min(camera.cx, camera.width - camera.cx) / camera.fx;
  const double top = std::min(camera.cy, camera.height - camera.cy) / camera.fy;
  const bool on_its_side = std::abs(mount.rotation(2, 0)) > std::abs(mount.rotation(2, 1));
  const double half_height = std::atan(on_its_side ? left : top);
  const Vec3 axis = mount.rotation.col(2);
  const double elevation = std::asin(std::clamp(axis.z(), -1.0, 1.0));
  return {mount.position,          bearing(axis),           std::atan(on_its_side ? top : left),
          half_height + elevation, half_height - elevation, range};
}

bool FieldOfView::reaches(const Vec3& relative) const {
  const double elevation = std::atan2(relative.z(), relative.head<2>().norm());
  return elevation <= up && elevation >= -down && relative.norm() <= range;
}

}  // namespace raptor
