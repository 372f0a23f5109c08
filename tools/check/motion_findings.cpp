#include "raptor/tools/check/motion_findings.h"

#include "raptor/tools/check/wording.h"

namespace raptor {
namespace {

constexpr double kShareTolerance = 0.03;
constexpr double kAngleTolerance = 2 * kPi / 180;
constexpr double kLeastAgreement = 0.3;
constexpr const char* kNeedsMore = "walk, turn and rock it among walls or trunks that are 1 to 4 m away";

/// A part that is found to be off by `error`, give or take `doubt`.
Verdict verdictOn(double error, double doubt, double tolerance) {
  if (std::abs(error) > std::max(tolerance, 2 * doubt)) return Verdict::kWrong;
  return std::max(std::abs(error), doubt) <= tolerance ? Verdict::kFine : Verdict::kCannotTell;
}

/// Says so if the fit is good for nothing.
bool isUsable(const std::optional<MotionFit>& fit, const std::string& subject, const SensorFindings& sensor) {
  if (!fit) {
    sensor.say(subject, Verdict::kCannotTell, kNeedsMore);
  } else if (fit->agreement < kLeastAgreement) {
    sensor.say(subject, Verdict::kWrong,
               "the frames do not line up by the odometry: at best, " + inPercent(fit->agreement) +
                   " of their surfaces do; check its units, its stamps and the mount");
  }
  return fit && fit->agreement >= kLeastAgreement;
}

}  // namespace

bool examineOptics(const std::optional<MotionFit>& fit, const SensorFindings& camera) {
  const auto judge = [&](const char* subject, const char* what, double Calibration::*member,
                         Calibration::Part part) {
    if (!isUsable(fit, subject, camera)) return false;
    const double ratio = fit->calibration.*member;
    const Verdict verdict = verdictOn(std::log(ratio), fit->doubt[part], kShareTolerance);
    camera.say(
        subject, verdict,
        verdict == Verdict::kCannotTell ? kNeedsMore : what + decimals(ratio, 2) + " times the true one");
    return verdict == Verdict::kWrong;
  };
  const bool is_scaled = judge("scale", "each depth is ", &Calibration::scale, Calibration::kScale);
  if (is_scaled) camera.mend("depth_scale", decimals(camera.given.depth_scale / fit->calibration.scale, 4));
  if (!judge("focal length", "it is ", &Calibration::focal, Calibration::kFocal)) return is_scaled;
  const Camera& used = camera.own.intrinsics;
  camera.mend("fx", decimals(used.fx / fit->calibration.focal, 1));
  camera.mend("fy", decimals(used.fy / fit->calibration.focal, 1));
  camera.mend("cx", decimals(used.cx, 1));
  camera.mend("cy", decimals(used.cy, 1));
  return true;
}

double examineYaw(const std::optional<MotionFit>& fit, const Mat3& turn, const Mat3& mount,
                  const SensorFindings& camera) {
  if (!isUsable(fit, "yaw", camera)) return 0;
  const double error = yawBetween(mount, turn * fit->calibration.mount);
  const double doubt = turn.row(2).cwiseAbs().dot(fit->doubt.segment<3>(Calibration::kRoll));
  const Verdict verdict = verdictOn(error, doubt, kAngleTolerance);
  camera.say("yaw", verdict,
             verdict == Verdict::kCannotTell ? kNeedsMore
                                             : "it looks " + inDegrees(std::abs(error)) + " further " +
                                                   (error > 0 ? "left" : "right") + " than the set-up says");
  return verdict == Verdict::kWrong ? error : 0;
}

void examineMountByMotion(const std::optional<MotionFit>& fit, const Mat3& mount,
                          const SensorFindings& sensor) {
  if (isUsable(fit, "time offset", sensor)) {
    if (fit->doubt[Calibration::kOffset] <= std::max(kTimeTolerance, std::abs(fit->calibration.offset) / 2)) {
      sensor.sayTimeOffset(fit->calibration.offset);
    } else {
      sensor.say("time offset", Verdict::kCannotTell, kNeedsMore);
    }
  }
  if (!isUsable(fit, "mount", sensor)) return;
  const Mat3& found = fit->calibration.mount;
  const double error = Eigen::AngleAxisd(found * mount.transpose()).angle();
  const Verdict verdict = verdictOn(error, fit->doubt.segment<3>(Calibration::kRoll).norm(), kAngleTolerance);
  if (verdict == Verdict::kCannotTell) return sensor.say("mount", verdict, kNeedsMore);
  const Vec3 angles = anglesOf(found);
  const bool is_tfs =
      verdict == Verdict::kWrong && sensor.given.mount == "tf" && !sensor.isMountedBySettings();
  sensor.say("mount", verdict,
             "roll " + inDegrees(angles.x()) + ", pitch " + inDegrees(angles.y()) + ", yaw " +
                 inDegrees(angles.z()) + ", which is " + inDegrees(error) + " from the set-up" +
                 (is_tfs ? "; mend it in tf" : ""));
  if (verdict == Verdict::kWrong) sensor.mendMount({found, sensor.own.mount.position});
}

}  // namespace raptor
