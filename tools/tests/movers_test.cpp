// Flights among things that move.
#include "raptor/common/tests/scratch.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/conditions.h"
#include "raptor/uav_simulator/walkers.h"
#include "raptor/uav_simulator/world_file.h"

namespace raptor {
namespace {

/// At `from` at time 0, and on at a steady velocity.
Walker person(const Vec3& from, const Vec3& velocity) {
  return {0.3, 1.8, [=](double time) { return Vec3(from + velocity * time); }};
}

/// Walks to `place`, stands there from time `comes` until `goes`, and walks on.
Walker loiterer(const Vec3& place, const Vec3& velocity, double comes, double goes) {
  const auto eased = [](double time) { return time < 0 ? 0 : time < 1 ? square(time) / 2 : time - 0.5; };
  return {0.3, 1.8,
          [=](double time) { return Vec3(place + velocity * (eased(time - goes) - eased(comes - time))); }};
}

Scenario among(const std::vector<Walker>& walkers, Scenario scenario = course({}, {20, 0, 1}, 2.5)) {
  World world = *scenario.world;
  world.walkers = walkers;
  scenario.world = std::make_shared<World>(std::move(world));
  return scenario;
}

Scenario corridor() { return course({wall(-5, 1.6, 30, 1.6), wall(-5, -1.6, 30, -1.6)}, {20, 0, 1}, 2.5); }
Scenario crossing() { return among({person({10, -5.5, 0}, {0, 1.4, 0})}); }

const WorldMap& mapOf(const LockStep& loop) { return loop.planner().mission().mapper().map(); }

int rememberedIn(const Box& box, const LockStep& loop) {
  const std::vector<Vec3> centres = mapOf(loop).memory().centres();
  return static_cast<int>(std::count_if(centres.begin(), centres.end(),
                                        [&](const Vec3& centre) { return box.contains(centre); }));
}

double distanceToWalkers(const LockStep& loop) {
  return loop.scenario().world->distanceToWalkers(loop.vehicle().pose.position, loop.time());
}

/// Hovers with no goal, and returns the least distance to a walker.
double hover(LockStep& loop, double seconds, std::string& said) {
  double least = kInfinity;
  while (loop.time() < seconds) {
    loop.tick();
    least = std::min(least, distanceToWalkers(loop));
    if (!loop.planner().status().reason.empty()) said = loop.planner().status().reason;
  }
  return least;
}

TEST(Movers, OneThatCrossesComesOnOrIsOvertakenIsPassedWithRoom) {
  for (const Scenario& scenario : {crossing(), among({person({16, 0.1, 0}, {-1.4, 0, 0})}, corridor()),
                                   among({person({7, 0, 0}, {0.7, 0, 0})}, corridor())}) {
    for (const Scenario& flown : {scenario, withLidar(scenario)}) {
      double least = kInfinity;
      const auto watch = [&](LockStep& loop) { least = std::min(least, distanceToWalkers(loop)); };
      EXPECT_TRUE(arrives(fly(flown, watch))) << flown.simulator.sensor;
      EXPECT_GT(least, 0.4) << flown.simulator.sensor;
    }
  }
}

TEST(Movers, AfterAWalkerInACorridorNoPieceOfItsWallsIsTakenForAnother) {
  const FlightResult result = fly(among({person({12, 0.1, 0}, {-1.4, 0, 0})}, corridor()));
  EXPECT_TRUE(arrives(result));
  EXPECT_EQ(result.score.movers, 1);
}

TEST(Movers, TheJudgeTellsABreachFromAContactThatIsNone) {
  Scenario heedless = crossing();
  heedless.settings.movers.enabled = false;
  const FlightResult breach = fly(heedless);
  EXPECT_EQ(breach.score.outcome, "hit_mover");
  EXPECT_TRUE(mentions(breach.broken, "had seen in time"));

  Scenario slow = among({person({-4, 0, 0}, {2, 0, 0})});
  slow.settings.limits.max_vel = 0.5;
  const FlightResult struck = fly(slow);
  EXPECT_TRUE(endsAs(struck, "hit_mover"));
  EXPECT_TRUE(mentions(struck.contact, "walked into"));

  const FlightResult ambushed =
      fly(among({person({10.4, -7.5, 0}, {0, 1.9, 0})}, course({wall(1, -0.6, 10, -0.6)}, {20, 0, 1}, 2.5)));
  EXPECT_TRUE(endsAs(ambushed, "hit_mover"));
  EXPECT_TRUE(mentions(ambushed.contact, "not seen in time"));
}

TEST(Movers, AWalkerWhoLeavesTheViewIsNotTakenToTurn) {
  for (const double y : {1.0, -1.3, 1.7}) {
    const Vec3 velocity(-1.2, 0, 0);
    Scenario scenario = among({person({6, y, 0}, velocity)});
    scenario.set("sim.cancel_at", "0.02");
    scenario.set("movers.berth", "0");
    LockStep loop(scenario);
    while (loop.time() < 4.8) loop.tick();
    const std::vector<Mover>& movers = loop.observe().mission->mapper().map().movers();
    ASSERT_EQ(movers.size(), 1U) << y;
    EXPECT_LT((movers[0].velocity - velocity).norm(), 0.3) << y;
  }
}

TEST(Movers, ATrackHasThePlaceSizeAndVelocityAndLeavesNoTrail) {
  const Scenario camera = among({person({4.5, -3, 0}, {0, 1.2, 0})});
  for (const Scenario& scenario : {camera, withLidar(camera)}) {
    LockStep loop(scenario);
    while (loop.time() < 3) loop.tick();
    const std::vector<Mover> movers = mapOf(loop).movers();
    ASSERT_EQ(movers.size(), 1U) << scenario.simulator.sensor;
    EXPECT_LT(movers[0].offsetOf({4.5, 0.6, 0}, 3).norm(), 0.15);
    EXPECT_LT((movers[0].velocity - Vec3(0, 1.2, 0)).norm(), 0.25);
    EXPECT_NEAR(movers[0].radius, 0.3, 0.08);
    const Box way(Vec3(3.5, -4, 0.4), Vec3(5.5, 2, 2));
    EXPECT_EQ(rememberedIn(way, loop), 0);
    for (const Vec3& centre : mapOf(loop).grid().centresFrom(odds::kOccupied))
      ASSERT_FALSE(way.contains(centre)) << scenario.simulator.sensor << ": " << centre.transpose();
  }
}

TEST(Movers, AHeadThatComesStraightOnIsTrackedThoughTheBodyIsUnderTheView) {
  Scenario scenario = withLidar(among({person({7, 0, 0}, {-1.3, 0, 0})}));
  scenario.settings.lidar.fov_down = 0.05;
  scenario.start.z() = 1.4;
  LockStep loop(scenario);
  while (loop.time() < 1) loop.tick();
  const std::vector<Mover> movers = mapOf(loop).movers();
  ASSERT_EQ(movers.size(), 1U);
  EXPECT_GT(movers[0].position.z(), 1);
  EXPECT_LT((movers[0].velocity - Vec3(-1.3, 0, 0)).norm(), 0.3);
}

TEST(Movers, OneThatStopsBecomesAnObstacleUntilItGoesOn) {
  const Scenario scenario = among({loiterer({4, 0, 0}, {0, 1, 0}, 2.5, 5)});
  LockStep loop(scenario);
  const Box place(Vec3(3.5, -0.5, 0.4), Vec3(4.5, 0.5, 2));
  while (loop.time() < 5) loop.tick();
  EXPECT_GT(rememberedIn(place, loop), 40);
  while (loop.time() < 7) loop.tick();
  EXPECT_EQ(rememberedIn(place, loop), 0);
}

TEST(Movers, OneThatLeavesTheViewIsHeededForAWhileAndThenForgotten) {
  const Scenario scenario = among({person({4, 0, 0}, {0, 1.3, 0})});
  LockStep loop(scenario);
  while (loop.time() < 4) loop.tick();
  ASSERT_EQ(mapOf(loop).movers().size(), 1U);
  EXPECT_LT(mapOf(loop).movers()[0].stamp, 3.2);
  while (loop.time() < 5.5) loop.tick();
  EXPECT_TRUE(mapOf(loop).movers().empty());
  while (loop.time() < 16) loop.tick();
  EXPECT_EQ(mapOf(loop).nearbyMovers().count(), 0);
}

TEST(Movers, AnythingFromADroneToALorryIsOneTrackOfItsSizeAndHeight) {
  struct Shape {
    double radius, height, base;
  };
  for (const Shape& shape :
       {Shape{0.15, 0.25, 1.2}, {0.25, 0.3, 1.05}, {0.3, 0.6, 0}, {1, 2.2, 0}, {1.5, 1.5, 0}}) {
    const Vec3 from(5 + shape.radius, -3, shape.base);
    const Scenario camera = among({{shape.radius, shape.height, person(from, {0, 1.2, 0}).foot}});
    for (const Scenario& scenario : {camera, withLidar(camera)}) {
      SCOPED_TRACE(scenario.simulator.sensor + " " + std::to_string(shape.radius));
      LockStep loop(scenario);
      while (loop.time() < 3) loop.tick();
      const std::vector<Mover> movers = mapOf(loop).movers();
      ASSERT_EQ(movers.size(), 1U);
      EXPECT_LT(movers[0].offsetOf(scenario.world->walkers[0].foot(3), 3).norm(), 0.25);
      EXPECT_LT((movers[0].velocity - Vec3(0, 1.2, 0)).norm(), 0.4);
      EXPECT_NEAR(movers[0].radius, shape.radius, 0.15);
      EXPECT_NEAR(movers[0].position.z() + movers[0].height, shape.base + shape.height, 0.2);
      EXPECT_EQ(movers[0].is_airborne, shape.base > 0);
    }
  }
}

TEST(Movers, AForkliftThatComesOnAndADroneThatCrossesAreAvoided) {
  Scenario forklift =
      flownBy("px4", among({{1, 2.2, person({16, 0, 0}, {-1.5, 0, 0}).foot}}, course({}, {12, 0, 1}, 2.5)));
  forklift.settings.limits.max_vel = 1;
  forklift.settings.limits.max_acc = 1.5;
  Scenario drone = withLidar(among({{0.25, 0.3, person({10, -5.9, 0.85}, {0, 1.5, 0}).foot}}));
  for (Scenario* scenario : {&forklift, &drone}) {
    const FlightResult result = fly(*scenario);
    EXPECT_TRUE(arrives(result));
    EXPECT_GT(result.score.clearance, 0.4);
    scenario->settings.movers.enabled = false;
    EXPECT_LT(fly(*scenario).score.clearance, result.score.clearance - 0.1);
  }
}

TEST(Movers, AmongSeveralACameraRisesAboveTheirHeadsUnlessThatIsSwitchedOff) {
  Scenario scenario = among(
      {person({8, -3, 0}, {0, -0.7, 0}), person({8.5, 3, 0}, {0, 0.7, 0}), person({15, -4, 0}, {0.7, 0, 0})},
      course({}, {26, 0, 1}, 3));
  for (const bool overhead : {true, false}) {
    scenario.settings.movers.overhead = overhead;
    Track track;
    EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
    EXPECT_EQ(track.bounds.max().z() > 2.1, overhead);
    EXPECT_LT(track.bounds.max().z(), 2.7);
  }
}

TEST(Movers, InACrowdALidarThatHardlyLooksDownStaysBelowTheirHeads) {
  Scenario scenario(loadWorld("crowd", 0.2, 30009));
  scenario.seed = scenario.settings.planner.seed = 30009;
  scenario.set("sim.sensor", "lidar");
  scenario.set("lidar.fov_up", "0.9");
  scenario.set("lidar.fov_down", "0.12");
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_LT(track.bounds.max().z(), 1.9);
}

TEST(Movers, FaultsAndNewlySeenSurfacesMakeNoTracks) {
  for (const char* name : {"forest", "wood", "flat"}) {
    Scenario scenario(loadWorld(name, 0.3, 1));
    scenario.simulator = course({}, Vec3::Zero()).simulator;
    for (const char* conditions : {"stereo", "vio", "px4"}) applyConditions(conditions, scenario.simulator);
    size_t most = 0;
    EXPECT_TRUE(
        arrives(fly(scenario, [&](LockStep& loop) { most = std::max(most, mapOf(loop).movers().size()); })));
    EXPECT_EQ(most, 0U) << name;
  }
}

TEST(Movers, GetTheBerthThatIsSetAndAreNotFlownOver) {
  Scenario scenario = among({person({16, 0.1, 0}, {-0.8, 0, 0})}, course({}, {20, 0, 2.3}));
  scenario.start.z() = 2.3;
  std::vector<double> gaps;
  for (const double berth : {0.5, 2.5}) {
    scenario.settings.movers.berth = berth;
    double& gap = gaps.emplace_back(kInfinity);
    const auto watch = [&](LockStep& loop) {
      gap = std::min(
          gap,
          (loop.vehicle().pose.position - scenario.world->walkers[0].foot(loop.time())).head<2>().norm());
    };
    EXPECT_TRUE(arrives(fly(scenario, watch)));
  }
  EXPECT_GT(gaps[0], 1);
  EXPECT_GT(gaps[1], gaps[0] + 0.2);
}

TEST(Movers, OnceItHasMetOneItFliesNoFasterThanLetsItStopForTheNext) {
  Scenario scenario = among({person({9, 2.5, 0}, {-0.5, 1.2, 0})}, course({}, {40, 0, 1}, 2.5));
  scenario.settings.limits.max_vel = 6;
  scenario.settings.limits.max_acc = 4;
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_LT(track.speedAt(20), 4.5);
  EXPECT_TRUE(mentions(track.said, "slowed among movers"));
}

TEST(Movers, AHoveringVehicleStepsAsideUnlessItWasStopped) {
  const Scenario camera = among({person({9, 0.05, 0}, {-1.3, 0, 0})});
  std::string said;
  for (const Scenario& scenario : {camera, withLidar(camera)}) {
    LockStep loop(scenario);
    EXPECT_GT(hover(loop, 9, said), 0.35) << scenario.simulator.sensor;
    EXPECT_TRUE(mentions(std::exchange(said, ""), "stepping aside"));
  }
  LockStep stopped(camera);
  stopped.planner().stop();
  hover(stopped, 6, said);
  EXPECT_LT((stopped.command().position - camera.start).norm(), 0.01);
}

TEST(Movers, AtABlockedDoorItWaitsBeforeItGoesRound) {
  const Scenario rooms =
      course({wall(7, -9, 7, -0.6), wall(7, 0.6, 7, 9), wall(14, -9, 14, 9)}, {11, 0, 1}, 2.5);
  Track brief;
  EXPECT_TRUE(arrives(fly(among({loiterer({7, 0, 0}, {1, 0, 0}, 2, 7)}, rooms), brief.watcher())));
  EXPECT_TRUE(mentions(brief.said, "waiting for a mover"));
  EXPECT_LT(brief.bounds.sizes().y(), 4);

  Scenario for_good = among({loiterer({7, 0, 0}, {1, 0, 0}, 2, 1000)}, rooms);
  for_good.settings.movers.wait = 3;
  Track round;
  EXPECT_TRUE(arrives(fly(for_good, round.watcher())));
  EXPECT_GT(round.bounds.sizes().y(), 9);
}

TEST(Movers, WhilePeopleWalkAboutItStillGetsBetweenPostsOfTheirSize) {
  std::vector<Walker> walkers;
  for (int i = 0; i < 5; ++i)
    walkers.push_back({0.3, 1.8, toAndFro({12.0 + i, -4, 0}, {12.0 + i, 4, 0}, 1.2, 3 * i)});
  const Scenario posts =
      course({Solid::cylinder(9, 0.75, 0.25, 1.7), Solid::cylinder(9, -0.75, 0.25, 1.7)}, {9, 0, 1}, 2.5);
  Scenario scenario = withLidar(among(walkers, posts));
  for (scenario.seed = 1; scenario.seed <= 4; ++scenario.seed) EXPECT_TRUE(arrivesWithin(8, scenario));
}

TEST(Movers, InACrowdThePromiseHoldsAndTheStatusSaysWhenItYields) {
  Track track;
  for (const int seed : {1, 5197, 5288}) {
    Scenario camera(loadWorld("crowd", 0, seed));
    camera.seed = seed;
    camera.simulator = course({}, Vec3::Zero()).simulator;
    for (const Scenario& scenario : {camera, withLidar(camera)})
      EXPECT_TRUE(arrives(fly(scenario, track.watcher()))) << seed << " " << scenario.simulator.sensor;
  }
  EXPECT_TRUE(mentions(track.said, "yielding to a mover"));
}

}  // namespace
}  // namespace raptor
