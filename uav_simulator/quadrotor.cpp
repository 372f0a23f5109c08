#include "raptor/uav_simulator/quadrotor.h"

#include <boost/numeric/odeint/algebra/array_algebra.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4_classic.hpp>

namespace raptor {
namespace {

constexpr int kPosition = 0;
constexpr int kVelocity = 3;
constexpr int kAttitude = 6;
constexpr int kSpin = 10;
constexpr int kThrusts = 13;

}  // namespace

Eigen::Matrix4d Airframe::mixer() const {
  const double a = arm;
  const double c = torque_per_thrust;
  return (Eigen::Matrix4d() << 1, 1, 1, 1, a, a, -a, -a, -a, a, a, -a, c, -c, c, -c).finished();
}

Quadrotor::Quadrotor(const Airframe& airframe, const RigidState& state)
    : airframe_(airframe), mixer_(airframe.mixer()) {
  place(state);
  Eigen::Vector4d::Map(&x_[kThrusts]).setConstant(airframe.mass * kGravity / 4);
}

void Quadrotor::place(const RigidState& state) {
  Vec3::Map(&x_[kPosition]) = state.pose.position;
  Vec3::Map(&x_[kVelocity]) = state.velocity;
  Eigen::Vector4d::Map(&x_[kAttitude]) = Eigen::Quaterniond(state.pose.rotation).normalized().coeffs();
  Vec3::Map(&x_[kSpin]) = state.angular_velocity;
}

RigidState Quadrotor::state() const {
  return {{Eigen::Quaterniond(&x_[kAttitude]).toRotationMatrix(), Vec3(&x_[kPosition])},
          Vec3(&x_[kVelocity]),
          Vec3(&x_[kSpin])};
}

void Quadrotor::step(const Eigen::Vector4d& thrusts, double dt, const Vec3& wind) {
  const Eigen::Vector4d asked = thrusts.cwiseMax(0.0).cwiseMin(airframe_.max_thrust);
  const auto dynamics = [&](const Vector& x, Vector& rate, double /*time*/) {
    const Vec3 velocity(&x[kVelocity]);
    const Vec3 spin(&x[kSpin]);
    const Eigen::Quaterniond attitude(&x[kAttitude]);
    const Eigen::Vector4d rotors(&x[kThrusts]);
    const Eigen::Vector4d wrench = mixer_ * rotors;
    const Vec3 force = attitude.normalized() * Vec3(0, 0, wrench[0]) + airframe_.drag * (wind - velocity);
    const Vec3 torque = wrench.tail<3>() - spin.cross(airframe_.inertia.cwiseProduct(spin));
    Vec3::Map(&rate[kPosition]) = velocity;
    Vec3::Map(&rate[kVelocity]) = force / airframe_.mass - kGravity * Vec3::UnitZ();
    Eigen::Vector4d::Map(&rate[kAttitude]) =
        (attitude * Eigen::Quaterniond(0, spin.x(), spin.y(), spin.z())).coeffs() / 2;
    Vec3::Map(&rate[kSpin]) = torque.cwiseQuotient(airframe_.inertia);
    Eigen::Vector4d::Map(&rate[kThrusts]) = (asked - rotors) / airframe_.motor_lag;
  };
  boost::numeric::odeint::runge_kutta4_classic<Vector>().do_step(dynamics, x_, 0.0, dt);
  Eigen::Vector4d::Map(&x_[kAttitude]).normalize();
}

}  // namespace raptor
