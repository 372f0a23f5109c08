#include "raptor/common/simd.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

OccupancyGrid speckledGrid(const VoxelBox& box) {
  Random random(3);
  OccupancyGrid grid(MapSettings{0.1, 6, 3, 1000});
  box.forEach([&](const Voxel& voxel) {
    *grid.data(voxel) = random.uniform() < 0.001 ? odds::kCeiling : odds::kFloor;
  });
  fillBox(grid, Box(Vec3(0, 0, -0.3), Vec3(0.5, 0.6, 0.2)), odds::kCeiling);
  return grid;
}

TEST(Esdf, EqualsBruteForceByEitherTransformAndEitherInstructionSet) {
  const Box region(Vec3(-1.45, -0.95, -0.65), Vec3(1.25, 0.85, 0.55));
  const VoxelBox box = VoxelBox::covering(region, 0.1);
  const OccupancyGrid grid = speckledGrid(box);
  std::array<std::vector<Voxel>, 2> kinds;  // free, and obstacles
  box.forEach(
      [&](const Voxel& voxel) { kinds.at(odds::isObstacle(grid.at(voxel)) ? 1 : 0).push_back(voxel); });

  for (const auto& [truncation, avx2] : {std::pair(0.6, true), std::pair(0.6, false), std::pair(2.5, true)}) {
    simd::allow_avx2 = avx2;
    Esdf esdf;
    esdf.update(grid, region, truncation);
    for (const int inside : {0, 1}) {
      for (const Voxel& voxel : kinds.at(inside)) {
        int least = 1 << 20;
        for (const Voxel& other : kinds.at(1 - inside))
          least = std::min(least, (other - voxel).squaredNorm());
        const double nearest = 0.1 * std::sqrt(least);
        ASSERT_NEAR(esdf.distance(centreOf(voxel, 0.1)),
                    inside == 1 ? 0.1 - nearest : std::min(nearest, truncation), 1e-5);
      }
    }
  }
}

TEST(Esdf, GradientEqualsFiniteDifferences) {
  const Box region(Vec3::Constant(-1), Vec3::Constant(1));
  Esdf esdf;
  esdf.update(speckledGrid(VoxelBox::covering(region, 0.1)), region, 1);
  Random random(4);
  for (int i = 0; i < 300; ++i) {
    const Vec3 point = randomVector(random, 1.2);
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 step = 1e-8 * Vec3::Unit(axis);
      ASSERT_NEAR((esdf.distance(point + step) - esdf.distance(point - step)) / 2e-8,
                  esdf.sample(point).gradient[axis], 1e-5);
    }
  }
}

TEST(Esdf, UnknownSpaceCountsAsFreeButInTheBlindCones) {
  const OccupancyGrid unknown(MapSettings{0.1, 8, 4, 1000});
  Esdf esdf;
  esdf.update(unknown, Box(Vec3(-3, -3, -1.5), Vec3(3, 3, 1.5)), 0.5, BlindCones{Vec3::Zero(), 0.5, 0});
  EXPECT_LE(esdf.distance({0.5, 0, 1}), 0);
  EXPECT_NEAR(esdf.distance({2.5, 0, 0}), 0.5, 1e-6);
}

}  // namespace
}  // namespace raptor
