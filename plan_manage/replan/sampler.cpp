#include "raptor/plan_manage/replan/sampler.h"

#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

struct SamplerTuning {
  // The search.
  int variations = 200;          ///< tried after the guesses
  size_t shortlist = 10;         ///< options that are kept
  double vertical_share = 0.25;  ///< of a variation, as sensors see little above and below
  double fading = 3.3;  ///< s, the time constant of a cost: what lies further ahead can still be mended

  // The roll-out.
  double share_of_limits = 0.98;  ///< which leaves room to overshoot
  double steering = 0.2;          ///< s in which a small error of velocity is made up
  double levelling = 0.6;         ///< s in which an error of height is
};
constexpr SamplerTuning kSamplerTuning;

}  // namespace

Sampler::Sampler(Problem problem)
    : problem_(std::move(problem)),
      top_speed_(std::max(kSamplerTuning.share_of_limits * problem_.limits.velocity,
                          problem_.start.velocity.norm())),
      step_(std::clamp(0.45 / top_speed_, 0.06, 0.15)) {}

std::vector<Sampler::Option> Sampler::search(const std::vector<Manoeuvre>& guesses, Random& random) const {
  std::vector<Option> shortlist;
  for (const Manoeuvre& guess : guesses) offer(guess, shortlist);
  for (int i = 0; i < kSamplerTuning.variations && !shortlist.empty(); ++i) {
    const double rank = square(random.uniform()) * static_cast<double>(shortlist.size());
    offer(vary(shortlist[static_cast<size_t>(rank)].manoeuvre, random), shortlist);
  }
  return shortlist;
}

/// The shortlist keeps the cheapest few, no two alike.
void Sampler::offer(Manoeuvre manoeuvre, std::vector<Option>& shortlist) const {
  for (Vec3& velocity : manoeuvre.velocities)
    velocity = clampNorm<3>(velocity, kSamplerTuning.share_of_limits * problem_.limits.velocity);
  const double bound = shortlist.size() < kSamplerTuning.shortlist ? kInfinity : shortlist.back().cost;
  double cost = 0;
  for (const MotionCost* each : problem_.costs) cost += each->ofChoice(manoeuvre);
  cost += price(rollOut(manoeuvre), bound - cost);
  if (!(cost < bound)) return;

  const auto is_alike = [&](const Option& other) {
    const auto apart = [&](int stage) {
      return (manoeuvre.velocities[stage] - other.manoeuvre.velocities[stage]).norm();
    };
    return apart(0) + apart(1) / 2 < 0.3 * top_speed_;
  };
  const auto dearer = std::find_if(shortlist.begin(), shortlist.end(),
                                   [&](const Option& other) { return other.cost > cost; });
  if (std::any_of(shortlist.begin(), dearer, is_alike)) return;
  const auto next = shortlist.insert(dearer, {manoeuvre, cost}) + 1;
  shortlist.erase(std::remove_if(next, shortlist.end(), is_alike), shortlist.end());
  if (shortlist.size() > kSamplerTuning.shortlist) shortlist.pop_back();
}

Manoeuvre Sampler::vary(Manoeuvre manoeuvre, Random& random) const {
  const double size = top_speed_ * (0.05 + 0.8 * square(random.uniform()));
  const int stages = manoeuvre.stops() ? 2 : 3;
  const uint64_t varied = 1 + random.next() % ((1 << stages) - 1);  // a bit for each
  const double vertical = random.uniform() < 0.3 ? kSamplerTuning.vertical_share : 0;
  for (int stage = 0; stage < stages; ++stage) {
    if ((varied >> stage & 1) != 0)
      manoeuvre.velocities[stage] +=
          size * Vec3{random.uniform(-1, 1), random.uniform(-1, 1), vertical * random.uniform(-1, 1)};
  }
  auto& [first, second] = manoeuvre.switches;
  first = std::max(first + random.uniform(-0.15, 0.15), step_);
  second = std::max(second + random.uniform(-0.2, 0.2), first);
  return manoeuvre;
}

Curve<3> Sampler::rollOut(const Manoeuvre& manoeuvre) const {
  const auto& [velocities, switches] = manoeuvre;
  const double steered = manoeuvre.stops() ? switches[1] : problem_.horizon;
  Curve<3> curve(problem_.time, problem_.start);
  for (double ahead = step_ / 2; ahead < steered; ahead += step_)
    curve.append(jerkTowards(velocities[ahead < switches[0]   ? 0
                                        : ahead < switches[1] ? 1
                                                              : 2],
                             curve.end()),
                 step_);
  if (manoeuvre.stops()) curve.append(straightBrake(curve.endTime(), curve.end(), problem_.limits));
  curve.settle();
  return curve;
}

Vec3 Sampler::jerkTowards(Vec3 velocity, const State<3>& state) const {
  const Limits& limits = problem_.limits;
  const auto fastest = [&](double room, double limit) {
    return room > 0 ? std::min({room / kSamplerTuning.levelling,
                                std::sqrt(std::min(limits.acceleration, limits.fall) * room),
                                kSamplerTuning.share_of_limits * limit})
                    : 0;
  };
  velocity.z() = std::clamp(velocity.z(), -fastest(state.position.z() - problem_.heights.low, limits.sink),
                            fastest(problem_.heights.high - state.position.z(), limits.climb));
  const double releasing = std::max(step_, state.acceleration.norm() / limits.jerk);
  const Vec3 coasting = state.velocity + state.acceleration * releasing / 2;
  const Vec3 wanted = (velocity - coasting) / kSamplerTuning.steering;
  const Vec3 acceleration =
      clampNorm<3>(wanted, kSamplerTuning.share_of_limits * limits.accelerationAlong(wanted));
  return clampNorm<3>((acceleration - state.acceleration) / step_,
                      kSamplerTuning.share_of_limits * limits.jerk);
}

double Sampler::price(const Curve<3>& curve, double bound) const {
  const double fading = std::exp(-step_ / kSamplerTuning.fading);
  const double end =
      curve.endsAtRest() ? std::max(problem_.horizon, curve.endTime() - problem_.time) : problem_.horizon;
  double weight = step_;
  double total = 0;
  for (double ahead = step_; ahead < end + step_ / 2 && total <= bound; ahead += step_) {
    const State<3> state = curve.at(problem_.time + ahead);
    weight *= fading;
    for (const MotionCost* cost : problem_.costs) total += weight * cost->rate(state, ahead);
  }
  for (const MotionCost* cost : problem_.costs) total += cost->atEnd(curve.at(problem_.time + end), end);
  return total <= bound ? total : kInfinity;
}

}  // namespace raptor
