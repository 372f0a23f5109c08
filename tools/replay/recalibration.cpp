#include "raptor/tools/replay/recalibration.h"

#include "raptor/common/mount.h"
#include "raptor/common/rig_settings.h"
#include "raptor/plan_env/map/frame_placer.h"

namespace raptor {
namespace {

bool haveSameAxes(const VehicleSettings& one, const VehicleSettings& other) {
  return odometryMount(one).rotation == odometryMount(other).rotation;
}

}  // namespace

LogRecord Recalibration::apply(LogRecord record) const {
  std::visit([this](auto& fields) { this->change(fields); }, record);
  return record;
}

void Recalibration::change(Odometry& odometry) const {
  const VehicleSettings& flown = flown_.vehicle;
  if (haveSameAxes(flown, wanted_.vehicle) && flown.twist_frame == wanted_.vehicle.twist_frame) return;
  odometry.pose = odometry.pose * odometryMount(flown);
  if (flown.twist_frame == "body") odometry.velocity = odometryMount(flown).inverse() * odometry.velocity;
  odometry = ofAirframe(odometry, wanted_.vehicle);
}

void Recalibration::change(DepthFrame& frame) const {
  if (frame.sensor < 0 || frame.sensor >= kCameraCount) return;  // it is dropped, as it was in flight
  const SensorSettings& flown = cameraSettings(flown_, frame.sensor);
  const SensorSettings& wanted = cameraSettings(wanted_, frame.sensor);
  frame.stamp += wanted.time_offset - flown.time_offset;
  frame.mount = wanted.mount == "settings" ? cameraMount(wanted) : remounted(frame.mount);
  if (wanted.depth_scale != flown.depth_scale)
    scaleDepths(frame.millimetres, wanted.depth_scale / flown.depth_scale);
  if (wanted.fx > 0)
    frame.camera = {frame.camera.width, frame.camera.height, wanted.fx, wanted.fy, wanted.cx, wanted.cy};
}

void Recalibration::change(CloudFrame& frame) const {
  if (frame.in_world) return;
  frame.stamp += wanted_.lidar.time_offset - flown_.lidar.time_offset;
  frame.mount = wanted_.sensor.mount == "tf" ? remounted(frame.mount) : lidarMount(wanted_.lidar);
}

/// The call gives all four limits. Those that it leaves as they were at the start are the wanted ones.
void Recalibration::change(call::SetLimits& limits) const {
  const auto keep = [&](double& value, double LimitSettings::*limit) {
    if (value == flown_.limits.*limit) value = wanted_.limits.*limit;
  };
  keep(limits.max_vel, &LimitSettings::max_vel);
  keep(limits.max_acc, &LimitSettings::max_acc);
  keep(limits.min_height, &LimitSettings::min_height);
  keep(limits.max_height, &LimitSettings::max_height);
}

Pose Recalibration::remounted(const Pose& mount) const {
  if (haveSameAxes(flown_.vehicle, wanted_.vehicle)) return mount;
  return odometryMount(wanted_.vehicle) * odometryMount(flown_.vehicle).inverse() * mount;
}

}  // namespace raptor
