#include "raptor/plan_manage/replan/evasions.h"

#include "raptor/bspline_opt/governor.h"
#include "raptor/plan_manage/tests/scenes.h"

namespace raptor {
namespace {

/// A plan at full speed along x, from x = -4.
class PassingMovers : public testing::Test {
 protected:
  void addWalker(const Vec3& place, const Vec3& velocity) {
    envelope.movers.push_back(walkerAt(place, velocity));
  }

  std::vector<Passing::Option> optionsIn(const KnownMap& map) const {
    Random random(1);
    const Verifier verifier(map.grid, envelope, start.position);
    return Passing().find({0, start, 0, envelope, verifier}, plan, target, map.esdf, map.grid, random);
  }
  Curve<3> flown(const Passing::Option& option) const {
    return option.spline ? govern(*option.spline, 0, start, envelope.limits) : plan;
  }
  double gapOf(const Curve<3>& curve) const { return leastGap(curve, envelope.movers, 2.5); }

  const State<3> start{{-4, 0, 0}, {2.9, 0, 0}};
  const LocalTarget target{{4.7, 0, 0}, {2.9, 0, 0}, 10};
  const Curve<3> plan = cruise(start.position, start.velocity, 3);
  Envelope envelope = usualEnvelope();
};

TEST_F(PassingMovers, KeepsFromWhereAMoverWillBeAndNotFromWhereItIs) {
  const KnownMap map({});
  addWalker({3, 1, 0}, {0, 2, 0});
  EXPECT_TRUE(optionsIn(map).empty());

  addWalker({1, -2.4, 0}, {0, 1.4, 0});
  ASSERT_LT(gapOf(plan), 0);
  const std::vector<Passing::Option> options = optionsIn(map);
  ASSERT_GT(options.size(), 2U);
  EXPECT_GT(gapOf(flown(options.front())), 0.7);
  EXPECT_GT(flown(options.front()).end().position.x(), 2) << "there is room to fly on";
}

TEST_F(PassingMovers, WaitsWhereThereIsNoWayRound) {
  const KnownMap map({upright(-9, 0.5, 9, 9), upright(-9, -9, 9, -0.5)});
  addWalker({0, 0, 0}, Vec3::Zero());
  const Curve<3> curve = flown(optionsIn(map).at(0));
  EXPECT_GT(gapOf(curve), 0.3);
  EXPECT_LT(std::abs(curve.end().position.y()), 0.25);
  EXPECT_LT(curve.end().position.x(), -0.5);
}

TEST_F(PassingMovers, GivesMoreRoomInACrowd) {
  const KnownMap map({});
  addWalker({4, 0.1, 0}, {-1, 0, 0});
  const double alone = gapOf(flown(optionsIn(map).at(0)));
  envelope.nearby_mover_count = 5;
  EXPECT_GT(gapOf(flown(optionsIn(map).at(0))), alone + 0.2);
}

TEST_F(PassingMovers, EveryManoeuvreKeepsTheLimitsAsItWasPriced) {
  addWalker({0, 0.1, 0}, {-1.5, 0, 0});
  const std::vector<Passing::Option> options = optionsIn(KnownMap({}));
  ASSERT_GT(options.size(), 5U);
  for (const Passing::Option& option : options) {
    if (!option.spline) continue;
    const BSpline<3>& spline = *option.spline;
    EXPECT_LT((flown(option).end().position - spline.position(spline.duration())).norm(), 0.05);
  }
}

TEST(Sampler, EveryRollOutKeepsTheLimitsAndLevelsOffAtTheHeights) {
  Random random(3);
  for (const Limits& limits :
       {kLimits, Limits{3, 2.5, 4}, Limits{10, 10, 80}, Limits{1, 1.5, 12, 0.5, 0.3}}) {
    const Sampler sampler({0, {}, limits, {-1, 1}, 4, {}});
    int beyond = 0;
    for (int i = 0; i < 100; ++i) {
      const auto any = [&] {
        return clampNorm<3>(randomVector(random, limits.velocity), 0.9 * limits.velocity);
      };
      const Curve<3> curve = sampler.rollOut({{any(), any(), i % 2 == 0 ? any() : Vec3::Zero()}, {1, 2.5}});
      beyond += static_cast<int>(!withinLimits(curve, limits));
      EXPECT_EQ(curve.endsAtRest(), i % 2 == 1);
    }
    const Vec3 rising = limits.velocity * Vec3(0.8, 0, 0.3);
    EXPECT_NEAR(sampler.rollOut({{rising, rising, rising}, {1, 2}}).end().position.z(), 1, 0.1);
    EXPECT_EQ(beyond, 0) << limits.velocity << " " << limits.jerk;
  }
}

TEST(Sampler, AMoveFromRestThreadsASlotThatLeavesCentimetres) {
  const KnownMap map({upright(-9, 0.3, 9, 9), upright(-9, -9, 9, -0.3), upright(3, -9, 4, 9)});
  const Envelope envelope = usualEnvelope();
  const Verifier verifier(map.grid, envelope, Vec3::Zero());
  Random random(1);
  for (const Vec3& place : {Vec3(0.14, 0, 0), Vec3(-2, 0, 0), Vec3(0, 0, 0.6)}) {
    const auto move = moveTo(place, {0, {}, 0, envelope, verifier}, random);
    ASSERT_TRUE(move);
    EXPECT_LT((move->curve().end().position - place).norm(), 0.03);
  }
  EXPECT_FALSE(moveTo({4.5, 0, 0}, {0, {}, 0, envelope, verifier}, random));
}

}  // namespace
}  // namespace raptor
