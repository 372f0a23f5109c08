#include "raptor/plan_manage/replan/evasions.h"

#include <utility>

namespace raptor {
namespace {

struct EvasionTuning {
  int swerves = 16;       ///< headings tried in passing a mover
  int dashes = 24;        ///< headings tried in getting out of its way
  double horizon = 3;     ///< s over which a way past is judged
  double release = 0.1;   ///< s in which a plan that ends early lets go of its acceleration
  double forgetting = 8;  ///< s, the time constant of the time lost to movers

  // Costs.
  double harmless = 0.03;      ///< s, below which the plan is kept with no search
  double for_the_plan = 0.05;  ///< s in favour of the plan, which is smoother, and alone ends on the goal
  double strict = 300;         ///< times the weight of what the verifier refuses
};
constexpr EvasionTuning kEvasionTuning;

/// What is left of it after `elapsed` seconds. Once its first stage is over, the others move up.
Manoeuvre restOf(const Manoeuvre& manoeuvre, double elapsed) {
  const auto& [velocities, switches] = manoeuvre;
  if (switches[0] > elapsed + 0.15) return {velocities, {switches[0] - elapsed, switches[1] - elapsed}};
  const double next = std::max(switches[1] - elapsed, 0.2);
  return {{velocities[1], velocities[2], velocities[2]}, {next, next + 0.9}};
}

/// The plan, roughly; and a swerve in each direction, after which it flies on.
std::vector<Manoeuvre> swervesFrom(const Curve<3>& plan, const Vec3& onward) {
  const auto planned = [&](double ahead) { return plan.at(plan.startTime() + ahead).velocity; };
  std::vector<Manoeuvre> guesses{{{planned(0.7), planned(1.5), planned(2.4)}, {0.7, 1.6}}};
  for (int i = 0; i < kEvasionTuning.swerves; ++i) {
    const Vec3 turned = rotationFromAngles(0, 0, 2 * kPi * i / kEvasionTuning.swerves) * onward;
    for (const double pace : {0.25, 0.6, 1.0}) {
      for (const double until : {0.7, 1.5})
        guesses.push_back({{pace * turned, onward, onward}, {until, until + 0.8}});
    }
  }
  return guesses;
}

/// The same motion: its jerk changes only every `step` seconds.
BSpline<3> splineOf(const Curve<3>& curve, double step) {
  BSpline<3> spline{std::vector<Vec3>(3), step};
  spline.startIn(curve.at(curve.startTime()));
  for (double time = curve.startTime() + step; time < curve.endTime() + step / 2; time += step) {
    const State<3> state = curve.at(time);
    spline.points.emplace_back(state.position + step * (state.velocity + step / 3 * state.acceleration));
  }
  return spline;
}

/// A plan may end before the horizon, and is then taken to fly straight on.
Curve<3> prolonged(Curve<3> plan, double duration) {
  if (plan.endsAtRest()) return plan;
  plan.append(-plan.end().acceleration / kEvasionTuning.release, kEvasionTuning.release);
  plan.append(Vec3::Zero(), duration);
  return plan;
}

/// A berth for what stands beside the goal would keep the vehicle from it.
Envelope withoutSuspectsAt(const LocalTarget& target, Envelope envelope) {
  const double berth = kMoverTuning.least_berth + envelope.mover_limits.berth;
  const auto is_at_goal = [&](const Mover& suspect) {
    return target.stops() && suspect.gapTo(target.position, suspect.stamp) < berth;
  };
  std::vector<Mover>& suspects = envelope.suspects;
  suspects.erase(std::remove_if(suspects.begin(), suspects.end(), is_at_goal), suspects.end());
  return envelope;
}

}  // namespace

std::vector<Passing::Option> Passing::find(const Outset& outset, const Curve<3>& plan,
                                           const LocalTarget& target, const Esdf& esdf,
                                           const OccupancyGrid& grid, Random& random) {
  const Envelope& envelope = outset.envelope;
  const double elapsed = std::abs(outset.time - std::exchange(last_time_, outset.time));
  const Vec3 forward = (target.position - outset.state.position).normalized();
  const double patience = patienceNow(outset, forward, elapsed);
  std::vector<Manoeuvre> guesses = std::exchange(kept_, {});
  if (elapsed > 1) guesses.clear();
  for (Manoeuvre& guess : guesses) guess = restOf(guess, elapsed);

  const Nearness nearness(withoutSuspectsAt(target, envelope), outset.time, patience);
  const ForcedBrake forced_brake(envelope, outset.time);
  const Exposure exposure(envelope, outset.yaw, target.position + target.beyond * forward, patience);
  Sampler::Problem problem{outset.time,
                           outset.state,
                           envelope.cruise,
                           envelope.innerHeights(),
                           kEvasionTuning.horizon,
                           {&nearness, &forced_brake, &exposure}};
  const Curve<3> planned = prolonged(plan, kEvasionTuning.horizon);
  if (Sampler(problem).price(planned) < kEvasionTuning.harmless) return {};  // by the costs of movers alone

  const Delay delay(envelope.cruise, outset.state, target, kMoverTuning.haste);
  const Closeness closeness(esdf, envelope);
  const BlindStop blind_stop(grid, envelope);
  const Effort effort;
  const Wavering wavering(guesses.empty() ? std::nullopt : std::optional(guesses[0].velocities[0]),
                          envelope.cruise.velocity);
  problem.costs.insert(problem.costs.end(), {&delay, &closeness, &blind_stop, &effort, &wavering});
  Vec3 onward = envelope.cruise.velocity * forward;
  if (const auto overhead = envelope.overhead(); overhead && !target.stops()) {
    problem.heights.high = std::max(*overhead, target.position.z());
    onward.z() = 0.6 * envelope.rig.slope(true) * envelope.cruise.velocity;
  }
  if (!envelope.looksDown()) {  // it would lose sight of everyone below it, and then come down among them
    problem.heights.high =
        std::min(problem.heights.high, std::max(target.position.z(), outset.state.position.z()));
  }
  for (const Manoeuvre& swerve : swervesFrom(planned, onward)) guesses.push_back(swerve);

  const Sampler sampler(problem);
  std::vector<Option> options{{std::nullopt, sampler.price(planned) - kEvasionTuning.for_the_plan}};
  for (const auto& [manoeuvre, cost] : sampler.search(guesses, random)) {
    if (manoeuvre.stops()) continue;
    options.push_back({splineOf(sampler.rollOut(manoeuvre), sampler.step()), cost});
    kept_.push_back(manoeuvre);
  }
  std::stable_sort(options.begin(), options.end(),
                   [](const Option& a, const Option& b) { return a.cost < b.cost; });
  return options;
}

/// Where there is no room for a wide berth, as in a corridor, the vehicle would yield for ever. So it asks
/// for less as it loses time. What the verifier asks stays the same.
double Passing::patienceNow(const Outset& outset, const Vec3& forward, double elapsed) {
  const double borne =
      kMoverTuning.patience * std::min(0.5 + outset.envelope.nearby_mover_count, kMoverTuning.crowd);
  const double pace = outset.state.velocity.dot(forward) / outset.envelope.cruise.velocity;
  lost_ = lost_ * std::exp(-elapsed / kEvasionTuning.forgetting) + (1 - pace) * std::min(elapsed, 0.2);
  return std::exp(-1.5 * std::max(lost_ - borne, 0.0));
}

Stopping::Stopping(const Outset& outset, double preview, bool is_strict)
    : outset_(outset),
      trespass_(outset.verifier, is_strict ? kEvasionTuning.strict : 10),
      meeting_(outset.envelope, outset.time, is_strict ? kEvasionTuning.strict : kMoverTuning.meeting),
      nearness_(outset.envelope, outset.time, 1, is_strict ? kMoverTuning.headroom : 0),
      sampler_({outset.time,
                outset.state,
                outset.envelope.limits,
                outset.envelope.innerHeights(),
                outset.envelope.movers.empty() ? 0 : preview,
                {&unrest_, &trespass_, &meeting_, &nearness_}}) {}

std::vector<Curve<3>> Stopping::find(bool may_dash, Random& random) const {
  const Envelope& envelope = outset_.envelope;
  const Vec3& velocity = outset_.state.velocity;
  const Vec3 rest = Vec3::Zero();
  const double speed = velocity.norm();
  const double braking = speed / envelope.limits.acceleration;
  std::vector<Manoeuvre> guesses{{{rest, rest, rest}, {0, 0}}};
  const Vec3 left = heading(bearing(velocity) + kPi / 2);
  const Vec3 up = velocity.normalized().cross(left);
  for (const Vec3& aside : {left, Vec3(-left), up, Vec3(-up)}) {
    for (const double share : {0.15, 0.3, 0.6}) {
      const Vec3 swerve = velocity / 2 + share * speed * aside;
      for (const double until : {braking / 4, braking / 2})
        guesses.push_back({{swerve, swerve, rest}, {until, until}});
    }
  }
  // A sensor that hardly looks down has seen more of the ways that rise.
  const FieldOfView& view = envelope.view();
  const double rise = view.down < view.up / 3 ? std::tan((view.up - view.down) / 2) : 0;
  for (int i = 0; may_dash && i < kEvasionTuning.dashes; ++i) {
    const Vec3 way = heading(outset_.yaw + view.yaw + 2 * kPi * i / kEvasionTuning.dashes) +
                     (i % 2) * rise * Vec3::UnitZ();
    const Vec3 dash =
        clampNorm<3>(velocity + envelope.mover_limits.max_vel * way.normalized(), envelope.cruise.velocity);
    for (const double until : {0.3, 0.6, 1.0, 1.5})
      guesses.push_back({{dash, dash, rest}, {until / 2, until}});
  }
  std::vector<Curve<3>> curves;
  for (const Sampler::Option& option : sampler_.search(guesses, random))
    curves.push_back(sampler_.rollOut(option.manoeuvre));
  return curves;
}

std::optional<Commitment> moveTo(const Vec3& place, const Outset& outset, Random& random) {
  const Limits& limits = outset.envelope.cruise;
  const Vec3 way = place - outset.state.position;
  const double distance = way.norm();
  const double duration =
      std::max({distance / limits.velocity, std::sqrt(2 * distance / limits.acceleration),
                std::sqrt(2 * std::abs(way.z()) / limits.fall), std::cbrt(8 * distance / limits.jerk),
                way.z() / limits.climb, -way.z() / limits.sink});
  std::vector<Manoeuvre> guesses;
  for (double share = 0.8; share < 1.5; share += 0.04)
    guesses.push_back(
        {{share * way / duration, share * way / duration, Vec3::Zero()}, {duration / 2, duration}});
  const Destination destination(place);
  const Trespass trespass(outset.verifier, kEvasionTuning.strict);
  const Effort effort;
  const Sampler sampler({outset.time, outset.state, limits, {}, 0, {&destination, &trespass, &effort}});
  for (const Sampler::Option& option : sampler.search(guesses, random)) {
    const Curve<3> curve = sampler.rollOut(option.manoeuvre);
    if ((curve.end().position - place).norm() > std::min(0.2, distance / 2)) continue;
    if (auto verified = outset.verifier.verify(curve)) return verified;
  }
  return std::nullopt;
}

}  // namespace raptor
