#include "raptor/common/tests/scratch.h"
#include "raptor/uav_simulator/simulator.h"

namespace raptor {
namespace {

RigidState flown(const Airframe& airframe, const RigidState& start, const Eigen::Vector4d& thrusts) {
  Quadrotor quadrotor(airframe, start);
  for (int i = 0; i < 500; ++i) quadrotor.step(thrusts, 0.002);
  return quadrotor.state();
}

void track(SimulatedVehicle& vehicle, const Command& command) {
  vehicle.autopilot().hear(command, 0);
  vehicle.fly(0.01);
}

TEST(Quadrotor, FallsAsMotorLagHasIt) {
  Airframe airframe;
  airframe.drag = 0;
  const double lag = airframe.motor_lag;
  EXPECT_NEAR(flown(airframe, {}, Eigen::Vector4d::Zero()).velocity.z(),
              -kGravity * (1 - lag * (1 - std::exp(-1 / lag))), 1e-6);
}

TEST(Quadrotor, StaysRigidHoweverOftenItIsPutWhereItIs) {
  for (double yaw = -3; yaw < 3; yaw += 0.1) {
    Quadrotor quadrotor(Airframe(), {{rotationFromAngles(0, 0, yaw), Vec3::Zero()}});
    for (int i = 0; i < 300; ++i) quadrotor.place(quadrotor.state());
    EXPECT_TRUE(quadrotor.state().pose.isRigid()) << yaw;
  }
}

TEST(Quadrotor, CoastsAsDragHasIt) {
  const Airframe airframe;
  const RigidState end = flown(airframe, {Pose(), {3, 0, 0}}, Eigen::Vector4d::Constant(kGravity / 4));
  EXPECT_NEAR(end.velocity.x(), 3 * std::exp(-airframe.drag / airframe.mass), 1e-9);
  EXPECT_NEAR(end.pose.position.z(), 0, 1e-9);
}

TEST(Quadrotor, SpinsUpAsItsTorqueHasItAndKeepsItsAngularMomentum) {
  const Airframe airframe;
  const Eigen::Vector4d hover = Eigen::Vector4d::Constant(kGravity / 4);
  const double rate = 0.4 * airframe.torque_per_thrust / airframe.inertia.z();
  EXPECT_NEAR(flown(airframe, {}, hover + 0.1 * Eigen::Vector4d(1, -1, 1, -1)).angular_velocity.z(),
              rate * (1 - airframe.motor_lag), 1e-6);

  const Vec3 spin(1, 0.5, 3);
  const RigidState end = flown(airframe, {Pose(), Vec3::Zero(), spin}, hover);
  EXPECT_LT((end.pose.rotation * airframe.inertia.cwiseProduct(end.angular_velocity) -
             airframe.inertia.cwiseProduct(spin))
                .norm(),
            1e-9);
}

TEST(Controller, TracksACircleToAFewCentimetres) {
  SimulatedVehicle vehicle({3, 0, 1}, 0);
  double worst = 0;
  for (double t = 0; t < 8; t += 0.01) {
    const Vec3 out = heading(0.8 * t);
    const Vec3 along = heading(0.8 * t + kPi / 2);
    const Command command{3 * out + Vec3::UnitZ(), 2.4 * along,        -1.92 * out,
                          -1.536 * along,          wrapAngle(0.8 * t), 0.8};
    if (t > 3) worst = std::max(worst, (vehicle.state().pose.position - command.position).norm());
    track(vehicle, command);
  }
  EXPECT_LT(worst, 0.04);
}

TEST(Controller, KeepsItsHeightWhenAskedForMoreTorqueThanItHas) {
  SimulatedVehicle vehicle({0, 0, 1}, 0);
  double worst = 0;
  for (int i = 0; i < 200; ++i) {
    const double sign = i / 5 % 2 == 0 ? 1 : -1;
    track(vehicle, {Vec3::UnitZ(), Vec3::Zero(), Vec3::Zero(), sign * Vec3(60, 50, 0), 1.5 * sign, 0});
    worst = std::max(worst, std::abs(vehicle.state().pose.position.z() - 1));
  }
  EXPECT_LT(worst, 0.15);
}

TEST(Controller, StaysUprightWhenAFarCommandJumpsBackToIt) {
  for (const int steps : {10, 20, 30, 50}) {
    SimulatedVehicle vehicle({0, 0, 1}, 0);
    Command command;
    command.position = {5, 1, 1};
    for (int i = 0; i < 300; ++i) {
      if (i == steps) command.position = vehicle.state().pose.position;
      track(vehicle, command);
      ASSERT_NEAR(vehicle.state().pose.position.z(), 1, 0.05) << steps;
    }
    EXPECT_LT((vehicle.state().pose.position - command.position).norm(), 0.05);
  }
}

}  // namespace
}  // namespace raptor
