// Files that version 0.1.0 wrote, in format_1/. They must open whole in every later version.
#include "raptor/cloud_io/cloud_file.h"
#include "raptor/tools/tests/command_line.h"

namespace raptor {
namespace {

struct ReleasedFiles : CommandLine {
  ReleasedFiles() {
    std::filesystem::copy(RAPTOR_SOURCE_DIR "/tools/tests/format_1", scratch.path(""),
                          std::filesystem::copy_options::recursive);
  }
};

TEST_F(ReleasedFiles, SettingsAndAMapAreFlownWith) {
  EXPECT_EQ(run("fly --world world.txt --config settings.yaml --prior-map map.pcd"), 0) << err;
}

TEST_F(ReleasedFiles, AFlightLogIsReadToItsEnd) {
  EXPECT_LE(run("replay flight.log --save-map again.pcd --report r.html"), 1) << err;
  EXPECT_EQ(jsonFile("r.json")["holds_decisions"], false);
  EXPECT_GT(jsonFile("r.json")["figures"]["distance"].get<double>(), 1);
  EXPECT_TRUE(mentions(out, "goal 1"));
  EXPECT_FALSE(mentions(out, "cut short"));
  EXPECT_GT(readCloud(scratch.path("again.pcd")).size(), readCloud(scratch.path("map.pcd")).size() / 2);
}

TEST_F(ReleasedFiles, BenchmarkResultsAreMerged) {
  EXPECT_LE(run("bench scenes --planner A --trials 1 --set sim.time_limit=0.2 --out bench --merge"), 1)
      << err;
  EXPECT_EQ(jsonFile("bench/report.json")["flights"].size(), 4U);
}

TEST(Installation, OnNoeticItBringsTf2WhichRosBaseLacks) {
  const std::string script = bytesOfFile(RAPTOR_SOURCE_DIR "/scripts/common.sh");
  EXPECT_TRUE(mentions(script, "ros-noetic-tf2 ros-noetic-tf2-msgs"));
}

}  // namespace
}  // namespace raptor
