// Every parser that this project wrote, behind one door, for the fuzzer and for the tests that keep its
// finds.
#pragma once

#include <fstream>
#include <string>

#include "raptor/common/input_error.h"
#include "raptor/common/mount.h"
#include "raptor/plan_env/depth/depth_decoding.h"
#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/plan_manage/planner.h"
#include "raptor/tools/cli/arguments.h"
#include "raptor/tools/cli/qgc_plan.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {

/// A flight log's record goes on into a planner that is ready to fly, since that is where its numbers end up.
inline void replayRecord(const std::string& bytes) {
  std::optional<LogRecord> record = decode(bytes);
  if (!record) return;
  Settings settings;
  settings.map = {0.4, 8, 3, 1000, 0};
  settings.planner.horizon = settings.sensor.max_range = 2;
  settings.planner.threads = 1;
  Planner planner(settings);
  const DepthFrame frame{0, {16, 16, 10, 10, 8, 8}, cameraMount({}), std::vector<uint16_t>(256)};
  planner.addOdometry({});
  planner.addDepth(frame);
  planner.update(0);
  planner.setGoal({{1, 0, 0}}, 0);
  repeat(std::move(*record), planner);
  planner.update(0.1);
}

/// The first byte picks the parser. Returns whether it took the rest; anything but InputError is a fault.
inline bool parseAnything(const std::string& input, const std::string& scratch_file) {
  if (input.empty()) return false;
  const std::string bytes = input.substr(1);
  const auto file = [&] {
    std::ofstream(scratch_file, std::ios::binary) << bytes;
    return scratch_file;
  };
  try {
    switch (input[0]) {
      case 'w':
        loadWorld(file(), 0, 0);
        return true;
      case 's':
        Settings().load(file());
        return true;
      case 'm':
        toYaml(MissionPlan::load(file()));
        return true;
      case 'q':
        readQgcPlan(file(), std::nullopt);
        return true;
      case 'l':
        for (FlightLogReader log(file()); log.next();) {
        }
        return true;
      case 'r':
        replayRecord(bytes);
        return true;
      case 'v':
        decodeCompressedDepth("32FC1; compressedDepth rvl", bytes);
        return true;
      case 'p':
        decodePng(bytes, 5000);
        return true;
      case 'a':
        Arguments({"--goal=" + bytes}, "", {{"goal", "x,y,z", ""}}).points("goal");
        return true;
      default:
        return false;
    }
  } catch (const InputError&) {
    return false;
  }
}

/// Valid inputs to start from.
inline std::vector<std::string> parserSeeds() {
  const DepthFrame frame{0, {8, 8, 8, 8, 4, 4}, cameraMount({}), std::vector<uint16_t>(64, 1000)};
  return {
      "wceiling 2\nstart 0 0 1 0\ngoal 1 1 1\ncylinder 1 2 3 4\nbox 1 2 3 4 5 6 7\n",
      "slimits:\n  max_vel: 2\nyaw.active: false\nros: {output: mavros}\n",
      "msteps: [take_off: 1, {go: [1, 2, 3], heading: 1}, home]",
      "msteps: [land]\nzones: [{polygon: [[0, 0], [1, 0], [0, 1]], clear: true}]",
      R"(q{"fileType": "Plan", "mission": {"plannedHomePosition": [1, 2, 3], "items": [{"type": "SimpleItem", "command": 20}]}})",
      "r" + encode(call::SetLeg{Vec3::Zero(), {{1, 0, 0}}, {1, std::nullopt, 1, 1}, 0}),
      "r" + encode(call::SetZones{{{Zone::kClear, {{0, 0}, {1, 0}, {0, 1}}}}}),
      "a1,2,3",
      "v" + std::string(12, 'A') + std::string("\2\0\0\0\1\0\0\0\0\0\x22\2", 12),
      "r" + encode(Odometry{0.01, Pose()}),
      "r" + encode(frame),
      "r" + encode(CloudFrame{0, Pose(), false, {{1, 0, 0}}}),
      "r" + encode(call::AddObstacles{{{1, 0, 0}}}),
      "r" + encode(call::SetGoal{{{1, 0, 0}, {1, 1, 0}}, 0}),
      "r" + encode(call::SetGoalWithYaw{{{0, 0, 0}}, 0, 1}),
      "r" + encode(call::SetLimits{1, 1, -1, 1}),
      "r" + encode(Response{0.1, 1, 0.3, 2, 2, 0.1}),
      "slimits.fence: [[0, 0], [1, 0], [0, 1]]\n---\npreset: place\n",
      "r" + encode(call::Update{0.05, 0}),
      "r" + encode(Trajectory())};
}

}  // namespace raptor
