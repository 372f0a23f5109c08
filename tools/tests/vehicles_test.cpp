// Whole flights under stock autopilots, and in wind.
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {
namespace {

Scenario slalomUnder(const std::vector<std::string>& conditions, const std::string& controller) {
  Scenario scenario = slalom();
  for (const std::string& name : conditions) applyConditions(name, scenario.simulator);
  scenario.settings.vehicle.controller = controller;
  return scenario;
}

TEST(Vehicles, StockAutopilotsAndWindCostLittleTime) {
  const double usual = fly(slalom()).score.time;
  for (const Scenario& scenario :
       {slalomUnder({"px4"}, "px4"), slalomUnder({"px4ctrl"}, "px4ctrl"),
        slalomUnder({"ardupilot"}, "ardupilot"), slalomUnder({"tuned", "windy"}, "generic"),
        slalomUnder({"px4"}, "generic")}) {
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result)) << scenario.simulator.controller;
    EXPECT_LT(result.score.time, 1.2 * usual) << scenario.simulator.controller;
  }
}

TEST(Vehicles, OneThatTracksWellGetsNoFeedForward) {
  Track track;
  EXPECT_TRUE(arrives(fly(slalom(), track.watcher())));
  for (const Command& command : track.commands)
    ASSERT_TRUE(command.feed_forward.isZero(0) && command.yaw_feed_forward == 0);
}

TEST(Vehicles, TheToleranceAtTheGoalSuitsTheController) {
  Scenario scenario = course({}, {5, 0, 1});
  scenario.faults.tracking_offset = 0.11;
  scenario.settings.vehicle.learning = "off";  // or the offset would be learned away
  EXPECT_TRUE(endsAs(fly(scenario), "tracking_lost"));
  scenario.settings.load(RAPTOR_SOURCE_DIR "/config/mavros.yaml");
  EXPECT_TRUE(arrives(fly(scenario)));
  scenario.settings.vehicle.goal_tolerance = 0.05;
  EXPECT_TRUE(endsAs(fly(scenario), "tracking_lost"));
}

TEST(Vehicles, ALargeTrackingErrorNeverCostsTheClearance) {
  for (const double offset : {0.25, 0.4, -0.55}) {
    Scenario scenario = slalom();
    scenario.settings.vehicle.learning = "off";
    scenario.faults.tracking_offset = offset;
    scenario.faults.time_limit = 15;
    EXPECT_GT(fly(scenario).score.clearance, scenario.settings.vehicle.body_radius) << offset;
  }
}

TEST(Vehicles, WithoutFeedForwardASoftOneIsSlowerButStaysClear) {
  Scenario scenario = slalomUnder({"px4ctrl"}, "px4ctrl");
  const double usual = fly(scenario).score.time;
  scenario.settings.vehicle.max_feed_forward = 0;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(result.score.time, usual);
}

TEST(Vehicles, BeingHeldTeachesNothing) {
  Scenario scenario = slalomUnder({"px4"}, "px4");
  scenario.settings.limits.max_vel = 1.5;
  scenario.faults.held_at = 1.5;
  LockStep loop(scenario);
  EXPECT_TRUE(arrives(fly(loop)));
  EXPECT_NEAR(loop.server().news().response->drag, scenario.simulator.drag, 0.15);
}

}  // namespace
}  // namespace raptor
