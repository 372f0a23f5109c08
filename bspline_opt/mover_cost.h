#pragma once

#include "raptor/bspline_opt/cost.h"
#include "raptor/common/settings.h"
#include "raptor/plan_env/mover.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Keeps a trajectory clear of where movers are expected, and slow enough that the verifier will find a stop
/// short of wherever else they could get to. So it passes wide where there is room, and slowly where there is
/// not.
struct MoverCost {
  std::vector<Mover> movers;
  MoverSettings settings;
  double time = 0;       ///< at the spline's start
  double clearance = 0;  ///< that the vehicle keeps from anything
  double latency = 0;    ///< s from a frame to the first command that can answer it
  Limits limits;

  void add(const BSpline<3>& spline, Cost<3>& cost) const;

 private:
  void addBerth(const Mover& mover, const BSpline<3>& spline, int index, double weight, Cost<3>& cost) const;
  void addStop(const Mover& mover, const BSpline<3>& spline, int index, double weight, Cost<3>& cost) const;
};

}  // namespace raptor
