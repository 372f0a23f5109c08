#include "raptor/plan_manage/mission/inputs.h"

#include "raptor/common/text.h"

namespace raptor {
namespace {

std::optional<std::string> faultOfOdometry(const Mapper& mapper, double timeout, const std::string& fault,
                                           double now) {
  if (mapper.poses().empty()) return "no odometry has arrived";
  const double age = now - mapper.poses().latest().stamp;
  if (age > timeout && fault == OdometryFilter::kIsFrozen) return fault;
  if (age > timeout) return "odometry has stopped, or its stamps are behind the clock";
  if (age < -timeout) return "odometry stamps are ahead of the clock";
  if (mapper.frame().isInDoubt()) return "the estimate steps too far, or too often, to be trusted";
  return std::nullopt;
}

std::string awaitedTransform(const Settings& settings) {
  return "no transform has arrived between the odometry's frame and " + quote(settings.ros.site_frame);
}

InputHealth healthOfSensor(const Mapper& mapper, int sensor, const std::string& fault, double now) {
  const std::string name = sensor == kLidar ? "lidar" : sensor == 0 ? "camera" : nameOfSensor(sensor);
  if (const auto why = mapper.health().failure(sensor, now, fault)) return {name, InputHealth::kFailed, *why};
  if (mapper.map().disagreesWithOdometry(sensor))
    return {name, InputHealth::kWarning, "its frames disagree with the odometry"};
  return {name, InputHealth::kOk,
          toText(std::round(1 / mapper.health().period(sensor))) + " frames/s are fused"};
}

}  // namespace

bool isLocated(const Mapper& mapper, const Settings& settings, double now) {
  return !mapper.poses().empty() && std::abs(now - mapper.poses().latest().stamp) < settings.sensor.timeout;
}

std::optional<InputFault> missingInput(const Mapper& mapper, const Settings& settings,
                                       const std::string& fault, double now) {
  if (const auto why = faultOfOdometry(mapper, settings.sensor.timeout, fault, now)) return InputFault{*why};
  if (mapper.awaitsSite()) return InputFault{awaitedTransform(settings)};
  return mapper.health().whatIsMissing(now, fault);
}

std::vector<InputHealth> healthOfInputs(const Mapper& mapper, const Settings& settings,
                                        const std::string& fault, double now) {
  std::vector<InputHealth> inputs;
  if (const auto why = faultOfOdometry(mapper, settings.sensor.timeout, fault, now)) {
    inputs.push_back({"odometry", InputHealth::kFailed, *why});
  } else {
    const double age = now - mapper.poses().latest().stamp;
    inputs.push_back({"odometry", InputHealth::kOk, toText(std::round(1000 * age)) + " ms old"});
  }
  for (int sensor = 0; sensor < kSensorCount; ++sensor) {
    const bool is_listed =
        mapper.health().isExpected(sensor) || (sensor == 0 && !mapper.health().isExpected(kLidar));
    if (is_listed) inputs.push_back(healthOfSensor(mapper, sensor, fault, now));
  }
  if (mapper.awaitsSite()) {
    inputs.push_back({"localiser", InputHealth::kFailed, awaitedTransform(settings)});
  } else if (settings.ros.hasSite()) {
    inputs.push_back({"localiser", InputHealth::kOk, "it has placed " + quote(settings.ros.site_frame)});
  }
  return inputs;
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
