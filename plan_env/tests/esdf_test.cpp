#include "raptor/common/simd.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

OccupancyGrid speckledGrid(const VoxelBox& box) {
  Random random(3);
  OccupancyGrid grid(MapSettings{0.1, 6, 3, 1000});
  box.forEach([&](const Voxel& voxel) {
    *grid.data(voxel) = random.uniform() < 0.001 ? odds::kCeiling : odds::kSeenThrough;
  });
  fillBox(grid, Box(Vec3(0, 0, -0.3), Vec3(0.5, 0.6, 0.2)), odds::kCeiling);
  return grid;
}

TEST(Esdf, EqualsBruteForceByEitherTransformAndEitherInstructionSet) {
  const Box region(Vec3(-1.45, -0.95, -0.65), Vec3(1.25, 0.85, 0.55));
  const VoxelBox box = VoxelBox::covering(region, 0.1);
  const OccupancyGrid grid = speckledGrid(box);
  std::vector<Box> cubes;
  box.forEach([&](const Voxel& voxel) {
    const Vec3 corner = cornerOf(voxel, 0.1);
    if (odds::isObstacle(grid.at(voxel))) cubes.emplace_back(corner, corner + Vec3::Constant(0.1));
  });
  std::vector<std::pair<Vec3, double>> corners;  // with their distances from the nearest cube
  VoxelBox{box.first, box.size + Voxel::Ones()}.forEach([&](const Voxel& voxel) {
    corners.emplace_back(cornerOf(voxel, 0.1), kInfinity);
    auto& [corner, distance] = corners.back();
    for (const Box& cube : cubes) distance = std::min(distance, cube.exteriorDistance(corner));
  });
  const auto depth = [&](const Vec3& inside) {
    double least = kInfinity;
    for (const auto& [corner, distance] : corners) {
      if (distance > 1e-6) least = std::min(least, (corner - inside).norm());
    }
    return least - 0.1;
  };

  for (const auto& [truncation, avx2] : {std::pair(0.6, true), std::pair(0.6, false), std::pair(2.5, true)}) {
    simd::allow_avx2 = avx2;
    Esdf esdf;
    esdf.update(grid, region, truncation);
    for (const auto& [corner, distance] : corners) {
      ASSERT_NEAR(esdf.distance(corner), distance > 1e-6 ? std::min(distance, truncation) : -depth(corner),
                  1e-5);
    }
  }
}

TEST(Esdf, MeasuresToTheSolidColumnsOfAVoxel) {
  for (const Subvoxels::Columns columns : {0x0001, 0x8888, 0x0660, 0x137F, 0xF000}) {
    KnownMap map({});
    const Voxel voxel(1, -2, 0);
    *map.grid.data(voxel) = odds::kCeiling;
    std::vector<Box> solids;
    keepColumns(map.grid, voxel, columns, solids);
    map.esdf.update(map.grid, Box(Vec3(-2, -2, -1), Vec3(2, 2, 1)), 0.7);
    VoxelBox{voxel - Voxel::Constant(4), Voxel::Constant(10)}.forEach([&](const Voxel& corner) {
      double distance = 0.7;
      for (const Box& solid : solids)
        distance = std::min(distance, solid.exteriorDistance(cornerOf(corner, 0.1)));
      ASSERT_NEAR(map.esdf.distance(cornerOf(corner, 0.1)), distance, distance > 0.2 ? 0.005 : 0.036)
          << columns;
    });
  }
}

TEST(Subvoxels, AHitMakesAVoxelWholeAgainEvenAfterItsLogOddsFell) {
  KnownMap map({});
  LogOdds& value = *map.grid.data(Voxel::Zero()) = odds::kCeiling;
  map.grid.subvoxels().set(Voxel::Zero(), 0x000F, value);
  value = odds::kHit;
  map.grid.reviewSubvoxels();
  EXPECT_EQ(map.grid.solidColumns(Voxel::Zero()), 0x000F);
  value = odds::afterHit(value);
  EXPECT_EQ(map.grid.solidColumns(Voxel::Zero()), Subvoxels::kAll);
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
  esdf.update(unknown, Box(Vec3(-3, -3, -1.5), Vec3(3, 3, 1.5)), 0.5,
              {BlindCones{Vec3::Zero(), {0.5}, {0.5, 0, 0.6}}, 0, {}});
  EXPECT_LE(esdf.distance({0.5, 0, 1}), 0);
  EXPECT_LE(esdf.distance({1.2, 0, -1}), 0);
  EXPECT_GT(esdf.distance({0, 0, -1}), 0.3) << "a sensor looks down";
  EXPECT_NEAR(esdf.distance({2.5, 0, 0}), 0.5, 1e-6);
}

TEST(Esdf, PresumesThatASurfaceHasABackOnlyWhereNothingWasSeen) {
  OccupancyGrid grid(MapSettings{0.1, 8, 4, 1000});
  fillBox(grid, Box(Vec3(-1.95, -1, -1), Vec3(-0.05, 1, 1)), odds::kSeenThrough);
  fillBox(grid, Box(Vec3(0.01, -1, -1), Vec3(0.09, 1, 1)), odds::kCeiling);
  Esdf esdf;
  esdf.update(grid, Box(Vec3(-2, -1, -1), Vec3(2, 1, 1)), 1, {std::nullopt, 0.3, {}});
  EXPECT_NEAR(esdf.distance({-0.5, 0, 0}), 0.5, 1e-6);
  EXPECT_NEAR(esdf.distance({0.8, 0, 0}), 0.5, 1e-6);
}

}  // namespace
}  // namespace raptor
