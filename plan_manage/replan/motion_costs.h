// What the sampler weighs, movers aside.
#pragma once

#include "raptor/bspline_opt/spatial_costs.h"
#include "raptor/plan_manage/replan/sampler.h"
#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// The time that is lost on the way to a leg's target, and on beyond it.
class Delay : public MotionCost {
 public:
  Delay(const Limits& limits, const State<3>& start, const LocalTarget& target, double weight);

  /// It counts on the way too, or a motion that puts off its start would be as good as any.
  double rate(const State<3>& state, double ahead) const override { return 0.2 * atEnd(state, ahead); }
  double atEnd(const State<3>& state, double ahead) const override {
    return weight_ * std::max(ahead + timeToGo(state) - least_, 0.0);
  }

 private:
  double timeToGo(const State<3>& state) const;

  Limits limits_;
  bool stops_;
  Vec3 aim_;
  double weight_;
  double least_;
};

/// Accelerating, which also tilts the sensor.
class Effort : public MotionCost {
 public:
  double rate(const State<3>& state, double /*ahead*/) const override {
    return 0.012 * state.acceleration.squaredNorm();
  }
};

/// Not being at rest yet.
class Unrest : public MotionCost {
 public:
  double rate(const State<3>& state, double /*ahead*/) const override { return 0.2 * state.velocity.norm(); }
};

/// Ending anywhere but at a place.
class Destination : public MotionCost {
 public:
  explicit Destination(Vec3 place) : place_(std::move(place)) {}

  double atEnd(const State<3>& state, double /*ahead*/) const override {
    return 10 * (state.position - place_).norm();
  }

 private:
  Vec3 place_;
};

/// Setting out for another velocity than the last replan did.
class Wavering : public MotionCost {
 public:
  Wavering(std::optional<Vec3> intent, double top_speed)
      : intent_(std::move(intent)), top_speed_(top_speed) {}

  double ofChoice(const Manoeuvre& manoeuvre) const override;

 private:
  std::optional<Vec3> intent_;
  double top_speed_;
};

/// Coming near still things, by the ESDF.
class Closeness : public MotionCost {
 public:
  Closeness(const Esdf& esdf, const Envelope& envelope)
      : esdf_(esdf), needed_(envelope.clearance.inField(ClearanceModel::kAimedFor)) {}

  double rate(const State<3>& state, double ahead) const override;

 private:
  const Esdf& esdf_;
  double needed_;
};

/// Flying so that a stop would soon lie in space that has not been seen.
class BlindStop : public MotionCost {
 public:
  BlindStop(const OccupancyGrid& grid, const Envelope& envelope) : grid_(grid), envelope_(envelope) {}

  double rate(const State<3>& state, double ahead) const override;

 private:
  const OccupancyGrid& grid_;
  const Envelope& envelope_;
};

/// Flying where the verifier would not let it, for each metre. A hit that is new may be a ghost or a twig, so
/// it is better to pass through that than into space that was never seen, out of bounds, or into an
/// established surface.
class Trespass : public MotionCost {
 public:
  Trespass(const Verifier& verifier, double weight) : verifier_(verifier), weight_(weight) {}

  double rate(const State<3>& state, double ahead) const override;

 private:
  const Verifier& verifier_;
  double weight_;
};

}  // namespace raptor
