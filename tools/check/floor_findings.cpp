#include "raptor/tools/check/floor_findings.h"

#include "raptor/common/mount.h"
#include "raptor/tools/check/motion_findings.h"
#include "raptor/tools/check/wording.h"

namespace raptor {

Mat3 examineAxes(const std::optional<FloorFit>& floor, const SensorFindings& camera) {
  Findings& findings = camera.findings;
  const std::vector<Odometry>& poses = camera.recording.poses;
  if (floor && floor->z_is_down) {
    findings.say("axes", Verdict::kWrong,
                 "the odometry's z points down, as in north-east-down; publish it with z up");
    return rotationFromAngles(kPi, 0, 0);
  }
  Vec3 up = Vec3::Zero();
  for (const Odometry& odometry : poses) up += odometry.pose.rotation.row(2);
  const bool knows_front = floor && floor->knows_yaw;
  const Vec3 front = heading(camera.given.yaw);
  const Vec3 view = knows_front ? Vec3(floor->mount.col(2)) : front;
  Mat3 turn = Mat3::Identity();
  const auto merit = [&](const Mat3& way) {
    return 2 * (way * up.normalized()).z() + (way * view).dot(front);
  };
  for (const Mat3& way : rightAngleTurns()) {
    if (merit(way) > merit(turn) + 0.3) turn = way;
  }
  if (turn.isIdentity() && knows_front) {
    findings.say("axes", Verdict::kFine, "forward, left, up");
  } else if (turn.isIdentity()) {
    findings.say("axes", Verdict::kCannotTell,
                 poses.empty() ? "there is no sound odometry"
                               : "z is up, but which way is forward shows only in the depth of a floor, "
                                 "as you rock the vehicle");
  } else if (!knows_front) {
    findings.say("axes", Verdict::kWrong,
                 "they are not forward, left, up; to find what they are, rock the vehicle over a floor");
  } else {
    findings.say("axes", Verdict::kWrong,
                 "the odometry's are turned on the airframe, if the camera faces forward");
    mendAngles("vehicle.odometry_", (turn * odometryMount(camera.settings.vehicle).rotation).array().round(),
               findings);
  }
  return turn;
}

void examineMountByFloor(const FloorFit& floor, const std::optional<MotionFit>& motion, const Mat3& turn,
                         const SensorFindings& camera) {
  constexpr double kTolerance = kPi / 180;
  if (floor.offset_doubt > kTimeTolerance) {
    camera.say("time offset", Verdict::kCannotTell, "rock the vehicle more briskly in pitch and in roll");
  } else {
    camera.sayTimeOffset(floor.offset);
  }

  // A mount from tf is given in the odometry's axes, and so turns with them.
  const Pose given =
      Pose{camera.isMountedBySettings() ? Mat3::Identity() : turn, Vec3::Zero()} * camera.own.mount;
  const Vec3 set = anglesOf(given.rotation * opticalToBody().transpose());
  Vec3 found = anglesOf(turn * floor.mount * opticalToBody().transpose());
  const auto both = [](const Vec3& angles) {
    return "pitch " + inDegrees(angles.y()) + ", roll " + inDegrees(angles.x());
  };
  bool is_tilted =
      std::max(std::abs(wrapAngle(found.x() - set.x())), std::abs(found.y() - set.y())) >= kTolerance;
  if (floor.scatter > 2 * kTolerance) {
    camera.say("mount", Verdict::kCannotTell,
               "the floor still tilts by " + inDegrees(floor.scatter) +
                   " at best: it is not level, or the attitude is poor");
    std::tie(found, is_tilted) = std::pair(set, false);
  } else if (is_tilted) {
    camera.say("mount", Verdict::kWrong,
               "the floor gives " + both(found) + ", but the set-up says " + both(set));
  } else {
    camera.say("mount", Verdict::kFine, both(found));
  }
  const double yaw = examineYaw(motion, turn, rotationFromAngles(found.x(), found.y(), set.z()), camera);
  if (is_tilted || yaw != 0)
    camera.mendMount({rotationFromAngles(found.x(), found.y(), set.z() + yaw), given.position});
}

}  // namespace raptor
