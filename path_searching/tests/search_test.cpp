#include "raptor/path_searching/guide_search.h"
#include "raptor/path_searching/topological_paths.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

Path via(double y) { return {{-3, 0, 0}, {0, y, 0}, {3, 0, 0}}; }

TEST(Uvd, PathsAreEquivalentOnTheSameSideOfEveryObstacle) {
  const KnownMap map({upright(-0.1, -0.1, 0.1, 0.1)});
  const FreeSpace space{map.esdf, 0.3, {}};
  EXPECT_TRUE(space.equivalent(via(1), via(2.5)));
  EXPECT_FALSE(space.equivalent(via(1), via(-1)));
}

TEST(Roadmap, FindsBothSidesOfAPillarAndShortensThem) {
  const KnownMap map({upright(-0.5, -0.5, 0.5, 0.5)});
  const FreeSpace space{map.esdf, 0.3, {}};
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const std::vector<Path> paths = findTopologicalPaths(space, {-3, 0, 0}, {3, 0, 0}, {}, random).paths;
    ASSERT_EQ(paths.size(), 2U) << seed;
    EXPECT_LT(pointAlong(paths[0], 3).y() * pointAlong(paths[1], 3).y(), 0);
    for (const Path& path : paths) {
      EXPECT_LT(length(path), 6.8);
      for (const Vec3& point : resample(path, 100)) EXPECT_GT(map.esdf.distance(point), 0.2);
    }
  }
}

TEST(Roadmap, PruningKeepsTheShortestOfEachClassWithinBothLimits) {
  const KnownMap map({upright(-0.1, -0.1, 0.1, 0.1), upright(-0.1, 1.9, 0.1, 2.1)});
  const FreeSpace space{map.esdf, 0.3, {}};
  const std::vector<Path> paths{via(4), via(1.2), via(-1), via(0.8)};
  RoadmapSettings settings;
  settings.max_paths = 4;
  settings.max_length_ratio = 2;
  EXPECT_EQ(prune(space, paths, settings), (std::vector<Path>{via(0.8), via(-1), via(4)}));
  settings.max_length_ratio = 1.5;
  EXPECT_EQ(prune(space, paths, settings).size(), 2U);
  settings.max_paths = 1;
  EXPECT_EQ(prune(space, paths, settings).size(), 1U);
}

ObstacleMemory memoryOf(const std::vector<Box>& boxes) {
  ObstacleMemory memory(0.1, 1000000);
  for (const Box& box : boxes)
    VoxelBox::covering(box, 0.1).forEach([&](const Voxel& voxel) { memory.insert(voxel); });
  return memory;
}

Box wall(double x0, double y0, double x1, double y1) { return {Vec3(x0, y0, 0), Vec3(x1, y1, 3)}; }

GuideQuery queryTo(const Vec3& goal) {
  return {{0, 0, 1}, goal, Vec3::Zero(), 0.3, {0.5, 0.5}, 0.5, {-kInfinity, 2.5}, {}};
}

TEST(Guide, LeavesARoomByItsDoorAndNeverUnderTheFloor) {
  std::vector<Box> room{wall(3, -3, 3, 3), wall(-3, 3, 3, 3), wall(-3, -3, 3, -3), wall(-3, -3, -3, 1),
                        wall(-3, 2, -3, 3)};
  const ObstacleMemory open = memoryOf(room);
  const auto guide = findGuide(open, queryTo({8, 0, 1}));
  ASSERT_TRUE(guide);
  EXPECT_FALSE(isBlocked(open, *guide, 0.2));
  EXPECT_LT(project(*guide, {-3, 1.5, 1}).away, 0.5);

  room.push_back(wall(-3, 1, -3, 2));
  EXPECT_FALSE(findGuide(memoryOf(room), queryTo({8, 0, 1})));
}

TEST(Guide, ClimbsNoMoreSteeplyThanTheSensorSees) {
  const auto guide = findGuide(memoryOf({}), queryTo({1, 0, 2.4}));
  ASSERT_TRUE(guide);
  EXPECT_GT(length(*guide), 2.2);

  GuideQuery looking_up = queryTo({1, 0, 2.4});
  looking_up.slopes.up = kInfinity;
  EXPECT_LT(length(findGuide(memoryOf({}), looking_up).value()), 1.8);
}

}  // namespace
}  // namespace raptor
