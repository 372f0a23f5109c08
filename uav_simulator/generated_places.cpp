#include "raptor/uav_simulator/generated_places.h"

#include "raptor/common/random.h"

namespace raptor {
namespace {

Vec3 placeInWood(Random& random) { return Vec3{random.uniform(-17.5, 17.5), random.uniform(-10, 10), 0}; }

void growTree(Random& random, std::vector<Solid>& solids) {
  constexpr double kTreeHeight = 6;  // m
  const Vec3 foot = placeInWood(random);
  const Vec3 lean = heading(random.uniform(-kPi, kPi));
  const Vec3 stem = Vec3::UnitZ() + random.uniform(0, 0.2) * lean;
  solids.push_back(Solid::pole(foot, foot + kTreeHeight * stem, random.uniform(0.07, 0.18)));
  for (int branches = static_cast<int>(random.uniform(1, 5)); branches > 0; --branches) {
    const Vec3 fork = foot + random.uniform(0.6, 2.6) * stem;
    Vec3 branch = heading(random.uniform(-kPi, kPi));
    branch.z() = random.uniform(-0.15, 0.6);
    branch *= random.uniform(0.6, 1.3);
    solids.push_back(Solid::pole(fork, fork + branch, random.uniform(0.015, 0.04)));
  }
}

constexpr double kRoomHeight = 2.6;  // m
constexpr double kWallThickness = 0.15;

/// A wall across the flat at `x`, from `low` to `high` in y, and from `bottom` up to the ceiling.
Solid crossWall(double x, double low, double high, double bottom = 0) {
  return Solid::box({x, (low + high) / 2, (bottom + kRoomHeight) / 2},
                    {kWallThickness, high - low, kRoomHeight - bottom});
}

}  // namespace

World randomWood(uint64_t seed) {
  constexpr int kTrees = 90;
  constexpr int kBushes = 25;
  Random random(seed ^ 0x300D0000);
  World world = World::course("wood", {-20, 0, 1.2}, {20, 0, 1.2});
  for (int i = 0; i < kTrees; ++i) growTree(random, world.solids);
  for (int i = 0; i < kBushes; ++i) {
    const Vec3 place = placeInWood(random);
    const double radius = random.uniform(0.35, 0.8);
    world.solids.push_back(Solid::cylinder(place.x(), place.y(), radius, random.uniform(0.6, 1.4)));
  }
  return world;
}

World randomFlat(uint64_t seed) {
  constexpr double kRoomLength = 5;  // m
  constexpr double kHalfDoor = 0.45;
  constexpr double kDoorHeight = 2;
  constexpr double kEnd = 2 * kRoomLength;
  Random random(seed ^ 0xF1A70000);
  const double side = random.uniform(2.4, 3.2);
  World world = World::course("flat", {1.5 - kEnd, 0, 1.2}, {kEnd - 1.5, 0, 1.2});
  world.solids = {Solid::box({0, 0, kRoomHeight + 0.1}, {2 * kEnd, 2 * side, 0.2}),
                  crossWall(-kEnd, -side, side), crossWall(kEnd, -side, side)};
  for (const double y : {-side, side})
    world.solids.push_back(Solid::box({0, y, kRoomHeight / 2}, {2 * kEnd, kWallThickness, kRoomHeight}));
  for (const double x : {-kRoomLength, 0.0, kRoomLength}) {
    const double door = random.uniform(-1, 1) * (side - 1);
    world.solids.insert(world.solids.end(),
                        {crossWall(x, -side, door - kHalfDoor), crossWall(x, door + kHalfDoor, side),
                         crossWall(x, door - kHalfDoor, door + kHalfDoor, kDoorHeight)});
  }
  for (const double x : {-kRoomLength / 2, kRoomLength / 2}) {  // a table and a cupboard
    const Vec3 table(x, random.uniform(-1, 1), 0.74);
    world.solids.push_back(Solid::box(table, {1.5, 0.9, 0.04}, random.uniform(0, kPi)));
    world.solids.push_back(
        Solid::box({x, (random.uniform() < 0.5 ? -1 : 1) * (side - 0.38), 1}, {1.2, 0.6, 2}));
  }
  return world;
}

}  // namespace raptor
