#include "raptor/path_searching/lattice_search.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

/// From (-4, 0) to (4, 0).
std::optional<Path> quickestWayIn(const KnownMap& map, const Vec3& velocity = {3, 0, 0}) {
  const Outlook outlook(map.grid, {map.esdf, 0.3, {}}, {-4, 0, 0}, {4, 0, 0}, 3);
  return findQuickestWay(outlook, {velocity, {3, 2.5, 20}, 0.3, 20});
}

double sideAtTheMiddle(const std::optional<Path>& way) { return way ? way->at(5).y() : std::nan(""); }

TEST(Lattice, PassesOnTheSideThatItHasSeen) {
  for (const double side : {-1, 1}) {
    KnownMap map({upright(-0.5, -0.5, 0.5, 0.5), upright(-3, -3.5, 3, -2.5), upright(-3, 2.5, 3, 3.5)});
    fillBox(map.grid, upright(-2, side > 0 ? -2.5 : 0.5, 3, side > 0 ? -0.5 : 2.5), odds::kUnknown);
    EXPECT_GT(side * sideAtTheMiddle(quickestWayIn(map)), 0.7);
  }
}

TEST(Lattice, PassesOnTheSideThatItIsHeadingFor) {
  const KnownMap map({upright(-0.5, -0.5, 0.5, 0.5)});
  for (const double side : {-1, 1})
    EXPECT_GT(side * sideAtTheMiddle(quickestWayIn(map, {2.8, side, 0})), 0.7);
}

TEST(Lattice, FindsNoWayThroughAWall) { EXPECT_FALSE(quickestWayIn(KnownMap({upright(0, -9, 0.1, 9)}))); }

TEST(Outlook, ChargesNothingInOpenAir) {
  KnownMap map({});
  fillBox(map.grid, upright(0, -9, 9, 9), odds::kUnknown);
  EXPECT_EQ(Outlook(map.grid, {map.esdf, 0.3, {}}, {-4, 0, 0}, {4, 0, 0}, 3).priceAt({2, 0, 0}).first, 0);
}

}  // namespace
}  // namespace raptor
