#include "raptor/uav_simulator/walkers.h"

#include "raptor/common/path.h"

namespace raptor {

std::function<Vec3(double)> toAndFro(const Vec3& from, const Vec3& to, double speed, double head_start) {
  constexpr double kTurning = 1.5;  // m/s²
  const double span = (to - from).norm();
  const double bend = square(speed) / kTurning;  // m from an end, within which a parabola replaces the corner
  return [=](double time) -> Vec3 {
    const auto rounded = [bend](double left) {
      return left < bend ? (bend + square(left) / bend) / 2 : left;
    };
    const double out = rounded(std::abs(std::remainder(head_start + speed * time, 2 * span)));
    return to + (from - to) * rounded(span - out) / span;
  };
}

std::function<Vec3(double)> stroll(const Box& ground, double speed, Random& random) {
  constexpr double kStep = 0.05;         // s
  constexpr double kAcceleration = 1.2;  // m/s²
  constexpr double kHeadStart = 10;      // s before time 0
  constexpr int kSteps = 3000;           // after which it retraces them
  const auto somewhere = [&] {
    const Vec3 share{random.uniform(), random.uniform(), 0};
    return Vec3(ground.min() + ground.sizes().cwiseProduct(share));
  };
  Path places{somewhere()};
  Vec3 velocity = Vec3::Zero();
  Vec3 aim = places.back();
  double pause = 0;
  for (int step = 0; step < kSteps; ++step, pause -= kStep) {
    const Vec3 here = places.back();
    if ((aim - here).norm() < 1.5) {
      const double furthest = random.uniform(5, 20);
      aim = here + clampNorm<3>(somewhere() - here, furthest);
      if (random.uniform() < 0.4) pause = random.uniform(2, 5);
    }
    const bool rests = pause > 0 || (kSteps - step) * kStep < 3;
    const Vec3 wanted = (aim - here).normalized() * (rests ? 0 : speed);
    velocity += clampNorm<3>(wanted - velocity, kAcceleration * kStep);
    places.emplace_back(here + velocity * kStep);
  }
  return [places](double time) {
    return pointAtIndex(places, std::abs(std::remainder((time + kHeadStart) / kStep, 2 * kSteps)));
  };
}

}  // namespace raptor
