#include "raptor/tools/check/findings.h"

#include <algorithm>
#include <iomanip>
#include <numeric>
#include <sstream>
#include <utility>

#include "raptor/common/mount.h"
#include "raptor/tools/check/rig_findings.h"
#include "raptor/tools/check/wording.h"
#include "raptor/tools/report/report_files.h"

namespace raptor {
namespace {

class Examiner {
 public:
  Examiner(const Recording& recording, const Settings& settings)
      : recording_(recording), settings_(settings) {}

  Findings run() {
    stream("odometry", recording_.odometries, 8, settings_.sensor.timeout);
    for (int sensor = 0; sensor < kSensorCount; ++sensor) {
      const std::vector<Recording::Arrival>& arrivals = recording_.sensors.at(sensor).arrivals;
      const bool is_due =
          sensor == 0 ? recording_.frameCount() == 0 : sensor != kLidar && isEnabled(settings_, sensor);
      const std::string name = sensor == 0 ? "depth" : sensor == kLidar ? "clouds" : nameOfSensor(sensor);
      if (is_due || !arrivals.empty())
        stream(name, arrivals, sensor == kLidar ? 4 : 8, sensorSettings(settings_, sensor).timeout);
    }
    dropped();
    twist();
    examineRig(recording_, settings_, findings_);
    return findings_;
  }

 private:
  void stream(const std::string& name, const std::vector<Recording::Arrival>& arrivals, double least_rate,
              double timeout) {
    if (arrivals.size() < 2)
      return findings_.say(name, Verdict::kWrong, "fewer than two messages could be read");
    std::vector<double> gaps;
    std::vector<double> delays;
    for (size_t i = 1; i < arrivals.size(); ++i) {
      gaps.push_back(arrivals[i].stamp - arrivals[i - 1].stamp);
      delays.push_back(arrivals[i].recorded - arrivals[i].stamp);
    }
    const double period = quantile(gaps, 0.5);
    if (period <= 0)
      return findings_.say(name, Verdict::kWrong, "its stamps do not advance: the driver must set them");
    const auto [shortest, longest] = std::minmax_element(gaps.begin(), gaps.end());
    const double delay = quantile(delays, 0.5);
    std::string fault;
    if (*shortest < 0) fault = "its stamps step back at times";
    if (*longest > timeout) fault = "such a gap stops a flight, by sensor.timeout";
    if (1 / period < least_rate) fault = "that is too seldom to fly on";
    if (delay > timeout || delay < -0.05) fault = "it is stamped by another clock, or comes far too late";
    findings_.say(name, fault.empty() ? Verdict::kFine : Verdict::kWrong,
                  decimals(1 / period, 1) + " Hz, " + inMilliseconds(delay) + " late, longest gap " +
                      inMilliseconds(*longest) + (fault.empty() ? "" : "; " + fault));
  }

  /// A few are normal, such as the frames before the first odometry.
  void dropped() {
    for (const auto& [fault, count] : recording_.faults) {
      if (10 * static_cast<size_t>(count) > recording_.frameCount())
        findings_.say("messages", Verdict::kWrong, std::to_string(count) + " were dropped: " + fault);
    }
  }

  /// Compares the way flown in each half second with the twist's sum, in either frame.
  void twist() {
    constexpr double kSpan = 0.5;  // s
    std::map<std::string, std::vector<double>> misses;
    const std::vector<Odometry>& poses = recording_.poses;
    if (!poses.empty() && !poses.back().has_twist)
      return findings_.say("twist", Verdict::kFine, "there is none, so the poses are differentiated");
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
      return findings_.say("twist", Verdict::kCannotTell, "the vehicle hardly moved: walk with it");
    const auto mean = [&](const std::string& frame) {
      return std::accumulate(misses[frame].begin(), misses[frame].end(), 0.0) /
             static_cast<double>(misses[frame].size());
    };
    const std::string& set = settings_.vehicle.twist_frame;
    std::string found = mean("world") < mean("body") ? "world" : "body";
    if (mean(found) > 0.5) {
      found = "none";
    } else if (std::abs(mean("world") - mean("body")) < 0.1) {
      return findings_.say("twist", Verdict::kCannotTell,
                           "it fits either frame: turn the vehicle, and walk on");
    }
    const std::string text =
        found == "none" ? "it is absent, or does not match the motion" : "it is in the " + found + "'s frame";
    if (set == found || set == "none") return findings_.say("twist", Verdict::kFine, text);
    findings_.say("twist", Verdict::kWrong, text + ", but vehicle.twist_frame is " + set);
    findings_.mends["vehicle.twist_frame"] = found;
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
  size_t width = 15;
  for (const Findings::Line& line : findings.lines) width = std::max(width, line.subject.size());
  for (const auto& [subject, verdict, words] : findings.lines) {
    const char* const name = verdict == Verdict::kFine    ? "ok"
                             : verdict == Verdict::kWrong ? "WRONG"
                                                          : "cannot tell";
    text << std::left << std::setw(13) << name << std::setw(static_cast<int>(width) + 2) << subject << words
         << '\n';
  }
  if (!findings.mends.empty()) text << "\nPut these into your config file, and check again:\n\n";
  for (const auto& [key, value] : findings.mends) text << key << ": " << value << '\n';
  return text.str();
}

}  // namespace raptor
