// The verifier's check of movers.
#include "raptor/plan_manage/safety/safe_stop.h"
#include "raptor/plan_manage/tests/scenes.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

/// To the surface of the true cylinder, whose underside is at `foot`.
double distanceTo(const Mover& mover, const Vec3& foot, const Vec3& point) {
  const Vec3 offset = point - foot;
  return std::hypot(std::max(offset.head<2>().norm() - mover.radius, 0.0),
                    std::max({offset.z() - mover.height, -offset.z(), 0.0}));
}

/// Starts anywhere within its errors, and makes for where the vehicle will be at some time, or just in one
/// direction, as hard as it may. Returns whether the vehicle flies into it.
bool getsInTheWay(const Mover& mover, const Curve<3>& curve, Random& random) {
  constexpr double kTick = 0.01;
  const auto free = [&](const Vec3& vector) {
    return mover.is_airborne ? vector : Vec3(vector.x(), vector.y(), 0);
  };
  const auto anyWay = [&] { return free(randomVector(random, 1)).normalized(); };
  Vec3 foot = mover.position + mover.position_error * anyWay();
  Vec3 velocity = clampNorm<3>(mover.velocity + mover.velocity_error * anyWay(), 2);
  const double meeting = random.uniform(0, curve.endTime());
  const Vec3 aim =
      curve.at(meeting).position + (mover.radius + 0.2) * anyWay() - mover.height / 2 * Vec3::UnitZ();
  const std::optional<Vec3> fixed = random.uniform() < 0.3 ? std::optional(anyWay()) : std::nullopt;
  for (double time = mover.stamp; time < curve.endTime(); time += kTick) {
    const State<3> vehicle = curve.at(time);
    const double distance = distanceTo(mover, foot, vehicle.position);
    const double closing =
        (distance - distanceTo(mover, foot, vehicle.position + 1e-3 * vehicle.velocity)) / 1e-3;
    if (time > 0 && distance < 0.2 && closing > 0.15) return true;
    const Vec3 push =
        fixed.value_or(free(aim - foot - velocity * std::max(meeting - time, 0.0)).normalized());
    velocity = clampNorm<3>(velocity + kTick * 1.5 * push, 2);
    foot += kTick * velocity;
  }
  return false;
}

Mover anyMover(Random& random) {
  Mover mover;
  mover.stamp = -random.uniform(0, 0.6);
  mover.is_airborne = random.uniform() < 0.4;
  mover.radius = random.uniform() < 0.7 ? 0.25 : random.uniform(0.15, 1.5);
  mover.height = mover.is_airborne ? 0.3 : random.uniform(0.3, 2);
  mover.position = {random.uniform(-3, 4), random.uniform(-4, 4),
                    mover.is_airborne ? random.uniform(-3, 3) : random.uniform(-3, 0)};
  const Vec3 way = randomVector(random, 1);
  mover.velocity =
      random.uniform(0, 2) * Vec3(way.x(), way.y(), mover.is_airborne ? way.z() : 0).normalized();
  mover.position_error = random.uniform(0, 0.15);
  mover.velocity_error = random.uniform(0, 0.6);
  return mover;
}

TEST(Verifier, NoMoverWithinItsLimitsAndItsErrorsCanGetInFrontOfWhatItCommits) {
  const KnownMap map({});
  Random random(2);
  int committed = 0;
  int saved = 0;
  for (int trial = 0; trial < 600; ++trial) {
    Envelope envelope = usualEnvelope();
    const Mover& mover = envelope.movers.emplace_back(anyMover(random));
    const double sink = trial % 3 == 0 ? random.uniform(-0.6, 0.6) : 0;
    const double speed = trial % 9 == 0 ? 0 : random.uniform(0.5, 2.9);
    const Vec3 start(-1.4 * speed, 0, 2 * sink);
    const Curve<3> plan = cruise(start, {speed, 0, -sink}, 2.2);
    const auto motion = commit(plan, 2.2, Verifier(map.grid, envelope, start));
    if (!motion) continue;
    ++committed;
    bool would_have_hit = false;
    for (int run = 0; run < 40; ++run) {
      ASSERT_FALSE(getsInTheWay(mover, motion->curve(), random)) << trial;
      would_have_hit = would_have_hit || getsInTheWay(mover, withBrake(plan, 2.2, kLimits), random);
    }
    saved += static_cast<int>(would_have_hit);
  }
  EXPECT_GT(committed, 300);
  EXPECT_GT(saved, 80) << "or else these movers are no test";
}

TEST(Verifier, RefusesADescentOntoAWalkerButNotAClimbAwayFromOne) {
  const KnownMap map({});
  Envelope envelope = usualEnvelope();
  envelope.movers = {walkerAt({0, 0, -1.5}, Vec3::Zero())};
  const Verifier verifier(map.grid, envelope, Vec3::Zero());
  EXPECT_FALSE(verifier.accepts(straightMove(0, Vec3::Zero(), {0, 0, -0.6}, kLimits)));
  EXPECT_TRUE(verifier.accepts(straightMove(0, Vec3::Zero(), {0, 0, 0.6}, kLimits)));
}

TEST(Verifier, KeepsOutOfAWalkersHeadroomButPassesOverADrone) {
  const KnownMap map({});
  Envelope envelope = usualEnvelope();
  envelope.mover_limits.max_vel = 0.3;
  Mover& mover = envelope.movers.emplace_back(walkerAt({0, 0, -2.3}, Vec3::Zero()));
  const Curve<3> pass = straightMove(0, {-1.5, 0, 0}, {1.5, 0, 0}, kLimits);
  EXPECT_FALSE(Verifier(map.grid, envelope, {-1.5, 0, 0}).accepts(pass));
  mover.is_airborne = true;
  EXPECT_TRUE(Verifier(map.grid, envelope, {-1.5, 0, 0}).accepts(pass));
}

TEST(Verifier, BrakesSoonerForMoversThatMayBeQuicker) {
  const KnownMap map({});
  const auto brakeTime = [&](double max_vel, double max_acc) {
    Envelope envelope = usualEnvelope();
    envelope.movers = {walkerAt({2, 1, 0}, Vec3::Zero())};
    envelope.mover_limits = {true, max_vel, max_acc};
    const auto motion =
        commit(cruise({-4, 0, 0}, {2.9, 0, 0}, 2.5), 2.5, Verifier(map.grid, envelope, {-4, 0, 0}));
    return motion ? motion->brakeTime() : 0;
  };
  EXPECT_LT(brakeTime(2, 1.5), brakeTime(0.7, 1.5));
  EXPECT_LT(brakeTime(2, 1.5), brakeTime(2, 0.5));
}

}  // namespace
}  // namespace raptor
