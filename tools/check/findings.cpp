#include "raptor/tools/check/findings.h"

#include <algorithm>
#include <iomanip>
#include <numeric>
#include <sstream>
#include <utility>

#include "raptor/common/mount.h"
#include "raptor/tools/check/floor_fit.h"

namespace raptor {
namespace {

std::string decimals(double value, int places) {
  const double scale = std::pow(10, places);
  std::ostringstream text;
  text << std::fixed << std::setprecision(places) << std::round(value * scale) / scale + 0.0;
  return text.str();
}
std::string inMilliseconds(double seconds) { return decimals(1000 * seconds, 0) + " ms"; }
std::string inDegrees(double angle) { return decimals(angle * 180 / kPi, 1) + " degrees"; }
std::string inPercent(double share) { return decimals(100 * share, 0) + "%"; }

double middleOf(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// Roll, pitch and yaw, as rotationFromAngles takes them.
Vec3 anglesOf(const Mat3& turn) {
  const double pitch = std::asin(std::clamp(-turn(2, 0), -1.0, 1.0));
  if (std::abs(turn(2, 0)) > 0.99999) return {0, pitch, std::atan2(-turn(0, 1), turn(1, 1))};
  return {std::atan2(turn(2, 1), turn(2, 2)), pitch, bearing(turn.col(0))};
}

Vec3 anglesOfCamera(const Mat3& mount) { return anglesOf(mount * opticalToBody().transpose()); }

class Examiner {
 public:
  Examiner(const Recording& recording, const Settings& settings)
      : recording_(recording), settings_(settings) {}

  Findings run() {
    stream("odometry", recording_.odometries, 8);
    if (!recording_.depths.empty() || recording_.clouds.empty()) stream("depth", recording_.depths, 8);
    if (!recording_.clouds.empty()) stream("clouds", recording_.clouds, 4);
    dropped();
    twist();
    const std::optional<FloorFit> floor = fitFloor(recording_);
    const Mat3 turn = axes(floor);
    timeOffset(floor);
    mount(floor, turn);
    blanks((turn * (floor ? floor->mount : recording_.mount.rotation))(2, 1) > 0);
    vehicleInView();
    return findings_;
  }

 private:
  void say(const std::string& subject, Verdict verdict, const std::string& text) {
    findings_.lines.push_back({subject, verdict, text});
  }
  void mendAngles(const std::string& prefix, const Vec3& angles) {
    findings_.mends[prefix + "roll"] = decimals(angles.x(), 4);
    findings_.mends[prefix + "pitch"] = decimals(angles.y(), 4);
    findings_.mends[prefix + "yaw"] = decimals(angles.z(), 4);
  }
  std::string whyNoFloor() const {
    return recording_.views.empty()
               ? "that takes depth images"
               : "too few frames show a level floor within 5 m, at stamps that the odometry has";
  }

  void stream(const std::string& name, const std::vector<Recording::Arrival>& arrivals, double least_rate) {
    if (arrivals.size() < 2) return say(name, Verdict::kWrong, "fewer than two messages could be read");
    std::vector<double> gaps;
    std::vector<double> delays;
    for (size_t i = 1; i < arrivals.size(); ++i) {
      gaps.push_back(arrivals[i].stamp - arrivals[i - 1].stamp);
      delays.push_back(arrivals[i].recorded - arrivals[i].stamp);
    }
    const double period = middleOf(gaps);
    if (period <= 0) return say(name, Verdict::kWrong, "its stamps do not advance: the driver must set them");
    const auto [shortest, longest] = std::minmax_element(gaps.begin(), gaps.end());
    const double delay = middleOf(delays);
    std::string fault;
    if (*shortest < 0) fault = "its stamps step back at times";
    if (*longest > settings_.sensor.timeout) fault = "such a gap stops a flight, by sensor.timeout";
    if (1 / period < least_rate) fault = "that is too seldom to fly on";
    if (delay > settings_.sensor.timeout || delay < -0.05)
      fault = "it is stamped by another clock, or comes far too late";
    say(name, fault.empty() ? Verdict::kFine : Verdict::kWrong,
        decimals(1 / period, 1) + " Hz, " + inMilliseconds(delay) + " late, longest gap " +
            inMilliseconds(*longest) + (fault.empty() ? "" : "; " + fault));
  }

  /// A few are normal, such as the frames before the first odometry.
  void dropped() {
    for (const auto& [fault, count] : recording_.faults) {
      if (10 * static_cast<size_t>(count) > recording_.depths.size() + recording_.clouds.size())
        say("messages", Verdict::kWrong, std::to_string(count) + " were dropped: " + fault);
    }
  }

  /// Compares the way flown in each half second with the twist's sum, in either frame.
  void twist() {
    constexpr double kSpan = 0.5;  // s
    std::map<std::string, std::vector<double>> misses;
    const std::vector<Odometry>& poses = recording_.poses;
    const Mat3 axes = odometryMount(settings_.vehicle).rotation;
    Vec3 as_world = Vec3::Zero();
    Vec3 as_body = Vec3::Zero();
    for (size_t first = 0, i = 1; i < poses.size(); ++i) {
      const double step = poses[i].stamp - poses[i - 1].stamp;
      as_world += poses[i].velocity * step;
      as_body += poses[i].pose.rotation * axes * poses[i].velocity * step;
      if (poses[i].stamp - poses[first].stamp < kSpan) continue;
      const Vec3 way = poses[i].pose.position - poses[std::exchange(first, i)].pose.position;
      for (const auto& [frame, sum] : {std::pair("world", as_world), {"body", as_body}}) {
        if (way.norm() > 0.1)
          misses[frame].push_back(sum.allFinite() ? std::min((sum - way).norm() / way.norm(), 1.0) : 1);
      }
      as_world = as_body = Vec3::Zero();
    }
    if (misses["world"].size() < 6)
      return say("twist", Verdict::kCannotTell, "the vehicle hardly moved: walk with it");
    const auto mean = [&](const std::string& frame) {
      return std::accumulate(misses[frame].begin(), misses[frame].end(), 0.0) /
             static_cast<double>(misses[frame].size());
    };
    const std::string& set = settings_.vehicle.twist_frame;
    std::string found = mean("world") < mean("body") ? "world" : "body";
    if (mean(found) > 0.5) {
      found = "none";
    } else if (std::abs(mean("world") - mean("body")) < 0.1) {
      return say("twist", Verdict::kCannotTell, "it fits either frame: turn the vehicle, and walk on");
    }
    const std::string text =
        found == "none" ? "it is absent, or does not match the motion" : "it is in the " + found + "'s frame";
    if (set == found || set == "none") return say("twist", Verdict::kFine, text);
    say("twist", Verdict::kWrong, text + ", but vehicle.twist_frame is " + set);
    findings_.mends["vehicle.twist_frame"] = found;
  }

  /// Returns the turn from the odometry's body, as the settings correct it, to the airframe: the one that
  /// keeps the vehicle upright and the camera facing the way that `sensor.yaw` says.
  Mat3 axes(const std::optional<FloorFit>& floor) {
    if (floor && floor->z_is_down) {
      say("axes", Verdict::kWrong,
          "the odometry's z points down, as in north-east-down; publish it with z up");
      return rotationFromAngles(kPi, 0, 0);
    }
    Vec3 up = Vec3::Zero();
    for (const Odometry& odometry : recording_.poses) up += odometry.pose.rotation.row(2);
    const Vec3 view = (floor && floor->knows_yaw ? floor->mount : recording_.mount.rotation).col(2);
    Mat3 turn = Mat3::Identity();
    const auto merit = [&](const Mat3& way) {
      return 2 * (way * up.normalized()).z() + (way * view).dot(heading(settings_.sensor.yaw));
    };
    for (const Mat3& way : rightAngleTurns()) {
      if (merit(way) > merit(turn) + 0.3) turn = way;
    }
    const bool knows_front = floor && floor->knows_yaw;
    if (turn.isIdentity() && knows_front) {
      say("axes", Verdict::kFine, "forward, left, up");
    } else if (turn.isIdentity()) {
      say("axes", Verdict::kCannotTell,
          recording_.poses.empty() ? "there is no sound odometry"
                                   : "z is up, but which way is forward shows only in the depth of a floor, "
                                     "as you rock the vehicle");
    } else if (!knows_front) {
      say("axes", Verdict::kWrong,
          "they are not forward, left, up; to find what they are, rock the vehicle over a floor");
    } else {
      say("axes", Verdict::kWrong, "the odometry's are turned on the airframe, if the camera faces forward");
      mendAngles("vehicle.odometry_",
                 anglesOf((turn * odometryMount(settings_.vehicle).rotation).array().round()));
    }
    return turn;
  }

  void timeOffset(const std::optional<FloorFit>& floor) {
    constexpr double kTolerance = 0.01;  // s
    const std::string subject = "time offset";
    if (!floor) return say(subject, Verdict::kCannotTell, whyNoFloor());
    if (floor->offset_doubt > kTolerance)
      return say(subject, Verdict::kCannotTell, "rock the vehicle more briskly in pitch and in roll");
    const bool wrong = std::abs(floor->offset) > kTolerance;
    say(subject, wrong ? Verdict::kWrong : Verdict::kFine,
        "the images are stamped " + inMilliseconds(std::abs(floor->offset)) +
            (floor->offset < 0 ? " late" : " early"));
    if (wrong)
      findings_.mends["sensor.time_offset"] = decimals(settings_.sensor.time_offset + floor->offset, 3);
  }

  void mount(const std::optional<FloorFit>& floor, const Mat3& turn) {
    constexpr double kTolerance = kPi / 180;
    if (!recording_.mount_fault.empty()) {
      say("mount", Verdict::kWrong, recording_.mount_fault + "; measure sensor.x, y and z yourself");
      findings_.mends["sensor.mount"] = "settings";
    }
    if (!floor) return say("mount", Verdict::kCannotTell, whyNoFloor());
    if (floor->scatter > 2 * kTolerance) {
      return say("mount", Verdict::kCannotTell,
                 "the floor still tilts by " + inDegrees(floor->scatter) +
                     " at best: it is not level, or the attitude is poor");
    }
    // A mount from tf is given in the odometry's axes, and so turns with them.
    const bool from_settings = settings_.sensor.mount == "settings" || !recording_.mount_fault.empty();
    const Pose given = Pose{from_settings ? Mat3::Identity() : turn, Vec3::Zero()} * recording_.mount;
    const Vec3 set = anglesOfCamera(given.rotation);
    const Vec3 found = anglesOfCamera(turn * floor->mount);
    const auto both = [](const Vec3& angles) {
      return "pitch " + inDegrees(angles.y()) + ", roll " + inDegrees(angles.x());
    };
    if (std::max(std::abs(wrapAngle(found.x() - set.x())), std::abs(found.y() - set.y())) < kTolerance)
      return say("mount", Verdict::kFine, both(found));
    say("mount", Verdict::kWrong, "the floor gives " + both(found) + ", but the set-up says " + both(set));
    mendAngles("sensor.", {found.x(), found.y(), set.z()});
    if (from_settings) return;
    findings_.mends["sensor.mount"] = "settings";
    for (int axis = 0; axis < 3; ++axis)
      findings_.mends[std::string("sensor.") + "xyz"[axis]] = decimals(given.position[axis], 3);
  }

  void blanks(bool is_upside_down) {
    if (recording_.views.empty()) return say("blank depth", Verdict::kCannotTell, whyNoFloor());
    double all = 0;
    double below = 0;
    for (const Recording::View& view : recording_.views) {
      all += view.blank / static_cast<double>(recording_.views.size());
      below += (is_upside_down ? view.blank_top : view.blank_bottom) /
               static_cast<double>(recording_.views.size());
    }
    const std::string text =
        inPercent(all) + " of the image, and " + inPercent(below) + " of its lowest quarter";
    if (below < 0.45) return say("blank depth", Verdict::kFine, text);
    say("blank depth", Verdict::kWrong,
        text +
            "; near surfaces give no reading, so turn the projector on, or choose a denser preset in the "
            "camera's driver");
  }

  /// A part of the vehicle stays at one distance while the vehicle moves. A propeller shows only at times.
  void vehicleInView() {
    const std::string subject = "vehicle in view";
    if (recording_.views.empty()) return say(subject, Verdict::kCannotTell, whyNoFloor());
    if (recording_.places < 30)
      return say(subject, Verdict::kCannotTell, "the vehicle hardly moved: walk with it");
    int pixels = 0;
    double reach = 0;
    for (const auto& [count, sum, squares] : recording_.near_pixels) {
      if (5 * count < recording_.places || squares / count - square(sum / count) > square(0.04)) continue;
      ++pixels;
      reach = std::max(reach, sum / count);
    }
    if (pixels < 3) return say(subject, Verdict::kFine, "none of it");
    const std::string text =
        decimals(100.0 * pixels / static_cast<double>(recording_.near_pixels.size()), 1) +
        "% of the image, out to " + decimals(reach, 2) + " m from the centre";
    if (reach < settings_.vehicle.body_radius)
      return say(subject, Verdict::kFine, text + "; that is within the body, and is left out");
    say(subject, Verdict::kWrong,
        text + "; that is beyond vehicle.body_radius, and would be mapped as an obstacle");
    findings_.mends["vehicle.body_radius"] = decimals(reach + 0.03, 2);
  }

  const Recording& recording_;
  const Settings& settings_;
  Findings findings_;
};

}  // namespace

int Findings::count(Verdict verdict) const {
  return static_cast<int>(std::count_if(lines.begin(), lines.end(),
                                        [verdict](const Line& line) { return line.verdict == verdict; }));
}

Findings examine(const Recording& recording, const Settings& settings) {
  return Examiner(recording, settings).run();
}

std::string describe(const Findings& findings) {
  std::ostringstream text;
  for (const auto& [subject, verdict, words] : findings.lines) {
    const char* const name = verdict == Verdict::kFine    ? "ok"
                             : verdict == Verdict::kWrong ? "WRONG"
                                                          : "cannot tell";
    text << std::left << std::setw(13) << name << std::setw(17) << subject << words << '\n';
  }
  if (!findings.mends.empty()) text << "\nPut these into your config file, and check again:\n\n";
  for (const auto& [key, value] : findings.mends) text << key << ": " << value << '\n';
  return text.str();
}

}  // namespace raptor
