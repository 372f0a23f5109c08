#include "raptor/common/mount.h"
#include "raptor/common/simd.h"
#include "raptor/plan_env/map/mapper.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

/// What a camera on a body at the origin sees of the plane x = `wall`; all zeros if that is 0.
DepthFrame wallFrame(double wall, int width = 640, int height = 480, const SensorSettings& mount = {}) {
  const double focal = 0.8 * height;
  DepthFrame frame{0, {width, height, focal, focal, width / 2.0, height / 2.0}, cameraMount(mount), {}};
  for (int v = 0; v < height; ++v) {
    const double forward = frame.mount.rotation.row(0).dot(Vec3(0, (v - height / 2.0) / focal, 1));
    const double depth = wall == 0 ? 0 : (wall - mount.x) / forward;
    frame.millimetres.insert(frame.millimetres.end(), width,
                             static_cast<uint16_t>(std::lround(1000 * depth)));
  }
  return frame;
}

void fuseOften(WorldMap& map, const DepthFrame& frame, int times, const Pose& body = {}) {
  for (int i = 0; i < times; ++i) map.fuse(frame, body);
}

void expectWallAt(const WorldMap& map, double x) {
  const std::vector<Vec3> centres = map.memory().centres();
  EXPECT_GT(centres.size(), 500U);
  for (const Vec3& centre : centres) ASSERT_NEAR(centre.x(), x, 0.01);
  EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(x - 0.3, 0, 0))));
  EXPECT_EQ(map.grid().at(Vec3(x + 0.3, 0, 0)), odds::kUnknown);
}

TEST(Mapping, AWallIsRightAtAnyImageSizeAlsoChangingMidRun) {
  WorldMap changing{Settings()};
  for (const auto& [width, height] : {std::pair(320, 240), std::pair(848, 480), std::pair(1280, 720)}) {
    WorldMap map{Settings()};
    fuseOften(map, wallFrame(3.05, width, height), 3);
    expectWallAt(map, 3.05);
    changing.fuse(wallFrame(3.05, width, height), Pose());
  }
  expectWallAt(changing, 3.05);
}

/// From a point to the nearest column that may be solid.
double roomAt(const Vec3& point, const OccupancyGrid& grid) {
  double least = kInfinity;
  VoxelBox::around(point, 0.4, grid.resolution()).forEach([&](const Voxel& voxel) {
    if (odds::isFree(grid.at(voxel))) return;
    least = std::min(least, distanceToColumns(point, voxel, grid.solidColumns(voxel), grid.resolution()));
  });
  return least;
}

TEST(Mapping, ANearWallIsPlacedToAFewCentimetresAndNeverTooFar) {
  for (double wall = 1.8; wall < 2; wall += 0.007) {
    WorldMap map{Settings()};
    fuseOften(map, wallFrame(wall), 20);
    const double room = roomAt({wall - 0.25, 0, 0}, map.grid());
    EXPECT_LE(room, 0.25) << wall;
    EXPECT_GT(room, 0.2) << wall;
  }
}

TEST(Mapping, ATwigKeepsItsColumnsThoughAFrameMissesIt) {
  DepthFrame twig = wallFrame(5.05);
  for (size_t v = 0; v < 480; ++v) twig.millimetres[v * 640 + 330] = 1540;
  WorldMap map{Settings()};
  fuseOften(map, twig, 5);
  const Vec3 beside(1.54 + SensorSettings().x, 0.21, 0);  // it lies 4 cm to the right
  EXPECT_NEAR(roomAt(beside, map.grid()), 0.23, 0.025);
  map.fuse(wallFrame(5.05), Pose());
  EXPECT_NEAR(roomAt(beside, map.grid()), 0.23, 0.025);
}

TEST(Mapping, ATwigAgainstTheSkyIsFollowedFromColumnToColumn) {
  WorldMap map{Settings()};
  for (size_t u = 350; u > 320; --u) {
    DepthFrame twig = wallFrame(DepthFrame::kOutOfRange / 1000.0);
    for (size_t v = 0; v < 480; ++v) twig.millimetres[v * 640 + u] = 1240;
    fuseOften(map, twig, 3);
    const double y = 1.24 * (319.5 - static_cast<double>(u)) / 384;
    EXPECT_LT(roomAt({1.24 + SensorSettings().x, y + 0.2, 0}, map.grid()), 0.21) << u;
  }
}

TEST(Mapping, ColumnsAreFilledAgainByAThingThatComesNearerAndByFlight) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(1.99), 20);
  ASSERT_GT(roomAt({1.7, 0, 0}, map.grid()), 0.24);
  WorldMap flown = map;
  fuseOften(map, wallFrame(1.91), 3);
  EXPECT_LT(roomAt({1.7, 0, 0}, map.grid()), 0.21) << "far columns are looked at in turns";

  WorldMap near{Settings()};
  fuseOften(near, wallFrame(1.19), 5);
  ASSERT_GT(roomAt({0.9, 0, 0}, near.grid()), 0.24);
  near.fuse(wallFrame(1.11), Pose());
  EXPECT_LT(roomAt({0.9, 0, 0}, near.grid()), 0.21) << "near ones in every frame";

  for (int i = 1; i < 6; ++i) flown.fuse(wallFrame(5), {rotationFromAngles(0, 0, kPi), {-0.4 * i, 0, 0}});
  EXPECT_LT(roomAt({1.7, 0, 0}, flown.grid()), 0.21);
}

TEST(Mapping, ALidarThatShowsNothingOfWhatACameraShowsIsBlindFromTheStart) {
  WorldMap map{Settings()};
  map.fuse(CloudFrame{-5, Pose(), false, {}}, Pose());  // long enough ago for open sky
  fuseOften(map, wallFrame(3.05), 8);
  for (int sweep = 0; sweep < 4; ++sweep) EXPECT_FALSE(map.fuse(CloudFrame(), Pose()));
  EXPECT_EQ(map.grid().at(Vec3(-3, 0, 0)), odds::kUnknown);
  EXPECT_TRUE(map.fuse(CloudFrame(), {Mat3::Identity(), {-10, 0, 0}})) << "from there, none is due";
}

TEST(Mapping, AWallIsRightFromAPitchedMount) {
  SensorSettings mount;
  mount.x = 0.1;
  mount.pitch = 0.35;
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(2.05, 640, 480, mount), 3);
  expectWallAt(map, 2.05);
}

TEST(Mapping, AWallStaysWhenItIsTooNearToMeasure) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(2.05), 5);
  fuseOften(map, wallFrame(0), 30, {Mat3::Identity(), {1.9, 0, 0}});
  expectWallAt(map, 2.05);
}

TEST(Mapping, OpenAirClearsHoweverItIsMarked) {
  for (const uint16_t mark : {DepthFrame::kNoReading, DepthFrame::kOutOfRange, uint16_t{65535}}) {
    DepthFrame frame = wallFrame(0);
    std::fill(frame.millimetres.begin(), frame.millimetres.end(), mark);
    WorldMap map{Settings()};
    map.fuse(frame, Pose());
    EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(4, 0, 0)))) << mark;
    EXPECT_EQ(map.grid().at(Vec3(1, 2, 0)), odds::kUnknown);  // out of view
    EXPECT_EQ(map.memory().cellCount(), 0U);
  }
}

/// A box 1 m wide, at 2.05 m, before a wall at `behind`.
DepthFrame boxFrame(double behind) {
  DepthFrame frame = wallFrame(behind);
  for (size_t v = 150; v < 330; ++v) std::fill_n(&frame.millimetres[v * 640 + 230], 180, 2050);
  return frame;
}

TEST(Mapping, ABoxThatIsTakenAwayClearsWithinASecond) {
  for (const double behind : {5.05, DepthFrame::kOutOfRange / 1000.0, 0.0}) {
    WorldMap map{Settings()};
    fuseOften(map, boxFrame(behind), 30);
    ASSERT_TRUE(map.memory().isNear({2.05, 0, 0}, 0.1));
    fuseOften(map, wallFrame(behind), 15);  // every second frame of 30
    EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(2.05, 0, 0)))) << behind;
    EXPECT_FALSE(map.memory().isNear({2.05, 0, 0}, 1)) << behind;
  }
}

TEST(Mapping, AWallWhoseReadingsAllGoAtOnceStaysAndTheCameraIsBlind) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(2.05), 5);
  fuseOften(map, wallFrame(0), 60);
  EXPECT_EQ(map.quality(0), FrameQuality::kBlind);
  expectWallAt(map, 2.05);
  EXPECT_TRUE(map.fuse(wallFrame(2.05), Pose()));
}

TEST(Mapping, WhatWasGuessedUnderACoverIsWithdrawnOnceItComesOff) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(0), 5);
  ASSERT_TRUE(odds::isFree(map.grid().at(Vec3(3, 0, 0))));
  fuseOften(map, wallFrame(2.05), 3);
  expectWallAt(map, 2.05);
}

const Pose kTurnedAway{rotationFromAngles(0, 0, kPi / 2), Vec3::Zero()};

TEST(Mapping, AViewThatTurnsBlankDuringAGapInTheImagesIsBlind) {
  for (const double gap : {0.1, 1.0}) {
    WorldMap map{Settings()};
    fuseOften(map, wallFrame(2.05), 5);
    DepthFrame blank = wallFrame(0);
    blank.stamp = gap;
    map.fuse(blank, kTurnedAway);
    EXPECT_EQ(map.quality(0), gap < 0.5 ? FrameQuality::kBlank : FrameQuality::kBlind);
  }
}

TEST(Mapping, WhatWasGuessedUnderACoverIsWithdrawnThoughTheCameraTurnedMeanwhile) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(0), 5);
  fuseOften(map, wallFrame(0), 5, kTurnedAway);
  fuseOften(map, wallFrame(2.05), 3);
  expectWallAt(map, 2.05);
  EXPECT_EQ(map.grid().at(Vec3(0, 3, 0)), odds::kUnknown);
}

TEST(Mapping, ABlankRegionNeverOpensAConfirmedWall) {
  for (const size_t first_row : {0, 100}) {  // all the way up, and ringed by readings
    WorldMap map{Settings()};
    DepthFrame frame = wallFrame(1.85);
    fuseOften(map, frame, 5);
    const size_t voxels = map.memory().centres().size();
    for (size_t v = first_row; v < 480 - first_row; ++v)
      std::fill_n(&frame.millimetres[v * 640 + 100], 400, 0);
    fuseOften(map, frame, 60);
    EXPECT_EQ(map.memory().centres().size(), voxels);
    for (const Vec3& free : map.grid().centresFrom(odds::kSeenThrough, odds::kTrusted))
      ASSERT_LT(free.x(), 1.85);
  }
}

TEST(Mapping, AGuessALoneHitAndTheStartsTrustLapseButWhatWasSeenDoesNot) {
  WorldMap map{Settings()};
  map.trust({-1, 0, 0}, 0.3, [](const Vec3&) { return true; });
  DepthFrame frame = wallFrame(0);
  for (size_t v = 0; v < 480; ++v) std::fill_n(&frame.millimetres[v * 640], 250, 5050);
  map.fuse(frame, Pose());
  const auto at = [&](double x, double y) { return map.grid().at(Vec3(x, y, 0)); };
  EXPECT_EQ(at(4, -1), odds::kGuessed);
  EXPECT_EQ(at(5.05, 2), odds::kHit);

  const Pose turned{rotationFromAngles(0, 0, kPi / 2), Vec3::Zero()};
  for (frame = wallFrame(1.05); frame.stamp < 12; frame.stamp += 0.5) map.fuse(frame, turned);
  EXPECT_EQ(at(4, -1), odds::kUnknown);
  EXPECT_EQ(at(5.05, 2), odds::kUnknown);
  EXPECT_EQ(at(4, 2), odds::kSeenThrough);
  EXPECT_TRUE(odds::isAssumedFree(at(1, -0.3)));  // beside the vehicle, which could not see it again
  EXPECT_EQ(at(-1, 0), odds::kTrusted);
  frame.stamp += 1;
  map.fuse(frame, {turned.rotation, {3, 0, 0}});
  EXPECT_EQ(at(-1, 0), odds::kUnknown);
}

TEST(Mapping, NoGuessReachesIntoTheMinimumRange) {
  Settings settings;
  settings.sensor.min_range = 0.7;
  WorldMap map(settings);
  map.fuse(wallFrame(0), Pose());
  EXPECT_EQ(map.grid().at(Vec3(0.65, 0, 0)), odds::kUnknown);
  EXPECT_EQ(map.grid().at(Vec3(0.85, 0, 0)), odds::kGuessed);
}

TEST(Mapping, ALidarsBlankDirectionNeedsSeveralSweepsAndItsBlindRangeStaysUnknown) {
  Settings settings;
  settings.sensor.min_range = 0.5;
  WorldMap map(settings);
  map.fuse(CloudFrame{-5, Pose(), false, {}}, Pose());  // long enough ago for open sky
  const CloudFrame nothing_ahead{0, Pose(), false, {{-5, 0, 0}}};
  for (int sweep = 0; sweep < 2; ++sweep) map.fuse(nothing_ahead, Pose());
  EXPECT_EQ(map.grid().at(Vec3(2, 0, 0)), odds::kUnknown);
  for (int sweep = 0; sweep < 3; ++sweep) map.fuse(nothing_ahead, Pose());
  EXPECT_EQ(map.grid().at(Vec3(2, 0, 0)), odds::kGuessed);
  EXPECT_EQ(map.grid().at(Vec3(0.45, 0, 0)), odds::kUnknown);
}

TEST(Mapping, ASmallThingCountsOnceItIsThereInTheNextFrame) {
  WorldMap map{Settings()};
  DepthFrame frame = wallFrame(6.05);
  fuseOften(map, frame, 3);
  for (size_t v = 230; v < 236; ++v) std::fill_n(&frame.millimetres[v * 640 + 310], 6, 2050);
  map.fuse(frame, Pose());
  EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(2.05, 0.05, 0.05))));
  map.fuse(frame, Pose());
  EXPECT_TRUE(odds::isObstacle(map.grid().at(Vec3(2.05, 0.05, 0.05))));
}

TEST(Mapping, OnePixelOfAPoleClosesSpaceThatWasLongFree) {
  WorldMap map{Settings()};
  DepthFrame frame = wallFrame(6.05);
  fuseOften(map, frame, 20);
  for (size_t v = 0; v < 480; ++v) frame.millimetres[v * 640 + 326] = 3050;
  map.fuse(frame, Pose());
  EXPECT_TRUE(odds::isObstacle(map.grid().at(Vec3(3.05, -0.05, 0))));
}

TEST(Mapping, VectorAndScalarCodeGiveTheSameGrid) {
  std::vector<std::vector<LogOdds>> grids;
  for (const bool avx2 : {false, true}) {
    simd::allow_avx2 = avx2;
    Random random(5);
    WorldMap map{Settings()};
    for (int i = 0; i < 4; ++i) {
      DepthFrame frame = wallFrame(3 + i);
      for (uint16_t& depth : frame.millimetres)
        depth = random.uniform() < 0.1 ? 0 : depth + random.next() % 200;
      map.fuse(frame, {rotationFromAngles(0.1 * i, -0.1 * i, i), randomVector(random, 0.4)});
    }
    const LogOdds* const first = map.grid().data(map.grid().window().first);
    grids.emplace_back(first, first + map.grid().window().count());
  }
  EXPECT_TRUE(grids[0] == grids[1]);
}

TEST(Mapping, TheGridSlidesOnEveryAxisAndObstaclesComeBack) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(2.05), 3);
  for (int axis = 0; axis < 3; ++axis) {
    map.follow(-50 * Vec3::Unit(axis));
    EXPECT_EQ(map.grid().at(Vec3(2.05, 0, 0)), odds::kUnknown);
    map.follow(Vec3::Zero());
    EXPECT_TRUE(odds::isOccupied(map.grid().at(Vec3(2.05, 0, 0))));
    EXPECT_EQ(map.grid().at(Vec3(1, 0, 0)), odds::kUnknown);  // free space is not remembered
  }
}

TEST(Mapping, ASlideKeepsEveryVoxelThatStaysAndWipesTheRest) {
  Random random(6);
  OccupancyGrid grid(MapSettings{0.2, 6, 3, 1000});
  for (int slide = 0; slide < 20; ++slide) {
    grid.window().forEach(
        [&](const Voxel& voxel) { *grid.data(voxel) = static_cast<LogOdds>(1 + random.next() % 40); });
    const OccupancyGrid before = grid;
    grid.follow(randomVector(random, 2.5));
    grid.window().forEach([&](const Voxel& voxel) { ASSERT_EQ(grid.at(voxel), before.at(voxel)); });
  }
}

TEST(Mapping, CloudsInEitherFrameGiveTheSameMapAndAPoleStaysBehindTheVehicle) {
  const Pose body{rotationFromAngles(0, 0, 0.5), {0.21, 0.33, 1.02}};
  std::vector<std::vector<Vec3>> maps;
  for (const bool in_world : {false, true}) {
    Settings settings;
    settings.lidar.fov_horizontal = 2;
    WorldMap map(settings);
    map.fuse(CloudFrame{-5, Pose(), false, {}}, body);  // so few returns are believed only after a while
    CloudFrame cloud{0, {Mat3::Identity(), {0.1, 0, 0}}, in_world, {}};
    for (int i = 0; i < 20; ++i) {
      const Vec3 point(3.05, 1.05, 0.05 + 0.1 * i);
      cloud.points.emplace_back((in_world ? point : (body * cloud.mount).inverse() * point).cast<float>());
    }
    for (int i = 0; i < 3; ++i) map.fuse(cloud, body);
    EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(1.65, 0.75, 1.05))));
    const CloudFrame away{0, Pose(), false, {{20, 0, 0}}};
    for (int i = 0; i < 30; ++i) map.fuse(away, {rotationFromAngles(0, 0, 3.5), body.position});
    maps.push_back(map.memory().centres());
  }
  EXPECT_EQ(maps[0].size(), 20U);
  EXPECT_EQ(maps[0], maps[1]);
}

TEST(Mapping, TheMemoryKeepsToItsCapAndForgetsTheFarthestFirst) {
  Settings settings;
  settings.map.memory_cells = 1000;
  WorldMap map(settings);
  const DepthFrame frame = wallFrame(3.05, 64, 48);
  for (int x = 0; x <= 2000; x += 20) {
    fuseOften(map, frame, 3, {Mat3::Identity(), Vec3(x, 0, 0)});
    ASSERT_LT(map.memory().cellCount(), 1300U);  // the cap, and one view
  }
  EXPECT_TRUE(map.memory().isNear({1983, 0, 0}, 0.3));
  EXPECT_FALSE(map.memory().isNear({3, 0, 0}, 0.3));
}

TEST(Mapping, AReadingConfirmsAVoxelOnlyFromWhereItsNoiseIsSmall) {
  for (const double noise : {0.001, 0.02}) {
    Settings settings;
    settings.sensor.noise = noise;
    WorldMap map(settings);
    fuseOften(map, wallFrame(3.05), 5);
    EXPECT_EQ(odds::isConfirmed(map.grid().at(Vec3(3.05, 0, 0))), noise < 0.01);
  }
}

TEST(Mapper, FaultyOdometryIsNamedAndNothingIsFusedFromIt) {
  Mapper mapper{Settings()};
  ASSERT_FALSE(mapper.add(Odometry{10, Pose()}).fault);
  const auto fault = [&](const Odometry& odometry) { return mapper.add(odometry).fault.value_or(""); };
  EXPECT_TRUE(mentions(fault({10.01, {Mat3::Identity(), {NAN, 0, 0}}}), "not finite"));
  EXPECT_TRUE(mentions(fault({10.02, {Mat3::Identity(), {1000, 0, 0}}}), "jumped"));
  EXPECT_TRUE(mentions(fault({10.03, {Mat3::Zero(), Vec3::Zero()}}), "orientation"));
  EXPECT_TRUE(mentions(fault({9, Pose()}), "stepped back"));
  DepthFrame frame = wallFrame(2);
  frame.stamp = 10.02;
  mapper.add(frame);
  EXPECT_FALSE(mapper.fuseNewest());
}

TEST(Mapper, OnlyTheNewestFrameIsFusedAtThePoseOfItsStamp) {
  Mapper mapper{Settings()};
  mapper.add(Odometry{0, Pose(), {6, 0, 0}});
  for (const double stamp : {0.01, 0.02, 0.05}) {
    DepthFrame frame = wallFrame(stamp == 0.05 ? 3.05 : 1.05);
    frame.stamp = stamp;
    mapper.add(frame);
  }
  mapper.add(Odometry{0.1, {Mat3::Identity(), {0.6, 0, 0}}});
  EXPECT_TRUE(mapper.fuseNewest());
  EXPECT_FALSE(mapper.fuseNewest());
  EXPECT_EQ(mapper.fusedStamp(), 0.05);
  for (const Vec3& hit : mapper.map().grid().centresFrom(1)) ASSERT_NEAR(hit.x(), 3.35, 0.01);
}

/// Along x, facing away from all that lies beyond the origin.
void flyThrough(WorldMap& map, const std::vector<double>& places) {
  for (const double x : places) map.fuse(wallFrame(3), {rotationFromAngles(0, 0, kPi), {x, 0, 0}});
}

TEST(Mapping, SpaceBesideASurfaceThatIsLeftBehindMustBeSeenAgain) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(2.05), 5);
  flyThrough(map, {-2});
  EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(1.95, 0, 0))));
  flyThrough(map, {-4});
  EXPECT_EQ(map.grid().at(Vec3(1.95, 0, 0)), odds::kUnknown);
  EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(1.85, 0, 0))));
  flyThrough(map, {-2, 0});
  EXPECT_EQ(map.grid().at(Vec3(1.85, 0, 0)), odds::kUnknown) << "it has drifted further";
  EXPECT_TRUE(odds::isFree(map.grid().at(Vec3(1.75, 0, 0))));
}

TEST(Mapping, SoMustSpaceBesideWhatWasNeverSeenUnlessItIsCloseToTheVehicle) {
  WorldMap map{Settings()};
  fuseOften(map, wallFrame(5.05), 5);
  const auto widthAt = [&](double x) {
    int voxels = 0;
    for (double y = -3.95; y < 4; y += 0.1) voxels += odds::isFree(map.grid().at(Vec3(x, y, 0))) ? 1 : 0;
    return voxels;
  };
  const int near = widthAt(0.65);
  const int far = widthAt(3.05);
  flyThrough(map, {-2, 0});
  EXPECT_EQ(widthAt(0.65), near);
  EXPECT_EQ(widthAt(3.05), far - 2);
}

}  // namespace
}  // namespace raptor
