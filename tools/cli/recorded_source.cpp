#include "raptor/tools/cli/recorded_source.h"

#include "raptor/common/input_error.h"
#include "raptor/plan_env/map/mapper.h"
#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/tools/replay/log_player.h"
#include "raptor/tools/report/progress_bar.h"

namespace raptor {

#ifndef RAPTOR_HAS_ROS
void playBags(const Words& paths, const Settings& /*settings*/, const BagChoices& /*choices*/,
              const BagListener& /*listener*/) {
  throw InputError(paths.front() + ": this raptor was built without ROS, so it cannot read bags");
}
#endif

namespace {

void playRecorded(const Words& paths, const Settings& settings, const BagChoices& choices,
                  const BagListener& listener) {
  if (std::none_of(paths.begin(), paths.end(), isFlightLog))
    return playBags(paths, settings, choices, listener);
  if (paths.size() > 1) throw InputError("give one flight log, or else bags");
  if (choices.fixed_pose ||
      !(choices.depth_topic + choices.camera_info_topic + choices.cloud_topic + choices.odom_topic).empty())
    throw InputError(paths.front() + " is a flight log, so --pose and the topics do not apply");
  playLog(paths.front(), settings, listener);
}

}  // namespace

std::vector<Flag> withBagFlags(std::vector<Flag> own) {
  own.insert(own.end(),
             {{"depth-topic", "T", "Image or compressedDepth"},
              {"camera-info-topic", "T", "its CameraInfo"},
              {"cloud-topic", "T",
               "PointCloud2; beside depth, it is read only if both are named, or if it is ros.cloud_topic"},
              {"odom-topic", "T", "Odometry, PoseStamped or PoseWithCovarianceStamped"}});
  return withConfigFlags(own);
}

BagChoices bagChoicesOf(const Arguments& arguments) {
  return {arguments.text("depth-topic"), arguments.text("camera-info-topic"), arguments.text("cloud-topic"),
          arguments.text("odom-topic"), std::nullopt};
}

Settings recordedSettings(const std::string& path) {
  return isFlightLog(path) ? FlightLogReader(path).settings() : Settings();
}

FusedMap fuseRecorded(const Words& paths, const Settings& settings, const BagChoices& choices) {
  Mapper mapper(settings);
  FusedMap fused{WorldMap(settings), 0, {}};
  const auto note = [&](const std::optional<std::string>& fault) {
    if (fault) ++fused.dropped[*fault];
  };
  const auto add = [&](auto frame, double /*recorded*/) {
    choices.fixed_pose ? fused.add(std::move(frame), *choices.fixed_pose)
                       : note(mapper.add(std::move(frame)));
  };
  playRecorded(
      paths, settings, choices,
      {[&](const Odometry& odometry, double /*recorded*/) { note(mapper.add(odometry).fault); }, add, add,
       note, [&](size_t /*messages*/) { fused.frames += static_cast<int>(mapper.fuseNewest()); }});

  if (!choices.fixed_pose) fused.map = std::move(mapper.map());
  if (mapper.restarts() > 0) note("the odometry began anew, so the map did too");
  if (mapper.frame().steps() > 0) note("the odometry stepped; the map is in the frame that it had at first");
  if (fused.frames > 0) return fused;
  throw InputError(
      paths.front() + ": no frame could be fused: " +
      (fused.dropped.empty() ? "their stamps do not match the odometry's" : commonest(fused.dropped)));
}

Recording surveyRecorded(const Words& paths, const Settings& settings, const BagChoices& choices) {
  Recording recording(settings);
  std::optional<ProgressBar> progress;
  const auto add = [&](const auto& input, double recorded) { recording.add(input, recorded); };
  const BagListener listener{
      add, add, add, [&](const std::string& fault) { ++recording.faults[fault]; },
      [&](size_t messages) { (progress ? *progress : progress.emplace(messages)).advance(); }};
  Settings reading = settings;
  reading.vehicle.twist_frame = "world";  // so that the twist comes as it was sent
  playRecorded(paths, reading, choices, listener);
  if (recording.frameCount() > 0 || reading.sensor.mount == "settings") return recording;

  // Perhaps only the mount was missing, and the floor and the motion can give that.
  const auto faults = std::exchange(recording, Recording(settings)).faults;
  progress.reset();
  for (int camera = 0; camera < kCameraCount; ++camera) cameraSettings(reading, camera).mount = "settings";
  playRecorded(paths, reading, choices, listener);
  for (Recording::Sensor& sensor : recording.sensors) {
    if (!faults.empty()) sensor.mount_fault = commonest(faults);
  }
  return recording;
}

}  // namespace raptor
