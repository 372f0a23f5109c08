#include "raptor/plan_manage/replan/motion_costs.h"

namespace raptor {
namespace {

struct MotionCostTuning {
  double touching = 300;         ///< 1/m², for coming too near to an obstacle
  double near = 2;               ///< 1/m², for coming within the next
  double comfort = 0.3;          ///< m
  double looking = 1;            ///< s, after which the sensor will have seen more
  double least_trespass = 0.02;  ///< m that any trespass counts for
  double between = 0.06;         ///< s to either side, so that no thin pole falls between two states
};
constexpr MotionCostTuning kMotionCostTuning;

}  // namespace

Delay::Delay(const Limits& limits, const State<3>& start, const LocalTarget& target, double weight)
    : limits_(limits),
      stops_(target.stops()),
      aim_(target.position + target.velocity.normalized() * std::clamp(target.beyond, 4.0, 8.0)),
      weight_(weight),
      least_(timeToGo(start)) {}

double Delay::timeToGo(const State<3>& state) const {
  const Vec3 straight = aim_ - state.position;
  const double left = straight.norm();
  const double speed =
      std::min(limits_.velocity, stops_ ? std::sqrt(1.2 * limits_.acceleration * left) : kInfinity);
  const double turning =
      (state.velocity - speed * straight.normalized()).squaredNorm() / (2 * limits_.acceleration);
  return (left + turning) / limits_.velocity;
}

/// Without it, the noise of a track decides anew in each frame on which side to pass.
double Wavering::ofChoice(const Manoeuvre& manoeuvre) const {
  if (!intent_) return 0;
  // Beyond this change it is on the other side anyway. A slow vehicle needs all of its speed to get there.
  const double other_side = std::clamp(kMoverTuning.change_of_side, top_speed_ / 2, top_speed_);
  const double change = std::min((manoeuvre.velocities[0] - *intent_).squaredNorm(), square(other_side));
  return kMoverTuning.wavering * (change / square(top_speed_));
}

double Closeness::rate(const State<3>& state, double /*ahead*/) const {
  const double spare = esdf_.distance(state.position) - needed_;
  return kMotionCostTuning.touching * square(std::max(0.03 - spare, 0.0)) +
         kMotionCostTuning.near * square(std::max(kMotionCostTuning.comfort - spare, 0.0));
}

double BlindStop::rate(const State<3>& state, double ahead) const {
  if (ahead >= kMotionCostTuning.looking) return 0;
  const ClearanceModel& clearance = envelope_.clearance;
  const double speed = state.velocity.norm();
  const double run =
      envelope_.limits.stoppingDistance(speed, 0.1) + clearance.inField(ClearanceModel::kAimedFor);
  const Vec3 stop = state.position + run * state.velocity.normalized();
  double unseen = 0;
  for (const double side : {-1, 1})
    unseen += odds::isFree(grid_.at(Vec3(stop + side * clearance.radius() * Vec3::UnitZ()))) ? 0 : 1;
  return unseen * (1 - ahead / kMotionCostTuning.looking) * std::min(speed, 1.0);
}

double Trespass::rate(const State<3>& state, double /*ahead*/) const {
  const double speed = state.velocity.norm();
  if (speed == 0) return 0;
  const auto priced = [](double depth, double weight) {
    return depth > 0 ? weight * (depth + kMotionCostTuning.least_trespass) : 0;
  };
  const Vec3 aside = clampNorm<3>(kMotionCostTuning.between * state.velocity, 0.12);
  double sum = 0;
  for (const Vec3& point : {Vec3(state.position - aside), Vec3(state.position + aside)}) {
    const Verifier::Intrusion depth = verifier_.intrusionAt(point);
    sum += priced(depth.new_hits, 2) + priced(depth.unknown, 3) + priced(depth.bounds, 6) +
           priced(depth.surfaces, 20);
  }
  return weight_ * std::max(speed, 0.5) * sum;
}

}  // namespace raptor
