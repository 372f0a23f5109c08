#include "raptor/common/random.h"
#include "raptor/path_searching/route_search.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

constexpr uint32_t kOld = 1;
constexpr uint32_t kFresh = 2;

Box wall(double x0, double y0, double x1, double y1, double top = 3) {
  return {Vec3(x0, y0, 0), Vec3(x1, y1, top)};
}

FieldOfView camera() {
  FieldOfView view;
  view.half_width = 0.75;
  view.up = view.down = 0.55;
  view.range = 6;
  return view;
}

/// From (0, 0, 1), at rest and facing along x, under a ceiling at 2.5 m. Nothing has been seen to be free.
struct RouteTest : testing::Test {
  RouteTest() {
    query.start = query.origin = Vec3(0, 0, 1);
    query.goal = Vec3(8, 0, 1);
    query.max_detour = 15;
    query.stage = 40;
    query.radius = 0.24;
    query.slopes = VisibleSlopes(Rig({camera()}), 0.34, 2.5);
    query.braking_loss = 3.6;
    query.yawing_loss = 5;
    query.heights = {-kInfinity, 2.5};
    query.ground = 0.3;
  }

  void add(const std::vector<Box>& boxes, uint32_t seen_at = kFresh) {
    for (const Box& box : boxes)
      VoxelBox::covering(box, 0.1).forEach([&](const Voxel& voxel) { memory.insert(voxel, false, seen_at); });
  }

  Costmap::Rules rules() const {
    return {0.29, 0.33, kOld, ObstacleMemory(0.1, 0), Box(Vec3::Constant(-9), Vec3::Constant(9))};
  }

  /// Empty if there is none.
  Path search(int at_a_time = 1000) {
    RouteSearch search(memory, grid, rules(), query);
    while (search.run(at_a_time) == RouteSearch::Outcome::kUnderWay) {
    }
    expanded = search.expanded();
    return search.route();
  }

  bool isClear(const Path& route) const {
    const Path points = resample(route, 1000);
    return std::none_of(points.begin(), points.end(), [&](const Vec3& at) { return memory.isNear(at, 0.2); });
  }

  ObstacleMemory memory{0.1, 1000000};
  OccupancyGrid grid{MapSettings()};
  RouteQuery query;
  int expanded = 0;
};

TEST_F(RouteTest, TheCostmapAgreesWithTheDistanceToEachVoxel) {
  Random random(1);
  const auto draw = [&] {
    return Voxel(voxelOf(Vec3(random.normal(), random.normal(), random.normal()), 0.1));
  };
  for (int i = 0; i < 300; ++i) memory.insert(draw(), false, kFresh);
  Costmap costmap(memory, rules());
  for (int i = 0; i < 3000; ++i) {
    const Vec3 point = centreOf(draw(), 0.1);
    const double rate = costmap.rateAt(point);
    ASSERT_EQ(rate == kInfinity, memory.isNear(point, 0.19));
    ASSERT_EQ(rate > Costmap::kTightRate, memory.isNear(point, 0.29));
    ASSERT_EQ(rate > 0, memory.isNear(point, 0.499));
  }
}

TEST_F(RouteTest, InOpenAirItIsTheStraightLineAndCostsOneNode) {
  EXPECT_EQ(search(), (Path{query.start, query.goal}));
  EXPECT_EQ(expanded, 1);
}

TEST_F(RouteTest, LeavesARoomByItsDoorAndNeverUnderTheFloor) {
  add({wall(3, -3, 3, 3), wall(-3, 3, 3, 3), wall(-3, -3, 3, -3), wall(-3, -3, -3, 1), wall(-3, 1.7, -3, 3)});
  const Path route = search();
  ASSERT_FALSE(route.empty());
  EXPECT_TRUE(isClear(route));
  EXPECT_EQ(route, search(7));

  add({wall(-3, 1, -3, 2)});
  EXPECT_TRUE(search().empty());
}

TEST_F(RouteTest, GoesThroughAnOldWallOnlyWhereThereIsNoWayRoundIt) {
  add({wall(4, -3, 4, 3)}, kOld);
  EXPECT_TRUE(isClear(search()));
  add({wall(4, -20, 4, 20)}, kOld);
  EXPECT_FALSE(search().empty());
  add({wall(4, -20, 4, 20)}, kFresh);
  EXPECT_TRUE(search().empty());
}

TEST_F(RouteTest, StraysNoFurtherThanItMayNorOutOfTheFence) {
  add({wall(4, -10, 4, 8)});
  EXPECT_GT(pointAlong(search(), 9).y(), 6);
  query.fence = Fence::parse("-5,-14/15,-14/15,5/-5,5").value();
  EXPECT_LT(pointAlong(search(), 9).y(), -6);
  query.max_detour = 9;
  EXPECT_TRUE(search().empty());
}

TEST_F(RouteTest, PassesOnTheSideThatItIsHeadingFor) {
  add({wall(3.5, -1, 4, 0.95)});
  for (const double side : {-1, 1}) {
    query.velocity = heading(0.5 * side);
    EXPECT_GT(side * pointAlong(search(), 4).y(), 1);
  }
}

TEST_F(RouteTest, WindsUpNoMoreSteeplyThanTheSensorSeesAndStaysNear) {
  query.goal = Vec3(0, 0, 15);
  query.heights.high = 20;
  const Path route = search();
  ASSERT_FALSE(route.empty());
  for (size_t i = 1; i < route.size(); ++i) {
    const Vec3 step = route[i] - route[i - 1];
    EXPECT_LT(step.z(), std::tan(camera().up) * step.head<2>().norm() + 0.01);
    EXPECT_LT(route[i].head<2>().norm(), 8);
  }
  EXPECT_LT(length(route), 42);
}

TEST_F(RouteTest, ClimbsStraightUpWithACameraThatLooksThereOrThroughSpaceThatWasSeen) {
  query.goal = Vec3(0, 0, 2.3);
  EXPECT_GT(length(search()), 3);
  RouteQuery looking_up = query;
  FieldOfView up = camera();
  std::tie(up.half_width, up.up, up.down) = std::tuple(kPi, kPi / 2, -1.0);
  looking_up.slopes = VisibleSlopes(Rig({camera(), up}), 0.34, 2.5);
  std::swap(query, looking_up);
  EXPECT_EQ(search().size(), 2U);

  std::swap(query, looking_up);
  fillBox(grid, Box(Vec3(-1, -1, 0), Vec3(1, 1, 2.9)), odds::kSeenThrough);
  EXPECT_EQ(search().size(), 2U);
}

TEST_F(RouteTest, AKilometreCostsNoMoreThanOneStage) {
  for (int x = 5; x < 1000; x += 5) add({wall(x, -0.5, x + 0.3, 0.5)});
  query.goal.x() = 42;
  ASSERT_FALSE(search().empty());
  const int near = expanded;
  query.goal.x() = 1002;
  EXPECT_EQ(search().back(), query.goal);
  EXPECT_LT(expanded, 2 * near);
}

}  // namespace
}  // namespace raptor
