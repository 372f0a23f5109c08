#pragma once

#include <array>

#include "raptor/common/random.h"
#include "raptor/path_searching/free_space.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

/// Three velocities, each steered for in turn. If the last is zero, it brakes to rest.
struct Manoeuvre {
  std::array<Vec3, 3> velocities;
  std::array<double, 2> switches;  ///< s from its start, at which the second and the third take over

  bool stops() const { return velocities[2].isZero(0); }
};

/// One thing that is wrong with a motion, in seconds. `ahead` counts from the motion's start.
class MotionCost {
 public:
  virtual ~MotionCost() = default;

  /// For each second that is flown so.
  virtual double rate(const State<3>& /*state*/, double /*ahead*/) const { return 0; }
  virtual double atEnd(const State<3>& /*state*/, double /*ahead*/) const { return 0; }
  virtual double ofChoice(const Manoeuvre& /*manoeuvre*/) const { return 0; }
};

/// Finds evasive motions. Their cost has a minimum for each way round a thing, and a gradient stays in the
/// one where it starts. So this rolls out many manoeuvres within the limits, varies the best, and returns a
/// few unlike ones.
class Sampler {
 public:
  struct Problem {
    double time;
    State<3> start;
    Limits limits;
    HeightBand heights;  ///< at which a climb or a descent levels off
    double horizon;      ///< s
    std::vector<const MotionCost*> costs;
  };
  struct Option {
    Manoeuvre manoeuvre;
    double cost;
  };

  explicit Sampler(Problem problem);

  /// Cheapest first.
  std::vector<Option> search(const std::vector<Manoeuvre>& guesses, Random& random) const;

  /// Up to the horizon, or to rest.
  Curve<3> rollOut(const Manoeuvre& manoeuvre) const;
  /// Infinite as soon as it passes `bound`.
  double price(const Curve<3>& curve, double bound = kInfinity) const;

  /// In seconds, between the changes of jerk.
  double step() const { return step_; }

 private:
  void offer(Manoeuvre manoeuvre, std::vector<Option>& shortlist) const;
  Manoeuvre vary(Manoeuvre manoeuvre, Random& random) const;
  Vec3 jerkTowards(Vec3 velocity, const State<3>& state) const;

  Problem problem_;
  double top_speed_;
  double step_;
};

}  // namespace raptor
