#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

TEST(Sensors, AnEmptyWorldWithNoReadingsIsCrossed) {
  Scenario scenario = course({}, {10, 0, 50});
  scenario.start.z() = 50;
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Sensors, APitchedCameraFlies) {
  Scenario scenario = slalom();
  scenario.settings.sensor.x = 0.1;
  scenario.settings.sensor.pitch = 0.35;
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Sensors, AnyTwistFrameAndOdometryRateGivesMuchTheSameFlight) {
  const double usual = fly(slalom()).score.time;
  for (const auto& [frame, rate] : {std::pair("body", 30), std::pair("none", 200), std::pair("none", 10)}) {
    Scenario scenario = slalom();
    scenario.settings.vehicle.twist_frame = frame;
    scenario.faults.odometry_rate = rate;
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result));
    EXPECT_NEAR(result.score.time, usual, 0.1 * usual) << frame << " at " << rate;
  }
}

TEST(Sensors, ALidarFliesAloneAndBesideTheCamera) {
  for (const char* sensor : {"lidar", "both"}) {
    Scenario scenario = slalom();
    scenario.simulator.sensor = sensor;
    EXPECT_TRUE(arrives(fly(scenario))) << sensor;
  }
}

TEST(Sensors, EitherReachesTenMetresASecondWhereThereIsRoom) {
  Scenario scenario = course({pole(15, 0.2), pole(28, -3)}, {40, 0, 1}, 2.5);
  scenario.settings.limits.max_vel = scenario.settings.limits.max_acc = 10;
  for (const Scenario& flown : {scenario, withLidar(scenario)}) {
    const FlightResult result = fly(flown);
    EXPECT_TRUE(arrives(result));
    EXPECT_GT(result.score.top_speed, 9.5) << flown.simulator.sensor;
  }
}

TEST(Sensors, ThinPolesAreAvoided) {
  std::vector<Solid> poles;
  Random random(1);
  poles.reserve(60);
  for (int i = 0; i < 60; ++i) poles.push_back(pole(random.uniform(2, 14), random.uniform(-5, 5), 0.04));
  Scenario scenario = course(poles, {16, 0, 1}, 2.5);
  scenario.simulator.camera = {};
  EXPECT_TRUE(arrives(fly(scenario)));
}

TEST(Threads, DoNotChangeAFlight) {
  Scenario scenario = slalom();
  const Score one = fly(scenario).score;
  scenario.settings.planner.threads = 2;
  EXPECT_EQ(fly(scenario).score.figures(), one.figures());
}

}  // namespace
}  // namespace raptor
