#include "raptor/plan_manage/mission/inputs.h"

#include "raptor/common/fence.h"
#include "raptor/common/text.h"

namespace raptor {

bool isLocated(const Mapper& mapper, const Settings& settings, double now) {
  return !mapper.poses().empty() && std::abs(now - mapper.poses().latest().stamp) < settings.sensor.timeout;
}

std::optional<InputFault> missingInput(const Mapper& mapper, const Settings& settings,
                                       const std::string& fault, double now) {
  const double timeout = settings.sensor.timeout;
  if (mapper.poses().empty()) return InputFault{"no odometry has arrived"};
  const double odometry_age = now - mapper.poses().latest().stamp;
  if (odometry_age > timeout && fault == OdometryFilter::kIsFrozen) return InputFault{fault};
  if (odometry_age > timeout) return InputFault{"odometry has stopped, or its stamps are behind the clock"};
  if (odometry_age < -timeout) return InputFault{"odometry stamps are ahead of the clock"};
  if (mapper.frame().isInDoubt())
    return InputFault{"the estimate steps too far, or too often, to be trusted"};
  return mapper.health().whatIsMissing(now, fault);
}

std::optional<std::string> faultOfGoal(const std::vector<Vec3>& waypoints, const LimitSettings& limits) {
  const Fence fence = *Fence::parse(limits.fence);
  if (waypoints.empty()) return "the list of waypoints is empty";
  for (const Vec3& point : waypoints) {
    if (!(point.norm() < kFarthestPlace)) return "the goal is not finite, or over 10000 km from the origin";
    if (fence.depthAt(point) < 0) return toText(point) + " is outside limits.fence";
    if (point.z() > limits.max_height)
      return toText(point) + " is above max_height, " + toText(limits.max_height);
    if (point.z() < limits.min_height)
      return toText(point) + " is below min_height, " + toText(limits.min_height);
  }
  return std::nullopt;
}

}  // namespace raptor
