#include "raptor/plan_manage/mission/inputs.h"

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
  if (mapper.awaitsSite())
    return InputFault{"no transform has arrived between the odometry's frame and " +
                      quote(settings.ros.site_frame)};
  return mapper.health().whatIsMissing(now, fault);
}

std::optional<std::string> faultOfGoal(const std::vector<Vec3>& waypoints, const Pose& to_estimate,
                                       const LimitSettings& limits) {
  const Fence fence = *Fence::parse(limits.fence);
  if (waypoints.empty()) return "the list of waypoints is empty";
  for (const Vec3& point : waypoints) {
    const Vec3 estimated = to_estimate * point;
    if (!(estimated.norm() < kFarthestPlace))
      return "the goal is not finite, or over 10000 km from the origin";
    if (fence.depthAt(point) < 0) return toText(point) + " is outside limits.fence";
    if (estimated.z() > limits.max_height)
      return toText(point) + " is above max_height, " + toText(limits.max_height);
    if (estimated.z() < limits.min_height)
      return toText(point) + " is below min_height, " + toText(limits.min_height);
  }
  return std::nullopt;
}

std::optional<std::string> zoneAgainst(const std::vector<Vec3>& waypoints, const Airspace& airspace) {
  for (const Vec3& point : waypoints) {
    if (airspace.fence.depthAt(point) < 0)
      return toText(point) + " is in a keep_out zone, or outside a keep_in one";
  }
  return std::nullopt;
}

}  // namespace raptor
