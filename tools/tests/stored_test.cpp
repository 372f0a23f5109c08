// What a user has stored outlives resets, small memories and full disks.
#include <sys/resource.h>

#include <csignal>

#include "raptor/cloud_io/cloud_file.h"
#include "raptor/plan_env/map/map_file.h"
#include "raptor/tools/tests/command_line.h"

namespace raptor {
namespace {

/// While it lasts, no file of this process or of its children can grow beyond `bytes`.
class FullDisk {
 public:
  explicit FullDisk(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit small{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
  }
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }
  FullDisk(const FullDisk&) = delete;
  FullDisk& operator=(const FullDisk&) = delete;

 private:
  rlimit before_{};
  void (*handler_)(int);
};

/// site.pcd holds a wall 400 m long, high over the hop and out of its view.
struct Stored : CommandLine {
  Stored() {
    for (int i = 0; i < 4000; ++i) wall.emplace_back(-200.05 + 0.1 * i, 30.05, 20.05);
    writePcd(site, wall);
  }

  int fly(const std::string& flags) {
    return run("fly --world hop.txt --set sim.width=160 --set sim.height=120 " + flags);
  }
  size_t leftOfTheWall(const std::string& name) const {
    const std::vector<Vec3> points = readCloud(scratch.path(name));
    return std::count_if(points.begin(), points.end(), [](const Vec3& point) { return point.z() > 20; });
  }

  std::vector<Vec3> wall;
  std::string site = scratch.path("site.pcd");
};

TEST_F(Stored, APriorMapOutlivesAResetAndASmallMemory) {
  for (const char* trouble : {"--set sim.clock_back_at=1", "--set map.memory_cells=1000", ""}) {
    writePcd(site, wall);
    EXPECT_LT(fly(std::string("--prior-map site.pcd --save-map site.pcd ") + trouble), 2) << err;
    EXPECT_EQ(leftOfTheWall("site.pcd"), wall.size()) << trouble;
    EXPECT_EQ(err, "") << trouble;
  }
}

TEST_F(Stored, WhatTheSensorHasSeenGoIsNoLoss) {
  wall.emplace_back(2.05, -0.65, 0.55);
  writePcd(site, wall);
  fly("--prior-map site.pcd --save-map site.pcd");
  for (const Vec3& point : readCloud(site)) ASSERT_GT((point - wall.back()).norm(), 0.01);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("site.1.pcd")));
}

TEST_F(Stored, AMapThatHoldsMoreThanTheNewOneIsKeptBesideItWithAWarning) {
  const std::string before = bytesOfFile(site);
  EXPECT_EQ(fly("--save-map site.pcd"), 0);
  EXPECT_TRUE(mentions(err, "kept as site.1.pcd"));
  EXPECT_EQ(bytesOfFile(scratch.path("site.1.pcd")), before);

  scratch.write("site.pcd", "of another program");
  EXPECT_EQ(fly("--save-map site.pcd"), 0);
  EXPECT_EQ(bytesOfFile(scratch.path("site.2.pcd")), "of another program");
}

TEST_F(Stored, SavingThroughALinkKeepsTheLinkAndOnAFullDiskTheOldMap) {
  std::filesystem::create_symlink("site.pcd", scratch.path("link.pcd"));
  const std::string before = bytesOfFile(site);
  for (const char* prior : {"--prior-map link.pcd", ""}) {
    const FullDisk disk(before.size() / 2);
    EXPECT_EQ(fly(std::string("--save-map link.pcd ") + prior), 2);
    EXPECT_EQ(bytesOfFile(site), before);
  }
  EXPECT_EQ(fly("--prior-map link.pcd --save-map link.pcd"), 0);
  EXPECT_TRUE(std::filesystem::is_symlink(scratch.path("link.pcd")));
  EXPECT_GT(bytesOfFile(site).size(), before.size());
}

TEST_F(Stored, AFlightLogThatTheDiskCutsShortIsAnError) {
  const FullDisk disk(50000);
  EXPECT_EQ(fly("--record flight.log"), 2);
  EXPECT_TRUE(mentions(err, "the flight log has stopped"));
}

}  // namespace
}  // namespace raptor
