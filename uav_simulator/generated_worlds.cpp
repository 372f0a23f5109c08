#include "raptor/uav_simulator/generated_worlds.h"

#include "raptor/common/input_error.h"
#include "raptor/common/random.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

constexpr double kTall = 6;  // m

/// The way through is shut if a chain of trunks, each too near the next to pass between, spans the forest.
bool isPassable(const std::vector<Solid>& trunks, double half_width, double clearance) {
  std::vector<bool> chained(trunks.size());
  std::vector<const Solid*> ends;
  const auto chain = [&](const auto& gap_to) {
    for (size_t i = 0; i < trunks.size(); ++i) {
      if (chained[i] || gap_to(trunks[i]) - trunks[i].half.x() >= 2 * clearance) continue;
      chained[i] = true;
      ends.push_back(&trunks[i]);
    }
  };
  chain([&](const Solid& trunk) { return trunk.centre.y() + half_width; });
  while (!ends.empty()) {
    const Solid& end = *ends.back();
    ends.pop_back();
    if (half_width - end.centre.y() - end.half.x() < 2 * clearance) return false;
    chain([&](const Solid& trunk) { return (trunk.centre - end.centre).norm() - end.half.x(); });
  }
  return true;
}

/// Draws up to 0.2 m each way on the ground; nothing for seed 0.
class Jitter {
 public:
  explicit Jitter(uint64_t seed) : random_(seed), size_(seed == 0 ? 0 : 0.2) {}
  Vec3 operator()(const Vec3& place) { return place + Vec3{draw(), draw(), 0}; }

 private:
  double draw() { return random_.uniform(-size_, size_); }
  Random random_;
  double size_;
};

}  // namespace

World randomForest(double density, uint64_t seed) {
  constexpr double kLength = 36;
  constexpr double kWidth = 20;
  constexpr int kMostDraws = 200;
  if (!(density >= 0 && density <= 1))
    throw InputError("density is " + toText(density) + "; allowed: 0 to 1 a square metre");
  Random random(seed * 1000 + static_cast<uint64_t>(std::lround(density * 999)));
  World world = World::course("forest", {-20, 0, 1}, {20, 0, 1});
  for (int draw = 0; draw < kMostDraws; ++draw) {
    world.solids.resize(std::lround(density * kLength * kWidth));
    for (Solid& trunk : world.solids) {
      const Vec3 drawn{random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5), random.uniform(0.25, 0.35)};
      trunk = Solid::cylinder(drawn.x() * kLength, drawn.y() * kWidth, drawn.z(), kTall);
    }
    if (isPassable(world.solids, kWidth / 2, 0.4)) return world;
  }
  throw InputError("no forest of density " + toText(density) + " leaves a way through; try a lower one");
}

World randomCrowd(uint64_t seed) {
  World world = randomForest(0.04, seed);
  world.name = "crowd";
  Random random(~seed);
  for (int i = 0; i < 24; ++i) {
    const double speed = std::clamp(1.34 + 0.26 * random.normal(), 0.5, 2.0);
    world.walkers.push_back({random.uniform(0.22, 0.32), random.uniform(1.6, 1.9),
                             stroll(Box(Vec3(-17, -8, 0), Vec3(17, 8, 0)), speed, random)});
  }
  return world;
}

World hiddenRow(uint64_t seed) {
  Jitter jitter(seed);
  World world = World::course("hidden_row", jitter({-8, 0, 1}), {8, 0, 1});
  world.solids = {Solid::box({0, 0, 3}, {0.6, 3, kTall}),
                  Solid::box(jitter({1.7, 1.1, 3}), {0.6, 0.7, kTall}),
                  Solid::box(jitter({1.7, -1.1, 3}), {0.6, 0.7, kTall}),
                  Solid::box(jitter({3.2, 0, 3}), {0.6, 0.8, kTall})};
  for (size_t i = 1; i < world.solids.size(); ++i) world.solids[i].hidden = true;
  return world;
}

World blindCorner(uint64_t seed) {
  Jitter jitter(seed);
  World world = World::course("blind_corner", jitter({-10, 0.8, 1}), {2, -8, 1});
  world.solids = {Solid::box({-7, -8, 3}, {14, 16, kTall}),
                  Solid::box(jitter({0.7, -1.6, 3}), {0.8, 0.8, kTall})};
  world.solids.back().hidden = true;
  return world;
}

World randomClutter(uint64_t seed) {
  Random random(seed);
  const Vec3 way = 8 * heading(random.uniform(-kPi, kPi));
  const Vec3 start = Vec3(0, 0, random.uniform(0.8, 2)) - way;
  World world = World::course("clutter", start, Vec3(0, 0, random.uniform(0.8, 2)) + way);
  world.start_yaw = random.uniform(-kPi, kPi);
  for (int left = static_cast<int>(random.uniform(10, 70)); left > 0; --left) {
    const Vec3 place{random.uniform(-9, 9), random.uniform(-9, 9), random.uniform(0.3, 2.5)};
    const Vec3 drawn{random.uniform(), random.uniform(), random.uniform(0, kPi)};
    const double size = drawn.y();
    Solid solid = Solid::cylinder(place.x(), place.y(), 0.1 + 0.4 * size, kTall);
    if (drawn.x() < 0.3) {
      solid = Solid::cylinder(place.x(), place.y(), 0.04, kTall);
    } else if (drawn.x() < 0.45) {
      solid = Solid::box({place.x(), place.y(), kTall / 2}, {1 + 3 * size, 0.1, kTall}, drawn.z());
    } else if (drawn.x() < 0.65) {
      solid = Solid::box(place, {1 + 3 * size, 0.2, 0.2}, drawn.z());
    }
    if (solid.distance(*world.start) > 1.2 && solid.distance(*world.goal) > 0.6)
      world.solids.push_back(solid);
  }
  return world;
}

}  // namespace raptor
