// The models of autopilots and of their estimates, against what the real programs did.
#include "raptor/common/tests/scratch.h"
#include "raptor/common/text.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {
namespace {

SimulatorSettings conditions(const std::string& name) {
  SimulatorSettings settings;
  applyConditions(name, settings);
  return settings;
}

/// The RMS distance of the model from ArduPilot's estimate, from the first command until then.
double missOfArduPilot(const std::string& path, double until) {
  enum Column { kTime, kPosition, kVelocity = 4, kAcceleration = 7, kYaw = 10, kYawRate, kEstimate };
  const std::vector<TextRow> rows = readRows(path);
  const auto isSent = [](const TextRow& row) { return parseNumber(row.words[kPosition]).has_value(); };
  const auto first = std::find_if(rows.begin(), rows.end(), isSent);
  SimulatorSettings settings = conditions("ardupilot");
  // With PSC_JERK_XY at 20, the attitude controller's own limit decides.
  if (mentions(path, "psc20")) settings.filter_jerk = 10.85;
  SimulatedVehicle vehicle(first->point(kEstimate), first->number(kYaw), settings);
  double squares = 0;
  auto row = first;
  for (; row + 1 != rows.end() && row->number(kTime) < until; ++row) {
    squares += (vehicle.state().pose.position - row->point(kEstimate)).squaredNorm();
    if (isSent(*row)) {
      vehicle.autopilot().hear({row->point(kPosition), row->point(kVelocity), row->point(kAcceleration),
                                Vec3::Zero(), row->number(kYaw), row->number(kYawRate)},
                               0);
    }
    vehicle.fly((row + 1)->number(kTime) - row->number(kTime));
  }
  return std::sqrt(squares / static_cast<double>(row - first));
}

TEST(ArduPilotModel, FollowsFlightsOfArduPilotsOwnSimulator) {
  const std::string folder = publicData("autopilot_traces");
  if (folder.empty()) GTEST_SKIP() << "autopilot_traces is not in RAPTOR_DATA";
  // From 2.9 s on, the commands of open_lost jump, and hold the filter at its limit for seconds. A clock that
  // is 1% off then moves the flight by a metre, so only its first surge can be followed.
  for (const auto& [flight, until] : {std::pair("forest_jerk4", kInfinity),
                                      {"psc20_flies_away", kInfinity},
                                      {"psc20_server_dies", kInfinity},
                                      {"slow", kInfinity},
                                      {"open_lost", 2.9}}) {
    const double miss = missOfArduPilot(folder + "/ardupilot_" + flight + ".csv", until);
    std::cout << flight << ": " << miss << " m\n";
    EXPECT_LT(miss, 0.15) << flight;
  }
}

TEST(ArduPilotModel, FliesOnWithItsLastSetpointUntilItsTimeOut) {
  for (const double timeout : {-1.0, 0.2}) {
    SimulatorSettings settings = conditions("ardupilot");
    settings.timeout = timeout;
    SimulatedVehicle vehicle({0, 0, 1}, 0, settings);
    vehicle.autopilot().hear({{0, 0, 1}, {1, 0, 0}, {0.8, 0, 0}}, 0);
    vehicle.fly(20);
    EXPECT_NEAR(vehicle.state().pose.position.x(), timeout < 0 ? 3 + 0.4 * 9 : 0.216, 0.02);
  }
}

TEST(ArduPilotModel, IsLiftedByItsTakeOffAloneWherePx4IsByAnySetpoint) {
  for (const std::string name : {"px4", "ardupilot"}) {
    SimulatedVehicle vehicle({0, 0, SimulatedVehicle::kRestHeight}, 0, conditions(name));
    vehicle.meetGround(World());
    for (int i = 0; i < 100; ++i) {
      vehicle.autopilot().hear({{0, 0, 0.11}}, 0);
      vehicle.fly(0.05);
    }
    EXPECT_EQ(vehicle.autopilot().isLanded(), name == "ardupilot");
    EXPECT_EQ(vehicle.autopilot().takeOff(2).has_value(), name == "px4");
    vehicle.fly(10);
    EXPECT_NEAR(vehicle.state().pose.position.z(), name == "px4" ? 0.11 : 2.1, 0.03);
  }
}

TEST(WanderingEstimate, ErrsInAHoverAsStockPx4sDoes) {
  SimulatorSettings settings = conditions("px4");
  applyConditions("ekf", settings);
  SimulatedVehicle vehicle({0, 0, 1}, 0, settings);
  Vec3 squares = Vec3::Zero();
  constexpr int kSamples = 30000;
  for (int i = 0; i < kSamples; ++i) {
    vehicle.autopilot().hear({{0, 0, 1}}, 0);
    vehicle.fly(0.01);
    const RigidState estimate = vehicle.estimate();
    squares += Vec3(estimate.pose.position.x() - vehicle.state().pose.position.x(),
                    estimate.velocity.x() - vehicle.state().velocity.x(), estimate.pose.position.x())
                   .cwiseAbs2();
  }
  const Vec3 errors = (squares / kSamples).cwiseSqrt();
  EXPECT_NEAR(errors[0], 0.06, 0.01) << "of the position";
  EXPECT_NEAR(errors[1], 0.12, 0.03) << "of the velocity";
  EXPECT_NEAR(errors[2], 0.17, 0.04) << "from the command";
}

TEST(SimulatedVehicle, StartsAtRestInAWindThatHasLongBeenBlowing) {
  SimulatorSettings settings = conditions("px4");
  settings.wind = 4;
  SimulatedVehicle vehicle({0, 0, 1}, 0, settings);
  vehicle.fly(2);
  EXPECT_LT((vehicle.state().pose.position - Vec3::UnitZ()).norm(), 0.01);
  EXPECT_LT(vehicle.state().pose.rotation(1, 2), -0.1) << "it leans into the wind";
}

}  // namespace
}  // namespace raptor
