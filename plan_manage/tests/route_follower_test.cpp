#include "raptor/plan_manage/replan/route_follower.h"

#include <gtest/gtest.h>

namespace raptor {
namespace {

TEST(RouteFollower, DropsACornerThatWasPassedAtADistance) {
  RouteFollower follower({{0, 0, 1}, {2, 1, 1}, {10, 0, 1}});
  EXPECT_FALSE(follower.advance({2.2, 0.2, 1}, false));
  EXPECT_EQ(follower.ahead(), (Path{{2.2, 0.2, 1}, {10, 0, 1}}));
  EXPECT_EQ(follower.toSwitchback(), kInfinity);
}

TEST(RouteFollower, KeepsASwitchbackUntilTheVehicleHasPausedThere) {
  RouteFollower follower({{0, 0, 1}, {2, 0, 1.5}, {0, 0, 2}});
  EXPECT_FALSE(follower.advance({1.5, 0, 1.6}, true));  // on the way back, as far as distance tells
  EXPECT_NEAR(follower.toSwitchback(), 0.5, 0.02);
  EXPECT_FALSE(follower.advance({2, 0, 1.5}, false));
  EXPECT_TRUE(follower.advance({2, 0, 1.5}, true));
  EXPECT_EQ(follower.ahead(), (Path{{2, 0, 1.5}, {0, 0, 2}}));
}

}  // namespace
}  // namespace raptor
