#include <filesystem>
#include <iostream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/map/map_file.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/tools/cli/folder_source.h"
#include "raptor/tools/cli/recorded_source.h"

namespace raptor {
namespace {

FusedMap fuseInput(const Arguments& arguments, Settings settings) {
  const std::string input = arguments.text("INPUT...");
  if (std::filesystem::is_directory(input)) {
    if (arguments.all("INPUT...").size() > 1) throw InputError("give one folder, or else bags");
    for (const std::string flag : {"pose", "depth-topic", "camera-info-topic", "cloud-topic", "odom-topic"}) {
      if (arguments.has(flag)) throw InputError("--" + flag + " goes with a bag, not a folder");
    }
    return fuseFolder(input, settings);
  }
  BagChoices choices = bagChoicesOf(arguments);
  for (const auto& pose : arguments.lists("pose", 6, "x,y,z,roll,pitch,yaw")) {
    if (arguments.has("odom-topic")) throw InputError("give --pose or --odom-topic, not both");
    if (Vec3(pose.data()).norm() > 1e5) throw InputError("--pose is beyond 100 km");
    choices.fixed_pose = Pose{rotationFromAngles(pose[3], pose[4], pose[5]), Vec3(pose.data())};
    settings.sensor.mount = "settings";
  }
  return fuseRecorded(arguments.all("INPUT..."), settings, choices);
}

void writeFreeSpace(const std::string& path, const OccupancyGrid& grid) {
  const std::vector<Vec3> centres = grid.centresFrom(odds::kSeenThrough, odds::kTrusted);
  writePcd(path, centres);
  std::cout << centres.size() << " voxels are free, "
            << grid.centresFrom(odds::kGuessed, odds::kTrusted).size() << " of them by a guess: " << path
            << '\n';
}

}  // namespace

int mapCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor map INPUT... --out F.pcd [flags]\n\nFuses a bag, the parts of a split one, a flight log, or a "
      "folder of "
      "depth images with poses, and "
      "writes "
      "the centres of the occupied voxels.\nA topic need only be named if the bag has several of its kind.",
      withBagFlags({{"out", "F.pcd", "the file to write"},
                    {"free", "G.pcd", "also write the voxels that the planner would fly through at the end"},
                    {"pose", "x,y,z,roll,pitch,yaw",
                     "for a bag without odometry: where the sensor stood; 0s look along x"}}),
      "INPUT...");
  const std::string out = arguments.required("out");
  checkOutputPath(out, ".pcd");
  if (arguments.has("free")) {
    checkOutputPath(arguments.text("free"), ".pcd");
    if (std::filesystem::weakly_canonical(std::filesystem::absolute(out)) ==
        std::filesystem::weakly_canonical(std::filesystem::absolute(arguments.text("free"))))
      throw InputError("--out and --free name the same file");
  }
  Settings settings = recordedSettings(arguments.text("INPUT..."));
  settings.map.memory_cells = 20000000;  // there is no onboard computer to spare here
  settings.map.period = 0;
  settings = configured(settings, arguments);

  const FusedMap fused = fuseInput(arguments, settings);
  for (const auto& [fault, count] : fused.dropped) std::cerr << count << " dropped: " << fault << '\n';
  const auto all_hits = static_cast<LogOdds>(std::min(fused.frames, 3) * odds::kHit);
  const bool too_few = !odds::isOccupied(all_hits);
  if (too_few)
    std::cerr << "Too few frames for the usual three hits: keeping the voxels that all of them hit.\n";
  const std::vector<Vec3> centres =
      too_few ? fused.map.grid().centresFrom(all_hits) : fused.map.memory().centres();
  writePcd(out, centres);
  std::cout << "Fused " << fused.frames << " frames into " << centres.size() << " voxels of "
            << settings.map.resolution << " m: " << out << '\n';
  if (arguments.has("free")) writeFreeSpace(arguments.text("free"), fused.map.grid());
  return 0;
}

}  // namespace raptor
