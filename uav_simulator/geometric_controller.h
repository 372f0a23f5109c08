#pragma once

#include "raptor/trajectory/trajectory.h"
#include "raptor/uav_simulator/quadrotor.h"

namespace raptor {

/// The rotor thrusts with which the controller of Lee, Leok and McClamroch (2010) tracks a command, but
/// for a collective thrust that makes up for tilt. It knows the airframe's mass and inertia, but neither its
/// drag nor its motor lag.
Eigen::Vector4d geometricControl(const Airframe& airframe, const RigidState& state, const Command& command);

}  // namespace raptor
