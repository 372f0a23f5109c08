// Whole flights from the ground, and onto it.
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

Scenario fromGround(Scenario scenario) {
  scenario.start.z() = 0;
  scenario.startOnGround();
  scenario.settings.ros.may_arm = scenario.lands = true;
  return scenario;
}

TEST(Ground, EachAutopilotTakesOffFliesAndLandsOnGroundThatItHasSeen) {
  const Scenario plain = course({pole(4, 0)}, {8, 0, 1});
  for (const Scenario& scenario : {plain, flownBy("px4", plain), flownBy("ardupilot", plain)}) {
    LockStep loop(fromGround(scenario));
    const FlightResult result = fly(loop);
    EXPECT_TRUE(arrives(result)) << scenario.simulator.controller << ": " << result.refusal;
    EXPECT_TRUE(loop.autopilot().isLanded());
    EXPECT_LT((loop.vehicle().pose.position - Vec3(8, 0, 0)).norm(), 0.3);
    EXPECT_GT(result.score.time, result.score.goal_time + 3);
  }
}

TEST(Ground, ItLandsWhereItTookOffThoughItHasNeverSeenThePlace) {
  Scenario scenario = fromGround(flownBy("px4", course({}, {0, 0, 1.6})));
  scenario.settings.vehicle.take_off_height = 1.5;
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_NEAR(track.bounds.max().z(), 1.5 + SimulatedVehicle::kRestHeight, 0.05);
}

TEST(Ground, ALandingIsRefusedWithTheReasonAndTheVehicleHoversOn) {
  const Solid crate = Solid::box({6.4, 0, 0.2}, {0.6, 0.6, 0.4}, 0);
  Scenario short_hop = startingAt(1.2, course({}, {0.8, 0, 1.2}));  // the ground there is never in view
  short_hop.lands = true;
  for (const auto& [scenario, why] :
       {std::pair(fromGround(course({crate}, {6, 0, 1.2})), "not level and clear"),
        {short_hop, "has not been seen"}}) {
    LockStep loop(scenario);
    const FlightResult result = fly(loop);
    EXPECT_TRUE(endsAs(result, "no_landing"));
    EXPECT_TRUE(mentions(result.refusal, why));
    for (int tick = 0; tick < 400; ++tick) loop.tick();
    EXPECT_NEAR(loop.vehicle().pose.position.z(), 1.2, 0.1);
  }
}

TEST(Ground, ATakeOffIsRefusedUnderAKnownObstacleAboveTheHeightsAndByTheAutopilot) {
  const auto refusalOf = [](const Scenario& scenario, const std::string& fault = "") {
    LockStep loop(scenario);
    loop.autopilot().setFault(fault);
    const FlightResult result = fly(loop);
    EXPECT_TRUE(endsAs(result, "no_take_off"));
    EXPECT_TRUE(loop.autopilot().isLanded());
    return result.refusal;
  };
  const Scenario usual = fromGround(flownBy("px4", course({}, {5, 0, 1})));
  EXPECT_TRUE(mentions(refusalOf(usual, "Preflight Fail: no heading"), "Preflight Fail: no heading"));
  Scenario roofed = usual;
  roofed.prior_map = {{0, 0, 0.9}};
  EXPECT_TRUE(mentions(refusalOf(roofed), "an obstacle above"));
  Scenario low = usual;
  low.settings.limits.max_height = 1.1;
  EXPECT_TRUE(mentions(refusalOf(low), "the take-off would end where"));
}

}  // namespace
}  // namespace raptor
