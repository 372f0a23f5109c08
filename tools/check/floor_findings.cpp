#include "raptor/tools/check/floor_findings.h"

#include "raptor/common/mount.h"
#include "raptor/tools/check/floor_fit.h"
#include "raptor/tools/check/wording.h"

namespace raptor {
namespace {

/// Roll, pitch and yaw, as rotationFromAngles takes them.
Vec3 anglesOf(const Mat3& turn) {
  const double pitch = std::asin(std::clamp(-turn(2, 0), -1.0, 1.0));
  if (std::abs(turn(2, 0)) > 0.99999) return {0, pitch, std::atan2(-turn(0, 1), turn(1, 1))};
  return {std::atan2(turn(2, 1), turn(2, 2)), pitch, bearing(turn.col(0))};
}

Vec3 anglesOfCamera(const Mat3& mount) { return anglesOf(mount * opticalToBody().transpose()); }

class FloorExaminer {
 public:
  FloorExaminer(const Recording& recording, const Settings& settings, Findings& findings)
      : recording_(recording), settings_(settings), findings_(findings), floor_(fitFloor(recording)) {}

  Mat3 run() {
    const Mat3 turn = axes();
    timeOffset();
    mount(turn);
    return turn * (floor_ ? floor_->mount : recording_.mount.rotation);
  }

 private:
  void mendAngles(const std::string& prefix, const Vec3& angles) {
    findings_.mends[prefix + "roll"] = decimals(angles.x(), 4);
    findings_.mends[prefix + "pitch"] = decimals(angles.y(), 4);
    findings_.mends[prefix + "yaw"] = decimals(angles.z(), 4);
  }
  std::string whyNoFloor() const {
    return recording_.views.empty()
               ? kTakesDepth
               : "too few frames show a level floor within 5 m, at stamps that the odometry has";
  }

  /// Returns the turn from the odometry's body, as the settings correct it, to the airframe: the one that
  /// keeps the vehicle upright and the camera facing the way that `sensor.yaw` says.
  Mat3 axes() {
    if (floor_ && floor_->z_is_down) {
      findings_.say("axes", Verdict::kWrong,
                    "the odometry's z points down, as in north-east-down; publish it with z up");
      return rotationFromAngles(kPi, 0, 0);
    }
    Vec3 up = Vec3::Zero();
    for (const Odometry& odometry : recording_.poses) up += odometry.pose.rotation.row(2);
    const bool knows_front = floor_ && floor_->knows_yaw;
    const Vec3 view = (knows_front ? floor_->mount : recording_.mount.rotation).col(2);
    Mat3 turn = Mat3::Identity();
    const auto merit = [&](const Mat3& way) {
      return 2 * (way * up.normalized()).z() + (way * view).dot(heading(settings_.sensor.yaw));
    };
    for (const Mat3& way : rightAngleTurns()) {
      if (merit(way) > merit(turn) + 0.3) turn = way;
    }
    if (turn.isIdentity() && knows_front) {
      findings_.say("axes", Verdict::kFine, "forward, left, up");
    } else if (turn.isIdentity()) {
      findings_.say("axes", Verdict::kCannotTell,
                    recording_.poses.empty()
                        ? "there is no sound odometry"
                        : "z is up, but which way is forward shows only in the depth of a floor, "
                          "as you rock the vehicle");
    } else if (!knows_front) {
      findings_.say("axes", Verdict::kWrong,
                    "they are not forward, left, up; to find what they are, rock the vehicle over a floor");
    } else {
      findings_.say("axes", Verdict::kWrong,
                    "the odometry's are turned on the airframe, if the camera faces forward");
      mendAngles("vehicle.odometry_",
                 anglesOf((turn * odometryMount(settings_.vehicle).rotation).array().round()));
    }
    return turn;
  }

  void timeOffset() {
    constexpr double kTolerance = 0.01;  // s
    const std::string subject = "time offset";
    if (!floor_) return findings_.say(subject, Verdict::kCannotTell, whyNoFloor());
    if (floor_->offset_doubt > kTolerance)
      return findings_.say(subject, Verdict::kCannotTell,
                           "rock the vehicle more briskly in pitch and in roll");
    const bool wrong = std::abs(floor_->offset) > kTolerance;
    findings_.say(subject, wrong ? Verdict::kWrong : Verdict::kFine,
                  "the images are stamped " + inMilliseconds(std::abs(floor_->offset)) +
                      (floor_->offset < 0 ? " late" : " early"));
    if (wrong)
      findings_.mends["sensor.time_offset"] = decimals(settings_.sensor.time_offset + floor_->offset, 3);
  }

  void mount(const Mat3& turn) {
    constexpr double kTolerance = kPi / 180;
    if (!recording_.mount_fault.empty()) {
      findings_.say("mount", Verdict::kWrong,
                    recording_.mount_fault + "; measure sensor.x, y and z yourself");
      findings_.mends["sensor.mount"] = "settings";
    }
    if (!floor_) return findings_.say("mount", Verdict::kCannotTell, whyNoFloor());
    if (floor_->scatter > 2 * kTolerance) {
      return findings_.say("mount", Verdict::kCannotTell,
                           "the floor still tilts by " + inDegrees(floor_->scatter) +
                               " at best: it is not level, or the attitude is poor");
    }
    // A mount from tf is given in the odometry's axes, and so turns with them.
    const bool from_settings = settings_.sensor.mount == "settings" || !recording_.mount_fault.empty();
    const Pose given = Pose{from_settings ? Mat3::Identity() : turn, Vec3::Zero()} * recording_.mount;
    const Vec3 set = anglesOfCamera(given.rotation);
    const Vec3 found = anglesOfCamera(turn * floor_->mount);
    const auto both = [](const Vec3& angles) {
      return "pitch " + inDegrees(angles.y()) + ", roll " + inDegrees(angles.x());
    };
    if (std::max(std::abs(wrapAngle(found.x() - set.x())), std::abs(found.y() - set.y())) < kTolerance)
      return findings_.say("mount", Verdict::kFine, both(found));
    findings_.say("mount", Verdict::kWrong,
                  "the floor gives " + both(found) + ", but the set-up says " + both(set));
    mendAngles("sensor.", {found.x(), found.y(), set.z()});
    if (from_settings) return;
    findings_.mends["sensor.mount"] = "settings";
    for (int axis = 0; axis < 3; ++axis)
      findings_.mends[std::string("sensor.") + "xyz"[axis]] = decimals(given.position[axis], 3);
  }

  const Recording& recording_;
  const Settings& settings_;
  Findings& findings_;
  std::optional<FloorFit> floor_;
};

}  // namespace

Mat3 examineFloor(const Recording& recording, const Settings& settings, Findings& findings) {
  return FloorExaminer(recording, settings, findings).run();
}

}  // namespace raptor
