// The three things that the sampler is asked for.
#pragma once

#include "raptor/plan_manage/replan/motion_costs.h"
#include "raptor/plan_manage/replan/mover_costs.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// Where an evasion begins.
struct Outset {
  double time;
  State<3> state;
  double yaw;
  const Envelope& envelope;
  const Verifier& verifier;

  /// Where the `held` trajectory is at `time`.
  static Outset on(const Trajectory& held, double time, const Envelope& envelope, const Verifier& verifier) {
    return {time, held.position.at(time), held.yaw.at(time).position[0], envelope, verifier};
  }
};

/// Ways to fly on: before or behind movers, or after waiting for them.
class Passing {
 public:
  struct Option {
    std::optional<BSpline<3>> spline;  ///< nothing for the plan itself
    double cost;
  };

  /// `plan` heeds only still things. Cheapest first, and empty if movers do the plan no harm.
  std::vector<Option> find(const Outset& outset, const Curve<3>& plan, const LocalTarget& target,
                           const Esdf& esdf, const OccupancyGrid& grid, Random& random);

 private:
  double patienceNow(const Outset& outset, const Vec3& forward, double elapsed);

  std::vector<Manoeuvre> kept_;  ///< from the last replan, best first
  double last_time_ = -kInfinity;
  double lost_ = 0;  ///< s that yielding has cost of late
};

/// Ways to come to rest, by a swerve or after a dash, and out of the way of movers.
class Stopping {
 public:
  /// A strict one looks for what the verifier will accept; otherwise, for the least evil. It heeds movers for
  /// `preview` seconds.
  Stopping(const Outset& outset, double preview, bool is_strict);
  Stopping(const Stopping&) = delete;
  Stopping& operator=(const Stopping&) = delete;

  /// Cheapest first. Unless it `may_dash`, they only slow down.
  std::vector<Curve<3>> find(bool may_dash, Random& random) const;
  double price(const Curve<3>& curve) const { return sampler_.price(curve); }

 private:
  Outset outset_;
  Unrest unrest_;
  Trespass trespass_;
  Meeting meeting_;
  Nearness nearness_;
  Sampler sampler_;
};

/// A verified move from rest to rest at `place`, or close by. It threads room that is too tight for the
/// optimiser.
std::optional<Commitment> moveTo(const Vec3& place, const Outset& outset, Random& random);

}  // namespace raptor
