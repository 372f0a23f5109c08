#include "raptor/plan_manage/replan/weaver.h"

#include "raptor/bspline_opt/governor.h"
#include "raptor/plan_env/tests/test_maps.h"
#include "raptor/plan_manage/safety/dodge.h"

namespace raptor {
namespace {

/// A plan at full speed along x, from x = -4.
class Weaving : public testing::Test {
 protected:
  Weaving() {
    envelope.limits = envelope.cruise = {3, 2.5, 20};
    envelope.clearance = {0.2, 0.05, 0.1};
    envelope.view.half_width = kPi;
    envelope.latency = 0.1;
    for (int i = -1; i <= 16; ++i) plan.points.emplace_back(start.position + 0.2 * i * start.velocity);
  }

  void addWalker(const Vec3& place, const Vec3& velocity) {
    Mover& mover = envelope.movers.emplace_back();
    mover.position = place;
    mover.velocity = velocity;
    mover.radius = 0.3;
  }

  std::vector<Weaver::Option> optionsIn(const KnownMap& map) const {
    return Weaver(1).weave({0, start, 0, plan, target, envelope, map.esdf, map.grid});
  }
  Curve<3> flown(const Weaver::Option& option) const {
    return govern(option.spline.value_or(plan), 0, start, envelope.limits);
  }
  double gapOf(const Curve<3>& curve) const {
    const auto threat = worstThreat(curve, 0, 2.5, envelope);
    return threat ? threat->gap : std::nan("");
  }

  const State<3> start{{-4, 0, 0}, {2.9, 0, 0}};
  const LocalTarget target{{4.7, 0, 0}, {2.9, 0, 0}, 10};
  BSpline<3> plan{{}, 0.2};
  Envelope envelope;
};

TEST_F(Weaving, KeepsFromWhereAMoverWillBeAndNotFromWhereItIs) {
  const KnownMap map({});
  addWalker({3, 0, 0}, {0, 2, 0});
  EXPECT_TRUE(optionsIn(map).empty());

  addWalker({1, -2.4, 0}, {0, 1.4, 0});
  ASSERT_LT(gapOf(govern(plan, 0, start, envelope.limits)), 0);
  const std::vector<Weaver::Option> options = optionsIn(map);
  ASSERT_GT(options.size(), 2U);
  EXPECT_GT(gapOf(flown(options.front())), 0.7);
  EXPECT_GT(flown(options.front()).end().position.x(), 2) << "there is room to fly on";
}

TEST_F(Weaving, WaitsWhereThereIsNoWayRound) {
  const KnownMap map({upright(-9, 0.5, 9, 9), upright(-9, -9, 9, -0.5)});
  addWalker({0, 0, 0}, Vec3::Zero());
  const Curve<3> curve = flown(optionsIn(map).at(0));
  EXPECT_GT(gapOf(curve), 0.3);
  EXPECT_LT(std::abs(curve.end().position.y()), 0.25);
  EXPECT_LT(curve.end().position.x(), -0.5);
}

TEST_F(Weaving, GivesMoreRoomInACrowd) {
  const KnownMap map({});
  addWalker({4, 0.1, 0}, {-1, 0, 0});
  const double alone = gapOf(flown(optionsIn(map).at(0)));
  envelope.company = 5;
  EXPECT_GT(gapOf(flown(optionsIn(map).at(0))), alone + 0.2);
}

TEST_F(Weaving, EveryManoeuvreKeepsTheLimitsAsItWasPriced) {
  addWalker({0, 0.1, 0}, {-1.5, 0, 0});
  const std::vector<Weaver::Option> options = optionsIn(KnownMap({}));
  ASSERT_GT(options.size(), 5U);
  for (const Weaver::Option& option : options) {
    const BSpline<3> spline = option.spline.value_or(plan);
    EXPECT_LT((flown(option).end().position - spline.position(spline.duration())).norm(), 0.05);
  }
}

}  // namespace
}  // namespace raptor
