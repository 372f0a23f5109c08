#include "raptor/plan_manage/replan/mover_costs.h"

namespace raptor {
namespace {

/// 1 at no gap, and falling smoothly to 0 at `reach`.
double closeness(double gap, double reach) {
  const double share = std::max(1 - gap / reach, 0.0);
  return share * share * share;
}

}  // namespace

Nearness::Nearness(const Envelope& envelope, double time, double patience, double headroom)
    : time_(time),
      body_radius_(envelope.clearance.bodyRadius()),
      berth_(kMoverTuning.least_berth + envelope.mover_limits.berth),
      berth_weight_(patience *
                    (kMoverTuning.berth_alone +
                     envelope.crowding() *
                         (envelope.overhead() ? kMoverTuning.berth_overhead : kMoverTuning.berth_in_crowd)) *
                    square(berth_)),
      brushing_(kMoverTuning.brushing * (1 + patience) / 2),
      headroom_(headroom) {
  const auto add = [&](const std::vector<Mover>& movers, double weight) {
    for (const Mover& mover : movers)
      movers_.emplace_back(mover, weight / std::max(1.0, 0.7 + time - mover.stamp));
  };
  add(envelope.movers, 1);
  if (envelope.crowding() > 0)
    add(envelope.suspects, patience * std::min(2.5 * envelope.crowding(), 1.0));  // one may be a chair
}

double Nearness::rate(const State<3>& state, double ahead) const {
  const double berth = berth_ + kMoverTuning.widening * std::min(ahead, kMoverTuning.berth_foresight);
  double sum = 0;
  for (const auto& [mover, weight] : movers_) {
    const Vec3 offset = mover.offsetOf(state.position, time_ + ahead);
    if (offset.squaredNorm() > square(berth + mover.radius + body_radius_)) continue;
    const double gap = mover.gapTo(state.position, time_ + ahead) - body_radius_;
    const double to_contact = mover.gapTo(state.position, time_ + ahead, headroom_) - body_radius_;
    const double approach = std::clamp(-3 * state.velocity.dot(offset.normalized()), 0.0, 1.0);
    sum += weight * (1 + approach) *
           (berth_weight_ * closeness(gap, berth) +
            kMoverTuning.contact * closeness(to_contact, brushing_) / (1 + square(ahead)));
  }
  return sum;
}

double Meeting::rate(const State<3>& state, double ahead) const {
  double sum = 0;
  for (const Reach& reach : reaches_)
    sum += std::max(Reach::kAmple - reach.spare(state, radius_, time_ + ahead), 0.0);
  return weight_ * (1 + kMoverTuning.meeting_fast * state.velocity.norm()) * sum;
}

/// By then the mover will have been seen again, on its course. So the stop is moved back along that, to now.
double ForcedBrake::rate(const State<3>& state, double ahead) const {
  const Limits& limits = envelope_.limits;
  const double speed = state.velocity.norm();
  const double run = limits.stoppingDistance(speed, 0);
  const double notice =
      envelope_.latency * (envelope_.view().seesAllRound() ? 1 : 1.5);  // a camera looks away too
  const double onset = notice + limits.acceleration / (2 * limits.jerk);
  double sum = 0;
  for (const Reach& reach : reaches_) {
    const Vec3 place = state.position - reach.mover.velocity * (ahead - notice);
    const double furthest =
        run + reach.topSpeed() * (time_ - reach.mover.stamp + onset + speed / limits.acceleration) + 1;
    if (reach.mover.gapTo(place, reach.mover.stamp) > furthest) continue;
    double overlap = 0;
    for (const double share : {0.35, 0.65, 0.93}) {
      const State<3> braking{place + state.velocity.normalized() * (run * share * (2 - share)),
                             (1 - share) * state.velocity};
      const double then = time_ + onset + share * speed / limits.acceleration;
      overlap = std::max(overlap, -reach.spare(braking, envelope_.clearance.radius(), then));
    }
    sum += overlap * (overlap + 0.3);
  }
  return kMoverTuning.forced_brake * std::min(speed, 1.0) * sum;
}

Exposure::Exposure(const Envelope& envelope, double yaw, const Vec3& goal, double patience)
    : envelope_(envelope),
      front_(heading(yaw + envelope.view().yaw)),
      goal_(goal),
      weight_(patience * envelope.crowding()),
      overhead_(envelope.overhead()) {}

double Exposure::rate(const State<3>& state, double ahead) const {
  if (weight_ == 0 && !overhead_) return 0;
  const double speed = envelope_.cruise.velocity;
  double rate = kMoverTuning.slowness * square(std::max(1 - state.velocity.norm() / (0.8 * speed), 0.0));
  if (!envelope_.view().seesAllRound() && ahead < kMoverTuning.turning_time) {
    const double aside = std::abs(front_.cross(state.velocity).z()) - front_.dot(state.velocity) / 2;
    rate += kMoverTuning.sideways * square(std::max(aside, 0.0)) * (1 - ahead / kMoverTuning.turning_time);
  }
  const double below = overhead_ ? std::max(*overhead_ - state.position.z(), 0.0) : 0;
  rate = weight_ * rate * (overhead_ ? std::min(below / kMoverTuning.over_heads, 1.0) : 1) +
         kMoverTuning.lowness * below;
  // In the end it has to come down, and to stop.
  const double arrival = envelope_.limits.stoppingDistance(speed, 0) +
                         (overhead_ ? std::max(*overhead_ - goal_.z(), 0.0) / envelope_.rig.slope(false) : 0);
  const double left =
      (goal_ - state.position).head<2>().norm() - ahead * std::max(speed - state.velocity.norm(), 0.0);
  return rate * std::clamp(left - arrival, 0.0, 1.0);
}

}  // namespace raptor
