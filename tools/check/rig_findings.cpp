#include "raptor/tools/check/rig_findings.h"

#include "raptor/tools/check/floor_findings.h"
#include "raptor/tools/check/motion_findings.h"
#include "raptor/tools/check/wording.h"

namespace raptor {
namespace {

void examineBlanks(bool is_upside_down, const SensorFindings& camera) {
  double all = 0;
  double below = 0;
  for (const Recording::View& view : camera.own.views) {
    all += view.blank / static_cast<double>(camera.own.views.size());
    below +=
        (is_upside_down ? view.blank_top : view.blank_bottom) / static_cast<double>(camera.own.views.size());
  }
  const std::string text =
      inPercent(all) + " of the image, and " + inPercent(below) + " of its lowest quarter";
  if (below < 0.45 || camera.own.mount.rotation(2, 2) > 0.5)
    return camera.say("blank depth", Verdict::kFine, text);
  camera.say(
      "blank depth", Verdict::kWrong,
      text +
          "; near surfaces give no reading, so turn the projector on, or choose a denser preset in the "
          "camera's driver");
}

/// A part of the vehicle stays at one distance while the vehicle moves. A propeller shows only at times.
void examineVehicleInView(const SensorFindings& camera) {
  const std::string subject = "vehicle in view";
  if (camera.own.places < 30)
    return camera.say(subject, Verdict::kCannotTell, "the vehicle hardly moved: walk with it");
  int pixels = 0;
  double reach = 0;
  for (const auto& [count, sum, squares] : camera.own.near_pixels) {
    if (5 * count < camera.own.places || squares / count - square(sum / count) > square(0.04)) continue;
    ++pixels;
    reach = std::max(reach, sum / count);
  }
  if (pixels < 3) return camera.say(subject, Verdict::kFine, "none of it");
  const std::string text = decimals(100.0 * pixels / static_cast<double>(camera.own.near_pixels.size()), 1) +
                           "% of the image, out to " + decimals(reach, 2) + " m from the centre";
  if (reach < camera.settings.vehicle.body_radius)
    return camera.say(subject, Verdict::kFine, text + "; that is within the body, and is left out");
  camera.say(subject, Verdict::kWrong,
             text + "; that is beyond vehicle.body_radius, and would be mapped as an obstacle");
  camera.findings.mends["vehicle.body_radius"] = decimals(reach + 0.03, 2);
}

void examineSourceOfMount(const SensorFindings& sensor) {
  if (sensor.own.mount_fault.empty()) return;
  sensor.say("mount", Verdict::kWrong,
             sensor.own.mount_fault + "; measure " + groupOf(sensor.sensor) + ".x, y and z yourself");
  sensor.findings.mends[groupOf(sensor.sensor == kLidar ? 0 : sensor.sensor) + ".mount"] = "settings";
}

/// `turn` is as examineAxes() gives it, which the first camera decides.
void examineCamera(const SensorFindings& camera, Mat3& turn) {
  constexpr double kSteepest =
      0.85;  // the sine of its pitch, beyond which roll and yaw are hard to tell apart
  const Mat3 to_optical = opticalToBody().transpose();
  const Mat3& given = camera.own.mount.rotation;
  const std::optional<FloorFit> floor = std::abs(given(2, 2)) < kSteepest || camera.sensor == 0
                                            ? fitFloor(camera.recording, camera.sensor)
                                            : std::nullopt;
  const Calibration guess{(floor ? floor->mount : given) * to_optical, 1, 1, floor ? floor->offset : 0};
  const std::optional<MotionFit> motion =
      fitMotion(camera.recording, camera.sensor, guess, camera.given.noise);
  examineSourceOfMount(camera);
  if (examineOptics(motion, camera))
    return camera.say("mount", Verdict::kCannotTell, "mend that first: it bends and shifts all that is seen");

  if (camera.sensor == 0) turn = examineAxes(floor, camera);
  floor ? examineMountByFloor(*floor, motion, turn, camera)
        : examineMountByMotion(motion, given * to_optical, camera);
  examineBlanks((turn * (floor ? floor->mount : given))(2, 1) > 0, camera);
  examineVehicleInView(camera);
}

void examineLidar(const SensorFindings& lidar) {
  if (const std::optional<double> range = lidar.recording.cutoff.range()) {
    lidar.say("range", Verdict::kWrong, "nothing nearer than " + decimals(*range, 1) + " m comes back");
    lidar.mend("min_range", decimals(*range, 1));
  }
  if (lidar.own.grids.empty())
    return lidar.say("mount", Verdict::kCannotTell,
                     "the clouds are in the world's frame; record the driver's own");
  examineSourceOfMount(lidar);
  const Mat3& given = lidar.own.mount.rotation;
  examineMountByMotion(fitMotion(lidar.recording, kLidar, {given}, 0), given, lidar);
}

}  // namespace

void examineRig(const Recording& recording, const Settings& settings, Findings& findings) {
  Mat3 turn = Mat3::Identity();
  for (int number = 0; number < kSensorCount; ++number) {
    const SensorFindings sensor{recording, settings, number, findings};
    if (!sensor.own.arrivals.empty()) {
      number == kLidar ? examineLidar(sensor) : examineCamera(sensor, turn);
    } else if (number == 0) {
      examineAxes(std::nullopt, sensor);
    }
  }
}

}  // namespace raptor
