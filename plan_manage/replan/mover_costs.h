// What the sampler weighs among movers.
#pragma once

#include "raptor/plan_manage/replan/sampler.h"
#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// Coming near to where movers, known or suspected, are expected.
class Nearness : public MotionCost {
 public:
  /// `patience`, from 1 down to 0, is how much room beyond what it needs the vehicle still holds out for.
  /// `headroom` over a head counts as touching it. An emergency has none, as that air may be the only way
  /// out.
  Nearness(const Envelope& envelope, double time, double patience, double headroom = kMoverTuning.headroom);

  double rate(const State<3>& state, double ahead) const override;

 private:
  std::vector<std::pair<Mover, double>> movers_;  ///< each with its weight
  double time_;
  double body_radius_;
  double berth_;  ///< m from a mover, where its cost begins
  double berth_weight_;
  double brushing_;
  double headroom_;
};

/// Flying where a mover could get in the way, which the verifier refuses.
class Meeting : public MotionCost {
 public:
  Meeting(const Envelope& envelope, double time, double weight)
      : reaches_(envelope.reaches(time)),
        time_(time),
        radius_(envelope.clearance.radius()),
        weight_(weight) {}

  double rate(const State<3>& state, double ahead) const override;

 private:
  std::vector<Reach> reaches_;
  double time_;
  double radius_;
  double weight_;
};

/// Flying so that a mover could get in the way of a stop. The verifier would then force a brake, which may
/// end in somebody's way.
class ForcedBrake : public MotionCost {
 public:
  ForcedBrake(const Envelope& envelope, double time)
      : envelope_(envelope), reaches_(envelope.reaches(time)), time_(time) {}

  double rate(const State<3>& state, double ahead) const override;

 private:
  const Envelope& envelope_;
  std::vector<Reach> reaches_;
  double time_;
};

/// Being open to the walkers of a crowd who have not been seen. One can reach a fast vehicle only from the
/// front, and a high one not at all. So it is safest to keep speed, to fly where the sensor looks, and to be
/// over their heads.
class Exposure : public MotionCost {
 public:
  Exposure(const Envelope& envelope, double yaw, const Vec3& goal, double patience);

  double rate(const State<3>& state, double ahead) const override;

 private:
  const Envelope& envelope_;
  Vec3 front_;  ///< where the sensor looks
  Vec3 goal_;
  double weight_;
  std::optional<double> overhead_;
};

}  // namespace raptor
