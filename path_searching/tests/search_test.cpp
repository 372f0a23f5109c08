#include "raptor/path_searching/topological_paths.h"
#include "raptor/path_searching/unknown_space_prior.h"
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

TEST(UnknownSpacePrior, ChargesNothingInOpenAir) {
  KnownMap map({});
  fillBox(map.grid, upright(0, -9, 9, 9), odds::kUnknown);
  EXPECT_EQ(
      UnknownSpacePrior(map.grid, {map.esdf, 0.3, {}}, {-4, 0, 0}, {4, 0, 0}, 3).priceAt({2, 0, 0}).first, 0);
}

}  // namespace
}  // namespace raptor
