#include "raptor/plan_env/map/map_view.h"

#include <gtest/gtest.h>

namespace raptor {
namespace {

/// A floor and a ceiling, 60 m by 2 m, with a wall across them at x = 3.
std::vector<Vec3> corridor() {
  std::vector<Vec3> points;
  VoxelBox{Voxel(0, -10, 0), Voxel(600, 20, 30)}.forEach([&](const Voxel& voxel) {
    if (voxel.z() == 0 || voxel.z() == 29 || voxel.x() == 30) points.push_back(centreOf(voxel, 0.1));
  });
  return points;
}

Box boundsOf(const std::vector<Vec3>& points) {
  Box bounds;
  for (const Vec3& point : points) bounds.extend(point);
  return bounds;
}

TEST(MapView, TheCeilingIsCutOffTheFloorStandsApartAndNothingElseIsLost) {
  Mapper mapper{Settings()};
  mapper.addObstacles(corridor());
  const MapView near = viewOfMap(mapper, MapView::kNear, 1, 0.6, 100000);
  const MapView far = viewOfMap(mapper, MapView::kFar, 1, 0.6, 100000);
  EXPECT_EQ(near.obstacles.size(), 20U * 16);
  EXPECT_TRUE(far.obstacles.empty());
  EXPECT_NEAR(boundsOf(near.obstacles).max().z(), 1.55, 1e-9);
  EXPECT_EQ(near.floor.size() + far.floor.size(), 599U * 20);
  EXPECT_LT(boundsOf(near.floor).max().x(), boundsOf(far.floor).min().x());
}

TEST(MapView, ALargeMapIsThinnedAllOver) {
  Mapper mapper{Settings()};
  mapper.addObstacles(corridor());
  for (const size_t most : {3000, 300}) {
    const MapView far = viewOfMap(mapper, MapView::kFar, 1, 0.6, most);
    EXPECT_LE(far.floor.size(), most);
    EXPECT_GT(far.floor.size(), most / 3);
    EXPECT_GT(boundsOf(far.floor).sizes().x(), 45);
  }
}

TEST(MapView, TheFarEndOfASiteIsShownWhereTheLocaliserPutsIt) {
  Settings settings;
  settings.ros.site_frame = "map";
  Mapper mapper(settings);
  mapper.addObstacles(corridor());
  mapper.add(Odometry{1, {Mat3::Identity(), {0, 0, 1}}});
  mapper.locateSite({Mat3::Identity(), {0, 5, 0}});
  const Box bounds = boundsOf(viewOfMap(mapper, MapView::kFar, 1, 0.6, 100000).floor);
  EXPECT_NEAR(bounds.max().x(), 59.95, 1e-6);
  EXPECT_NEAR(bounds.center().y(), 5, 1e-6);
}

}  // namespace
}  // namespace raptor
