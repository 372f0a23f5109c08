// What the map makes of faulty depth: rendered, and real.
#include <png.h>

#include "raptor/cloud_io/cloud_file.h"
#include "raptor/common/mount.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/depth/depth_decoding.h"
#include "raptor/tools/cli/folder_source.h"
#include "raptor/tools/tests/command_line.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {
namespace {

/// A camera that stands 1 m above the floor, and the map of what it sees.
struct Tripod {
  void look(const std::vector<Solid>& solids, int frames, double roll = 0) {
    world.solids = solids;
    const auto renderer = makeCpuRenderer(world);
    SimulatedCamera camera(simulator.camera, {}, 1);
    const Pose body{rotationFromAngles(roll, 0, 0), Vec3::UnitZ()};
    for (int i = 0; i < frames; ++i, time += 0.067) {
      DepthFrame frame = camera.capture(*renderer, time, body);
      spoil(frame);
      map.fuse(frame, body);
    }
  }
  LogOdds at(double x, double y, double z) const { return map.grid().at(Vec3(x, y, z)); }

  World world;
  SimulatorSettings simulator;
  WorldMap map{Settings()};
  std::function<void(DepthFrame&)> spoil = [](DepthFrame&) {};
  double time = 0;
};

TEST(Depth, SkyOverOpenGroundIsGuessedFreeHoweverTheCameraIsRolled) {
  for (const double roll : {0.0, 0.6, kPi / 2}) {
    Tripod tripod;
    tripod.look({}, 1, roll);
    EXPECT_EQ(tripod.at(5, 0, 2), odds::kGuessed) << roll;
    EXPECT_EQ(tripod.at(3, 0, 0.4), odds::kSeenThrough) << roll;
  }
}

TEST(Depth, AWallWithNoReadingsEndsWhereTheFloorDoes) {
  Tripod tripod;
  tripod.spoil = [](DepthFrame& frame) { std::fill_n(frame.millimetres.begin(), 640 * (240 + 384 / 3), 0); };
  tripod.look({wall(3.15, -9, 3.15, 9)}, 5);
  EXPECT_TRUE(odds::isFree(tripod.at(2, 0, 1.5)));
  for (const Vec3& free : tripod.map.grid().centresFrom(odds::kSeenThrough, odds::kTrusted))
    ASSERT_LT(free.x(), 3);
}

TEST(Depth, BlotchesOnAWallArePresumedToBeWallButAreNotSavedAsSuch) {
  Tripod tripod;
  tripod.simulator.camera.faults.blotches = 0.5;
  tripod.look({wall(3.2, -9, 3.2, 9)}, 5, 0.2);
  for (const Vec3& free : tripod.map.grid().centresFrom(odds::kSeenThrough, odds::kTrusted))
    ASSERT_LT(free.x(), 3.1);
  const std::vector<Vec3> presumed = tripod.map.grid().centresFrom(odds::kPresumed, odds::kPresumed);
  EXPECT_GT(presumed.size(), 150U);
  for (const Vec3& point : presumed) ASSERT_LT(tripod.world.distance(point), 0.2) << point.transpose();
  for (const Vec3& point : tripod.map.memory().centres())
    ASSERT_NE(tripod.map.grid().at(point), odds::kPresumed);
}

TEST(Depth, TheBlankTopOfAFarWallIsNoSky) {
  Tripod tripod;
  LimitSettings fast;
  fast.max_vel = 10;
  tripod.map.suitLimits(fast);
  tripod.spoil = [](DepthFrame& frame) { std::fill_n(frame.millimetres.begin(), 640 * 240, 0); };
  tripod.look({wall(7.75, -9, 7.75, 9)}, 5);
  EXPECT_TRUE(odds::isFree(tripod.at(5, 0, 2)));
  for (const Vec3& guessed : tripod.map.grid().centresFrom(odds::kGuessed, odds::kTrusted))
    ASSERT_LT(guessed.x(), 8.2) << guessed.transpose();
  EXPECT_FALSE(odds::isFree(tripod.at(7.9, 0, 2)));
}

TEST(Depth, NoGuessReachesThroughABlankPartOfACeiling) {
  Tripod tripod;
  tripod.spoil = [](DepthFrame& frame) {
    for (int row = 0; row < 170; ++row) std::fill_n(&frame.millimetres[640 * row + 200], 240, 0);
  };
  tripod.look({Solid::box({0, 0, 2.1}, {30, 30, 0.2})}, 5);
  EXPECT_TRUE(odds::isFree(tripod.at(2.5, 0, 1.6)));
  for (const Vec3& free : tripod.map.grid().centresFrom(odds::kSeenThrough, odds::kTrusted))
    ASSERT_LT(free.z(), 2.1) << free.transpose();
}

TEST(Depth, ATwigIsAThinThingButTrunksSpeckleAndBlotchesAreNot) {
  Tripod tripod;
  applyConditions("stereo", tripod.simulator);
  tripod.look({pole(2, 0.8), pole(3.8, -1, 0.1), wall(7, 0, 7, 9)}, 30);
  EXPECT_EQ(tripod.map.thinThingsStamp(), -kInfinity);
  tripod.look({Solid::pole({2.5, -0.3, 0.8}, {2.5, -1, 1.4}, 0.015)}, 5);
  EXPECT_GT(tripod.map.thinThingsStamp(), 0);
}

TEST(Depth, SpeckleAndFlyingPixelsMakeNoObstacleButATwigDoes) {
  Tripod tripod;
  applyConditions("stereo", tripod.simulator);
  tripod.simulator.camera.faults.blotches = 0;
  tripod.simulator.camera.noise = 0.002;
  tripod.look({pole(2, 0.8), wall(5, -9, 5, 9), Solid::pole({3.05, -0.55, 0.8}, {3.05, -1.3, 1.4}, 0.015)},
              30);
  // A flying pixel close to the far surface passes for noise on it, and counts until it is seen through.
  for (const Vec3& point : tripod.map.grid().centresFrom(odds::kPresumed))
    ASSERT_LT(tripod.world.distance(point), 0.7);
  for (const Vec3& point : tripod.map.grid().centresFrom(odds::kOccupied))
    ASSERT_LT(tripod.world.distance(point), 0.45);
  EXPECT_TRUE(tripod.map.memory().isNear({3.05, -0.925, 1.1}, 0.1));
}

TEST(Depth, ABoxWithSkyBehindClearsWhenTakenAwayButNotWhenItsTopGoesBlank) {
  const Solid box = Solid::box({3.25, 0, 1}, {0.4, 1, 2});
  Tripod blank;
  blank.look({box}, 10);
  blank.spoil = [](DepthFrame& frame) { std::fill_n(frame.millimetres.begin(), 640 * 240, 0); };
  blank.look({box}, 45);
  EXPECT_TRUE(odds::isConfirmed(blank.at(3.05, 0, 1.5)));
  EXPECT_EQ(blank.at(4, 0, 1.5), odds::kUnknown);

  Tripod taken;
  taken.look({box}, 10);
  taken.look({}, 15);
  EXPECT_TRUE(odds::isFree(taken.at(3.05, 0, 1.5)));
  EXPECT_FALSE(taken.map.memory().isNear({3.05, 0, 1.2}, 0.7));
}

TEST(Depth, ABranchThatStopsGivingReadingsStays) {
  Tripod tripod;
  tripod.look({pole(2.55, 1), Solid::pole({2.55, 1, 1.55}, {2.55, -0.5, 1.55}, 0.015)}, 10);
  tripod.look({pole(2.55, 1)}, 60);
  EXPECT_TRUE(odds::isConfirmed(tripod.at(2.55, 0, 1.55)));
}

std::string writeMask(const Scratch& scratch, uint32_t width, uint32_t height, size_t black_rows) {
  std::vector<uint8_t> pixels(size_t{width} * height, 255);
  std::fill_n(pixels.begin(), black_rows * width, 0);
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width;
  image.height = height;
  EXPECT_TRUE(
      png_image_write_to_file(&image, scratch.path("my mask.png").c_str(), 0, pixels.data(), 0, nullptr));
  return scratch.path("my mask.png");
}

TEST_F(CommandLine, AMaskHidesPropellersAndTheLogReplaysWithoutIt) {
  const std::string mask = writeMask(scratch, 160, 120, 10);
  std::filesystem::create_directory(scratch.path("config"));
  scratch.write("config/mine.yaml", "sensor.mask: ../my mask.png\n");
  const std::string flight = "fly --world hop.txt --set sim.propellers=true --set sim.time_limit=6 ";
  EXPECT_EQ(run(flight), 1);
  EXPECT_EQ(run(flight + "--config config/mine.yaml --record log"), 0) << out << err;
  std::filesystem::remove(mask);
  EXPECT_EQ(run("replay log"), 0) << out << err;
}

TEST(Depth, AMaskThatCannotBeMeantIsRefused) {
  const Scratch scratch;
  Settings settings;
  settings.sensor.mask = writeMask(scratch, 160, 120, 100);
  EXPECT_TRUE(mentions(errorOf([&] { VehicleMask(settings, 0); }), "paint the vehicle black"));
  settings.sensor.mask = writeMask(scratch, 100, 100, 5);
  const VehicleMask square(settings, 0);
  EXPECT_TRUE(mentions(errorOf([&] { square.check({640, 480}); }), "not the shape of the depth image"));
}

TEST(Depth, ARealD435FreesNothingBehindTheWallThatItFaces) {
  const std::string folder = publicData("d435_frames");
  if (folder.empty()) GTEST_SKIP() << "needs the data set d435_frames; set RAPTOR_DATA";
  DepthImage image = decodePng(bytesOfFile(folder + "/depth_0.png"));
  const TextRow row = readRows(folder + "/intrinsics.txt").front();
  const Camera camera{image.width, image.height, row.number(2), row.number(3), row.number(4), row.number(5)};
  WorldMap map{Settings()};
  for (int i = 0; i < 10; ++i) map.fuse(DepthFrame{0, camera, cameraMount({}), image.millimetres}, Pose());
  const std::vector<Vec3> free = map.grid().centresFrom(odds::kSeenThrough, odds::kTrusted);
  EXPECT_GT(free.size(), 200U);
  for (const Vec3& centre : free) ASSERT_LT(centre.x(), 3);
}

TEST(Depth, OnRealFramesGuessesFreeFewVoxelsThatHoldASurface) {
  for (const char* name : {"tum_desk", "tum_cabinet"}) {
    const std::string folder = publicData(name);
    if (folder.empty()) GTEST_SKIP() << "needs the data set " << name << "; set RAPTOR_DATA";
    const std::vector<Vec3> surfaces = fuseFolder(folder, Settings()).map.memory().centres();
    std::array<double, 2> freed{};  // with guesses, and without
    readFolder(folder, [&](const DepthFrame& frame, const Pose& eye) {
      for (const int without : {0, 1}) {
        Settings settings;
        if (without == 1) settings.sensor.empty_range = 0;
        WorldMap map(settings);
        map.fuse(frame, eye);
        for (const Vec3& surface : surfaces)
          freed.at(without) += odds::isFree(map.grid().at(surface)) ? 1 : 0;
      }
    });
    EXPECT_LE(freed[0], 1.2 * freed[1]) << name;
    std::cout << name << ": " << freed[0] << " against " << freed[1] << '\n';
  }
}

TEST_F(CommandLine, MapWritesTheFreeSpace) {
  const std::string folder = publicData("tum_cabinet");
  if (folder.empty()) GTEST_SKIP() << "needs the data set tum_cabinet; set RAPTOR_DATA";
  ASSERT_EQ(run("map '" + folder + "' --out m.pcd --free f.pcd"), 0) << err;
  const std::vector<Vec3> free = readCloud(scratch.path("f.pcd"));
  EXPECT_GT(free.size(), 5000U);
  for (const Vec3& centre : free) ASSERT_GT(centre.z(), -0.1);
}

}  // namespace
}  // namespace raptor
