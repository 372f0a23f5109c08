// Motions and movers made by hand, in maps that are known.
#pragma once

#include "raptor/plan_env/tests/test_maps.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

constexpr Limits kLimits{3, 2.5, 20};

inline Envelope usualEnvelope() {
  Envelope envelope;
  envelope.limits = envelope.cruise = kLimits;
  envelope.clearance = envelope.calm_clearance = {0.2, 0.05, 0.1};
  envelope.rig = Rig({{Vec3::Zero(), 0, kPi}});
  envelope.latency = 0.1;
  return envelope;
}

inline Verifier verifierAt(const Vec3& start, const KnownMap& map, const HeightBand& heights = {}) {
  Envelope envelope = usualEnvelope();
  envelope.heights = heights;
  return {map.grid, envelope, start};
}

inline Curve<3> cruise(const Vec3& from, const Vec3& velocity, double duration) {
  Curve<3> curve(0, {from, velocity});
  curve.append(Vec3::Zero(), duration);
  return curve;
}

/// With its chest at `place`.
inline Mover walkerAt(const Vec3& place, const Vec3& velocity) {
  Mover mover;
  mover.position = place - Vec3::UnitZ();
  mover.velocity = velocity;
  mover.radius = 0.3;
  mover.height = 1.8;
  return mover;
}

/// Between the body and the forecasts, until `time`.
inline double leastGap(const Curve<3>& curve, const std::vector<Mover>& movers, double time) {
  double least = kInfinity;
  for (double then = 0; then < time; then += 0.05) {
    for (const Mover& mover : movers)
      least = std::min(least, mover.gapTo(curve.at(then).position, then) - 0.25);
  }
  return least;
}

}  // namespace raptor
