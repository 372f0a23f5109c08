#include "raptor/tools/check/sensor_findings.h"

#include "raptor/tools/check/wording.h"

namespace raptor {

Vec3 anglesOf(const Mat3& turn) {
  const double pitch = std::asin(std::clamp(-turn(2, 0), -1.0, 1.0));
  if (std::abs(turn(2, 0)) > 0.99999) return {0, pitch, std::atan2(-turn(0, 1), turn(1, 1))};
  return {std::atan2(turn(2, 1), turn(2, 2)), pitch, bearing(turn.col(0))};
}

void mendAngles(const std::string& prefix, const Mat3& turn, Findings& findings) {
  const Vec3 angles = anglesOf(turn);
  findings.mends[prefix + "roll"] = decimals(angles.x(), 4);
  findings.mends[prefix + "pitch"] = decimals(angles.y(), 4);
  findings.mends[prefix + "yaw"] = decimals(angles.z(), 4);
}

void SensorFindings::say(const std::string& subject, Verdict verdict, const std::string& text) const {
  const std::string name = sensor == 0 ? "" : sensor == kLidar ? "lidar " : nameOfSensor(sensor) + " ";
  findings.say(name + subject, verdict, text);
}

/// The lidar has no `mount` of its own, so beside a camera that tf mounts, its transform must be mended
/// instead.
void SensorFindings::mendMount(const Pose& mount) const {
  mendAngles(groupOf(sensor) + ".", mount.rotation, findings);
  if (isMountedBySettings()) return;
  for (int axis = 0; axis < 3; ++axis) mend(std::string(1, "xyz"[axis]), decimals(mount.position[axis], 3));
  if (sensor != kLidar) return mend("mount", "settings");
  if (recording.sensors[0].arrivals.empty()) findings.mends["sensor.mount"] = "settings";
}

void SensorFindings::sayTimeOffset(double offset) const {
  const bool wrong = std::abs(offset) > kTimeTolerance;
  say("time offset", wrong ? Verdict::kWrong : Verdict::kFine,
      std::string(sensor == kLidar ? "the clouds" : "the images") + " are stamped " +
          inMilliseconds(std::abs(offset)) + (offset < 0 ? " late" : " early"));
  if (wrong) mend("time_offset", decimals(given.time_offset + offset, 3));
}

}  // namespace raptor
