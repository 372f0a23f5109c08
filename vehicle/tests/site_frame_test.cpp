#include "raptor/vehicle/site_frame.h"

#include <gtest/gtest.h>

#include <utility>

#include "raptor/common/random.h"

namespace raptor {
namespace {

/// Reports `answer()` five times a second, for ten seconds. Returns how often the site moved.
template <class Answer>
int movesOf(SiteFrame& site, const Vec3& vehicle, const Answer& answer, double wander = 0) {
  int moves = 0;
  for (int tick = 0; tick < 1000; ++tick) {
    if (tick % 20 == 0) site.report(answer(), vehicle);
    moves += static_cast<int>(site.advance(tick * 0.01, vehicle, wander).has_value());
  }
  return moves;
}

TEST(SiteFrame, FollowsACorrectionInAFewMovesAndHardlyHeedsNoise) {
  const Vec3 vehicle(100, 0, 1);
  SiteFrame site;
  site.report({}, vehicle);
  Random random(1);
  EXPECT_LE(movesOf(site, vehicle,
                    [&] {
                      return Pose{Mat3::Identity(), {0.02 * random.normal(), 0.02 * random.normal(), 0}};
                    }),
            1);
  const Pose corrected{rotationFromAngles(0, 0, 0.005), {0.2, 0, 0}};
  EXPECT_LE(movesOf(site, vehicle, [&] { return corrected; }), 5);
  EXPECT_LT((site.toSteady().value() * vehicle - corrected * vehicle).norm(), 0.05);
}

TEST(SiteFrame, IsNotMovedByAnEstimateThatOnlyWanders) {
  for (const double wander : {0.0, 0.12}) {
    SiteFrame site;
    double time = 0;
    const auto swinging = [&] {
      return Pose{Mat3::Identity(), {0.15 * std::sin(1.3 * std::exchange(time, time + 0.2)), 0, 0}};
    };
    EXPECT_EQ(movesOf(site, Vec3::Zero(), swinging, wander) > 0, wander == 0);
  }
}

TEST(SiteFrame, AJumpIsTakenAtOnceAndATiltLeavesTheVehicleInItsPlace) {
  const Vec3 vehicle(50, 0, 1);
  const Pose tilted{rotationFromAngles(0, 0.05, 1), {3, 0, 0}};
  SiteFrame site;
  site.report({}, vehicle);
  site.report(tilted, vehicle);
  ASSERT_TRUE(site.advance(0, vehicle));
  EXPECT_NEAR(site.toSteady().value().rotation(2, 2), 1, 1e-12);
  EXPECT_LT((site.toSteady().value().inverse() * vehicle - tilted.inverse() * vehicle).norm(), 1e-9);
}

}  // namespace
}  // namespace raptor
