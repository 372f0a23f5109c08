#pragma once

#include <array>

#include "raptor/common/geometry.h"

namespace raptor {

/// A 1 kg vehicle with four rotors in an X.
struct Airframe {
  double mass = 1;                    ///< kg
  Vec3 inertia{0.005, 0.005, 0.009};  ///< kg m², about the body's axes
  double arm = 0.1;                   ///< m from the centre to each rotor, along x and along y
  double torque_per_thrust = 0.03;    ///< m
  double max_thrust = 12;             ///< N, of one rotor
  double motor_lag = 0.02;            ///< s, the time constant of a rotor's thrust
  double drag = 0.08;                 ///< N per m/s

  /// From the rotors' thrusts to the total thrust and the torques about x, y and z.
  Eigen::Matrix4d mixer() const;
};

struct RigidState {
  Pose pose;
  Vec3 velocity = Vec3::Zero();          ///< in the world's frame
  Vec3 angular_velocity = Vec3::Zero();  ///< in the body's frame
};

/// Rigid-body dynamics with motor lag and drag, integrated by Boost.Odeint's fourth-order Runge-Kutta.
class Quadrotor {
 public:
  /// Its rotors start at the thrust of a hover.
  Quadrotor(const Airframe& airframe, const RigidState& state);

  /// Flies for `dt` seconds with the rotors asked for `thrusts`, in air that moves at `wind`.
  void step(const Eigen::Vector4d& thrusts, double dt, const Vec3& wind = Vec3::Zero());

  RigidState state() const;

  /// Puts the vehicle there, as a hand would.
  void place(const RigidState& state);

 private:
  using Vector = std::array<double, 17>;  ///< position, velocity, quaternion, angular velocity, thrusts

  Airframe airframe_;
  Eigen::Matrix4d mixer_;
  Vector x_{};
};

}  // namespace raptor
