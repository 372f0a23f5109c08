#include "raptor/plan_manage/replan/weaver.h"

#include <utility>

namespace raptor {
namespace {

bool areAlike(const Manoeuvre& a, const Manoeuvre& b, double top_speed) {
  const auto apart = [&](int stage) { return (a.velocities[stage] - b.velocities[stage]).norm(); };
  return apart(0) + apart(1) / 2 < 0.3 * top_speed;
}

/// The cheapest few manoeuvres, no two alike.
class Shortlist {
 public:
  struct Entry {
    Manoeuvre manoeuvre;
    double cost;
  };

  /// `intent` is the velocity that the last replan's best set out for.
  Shortlist(const ManoeuvreTrial& trial, std::optional<Vec<2>> intent)
      : trial_(trial), intent_(std::move(intent)) {}

  void offer(Manoeuvre manoeuvre) {
    // Without this, the noise of a track decides anew in each frame on which side to pass it.
    constexpr double kChanging = 2;  // s
    constexpr size_t kLength = 10;
    for (Vec<2>& velocity : manoeuvre.velocities) velocity = clampNorm<2>(velocity, trial_.topSpeed());
    const double bound = entries_.size() < kLength ? kInfinity : entries_.back().cost;
    const double change = intent_ ? (manoeuvre.velocities[0] - *intent_).norm() / trial_.topSpeed() : 0;
    const double wavering = kChanging * std::min(square(change), 0.25);
    const double cost = wavering + trial_.price(manoeuvre, bound - wavering);
    if (!(cost < bound)) return;
    const auto is_alike = [&](const Entry& entry) {
      return areAlike(entry.manoeuvre, manoeuvre, trial_.topSpeed());
    };
    const auto dearer =
        std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) { return entry.cost > cost; });
    if (std::any_of(entries_.begin(), dearer, is_alike)) return;
    const auto next = entries_.insert(dearer, {manoeuvre, cost}) + 1;
    entries_.erase(std::remove_if(next, entries_.end(), is_alike), entries_.end());
    if (entries_.size() > kLength) entries_.pop_back();
  }

  /// Cheapest first.
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  const ManoeuvreTrial& trial_;
  std::optional<Vec<2>> intent_;
  std::vector<Entry> entries_;
};

/// Once its first stage is over, the others move up.
Manoeuvre restOf(const Manoeuvre& manoeuvre, double time) {
  const auto& [velocities, switches] = manoeuvre;
  if (switches[0] > time + 0.15) return manoeuvre;
  return {{velocities[1], velocities[2], velocities[2]}, {switches[1], switches[1] + 0.9}};
}

/// The plan, roughly; and a swerve in each direction, after which it flies on.
std::vector<Manoeuvre> firstGuesses(const WeaveProblem& problem, const Vec<2>& onward) {
  constexpr int kHeadings = 16;
  const auto planned = [&](double ahead) -> Vec<2> { return problem.plan.velocity(ahead).head<2>(); };
  const double time = problem.time;
  std::vector<Manoeuvre> guesses{{{planned(0.7), planned(1.5), planned(2.4)}, {time + 0.7, time + 1.6}}};
  for (int i = 0; i < kHeadings; ++i) {
    const Vec<2> turned = Eigen::Rotation2Dd(2 * kPi * i / kHeadings) * onward;
    for (const double pace : {0.25, 0.6, 1.0}) {
      for (const double until : {time + 0.7, time + 1.5})
        guesses.push_back({{pace * turned, onward, onward}, {until, until + 0.8}});
    }
  }
  return guesses;
}

}  // namespace

std::vector<Weaver::Option> Weaver::weave(const WeaveProblem& problem) {
  constexpr double kHarmless = 0.03;    // s, as is the next
  constexpr double kForThePlan = 0.05;  // which is smoother, and alone ends on the goal
  constexpr int kVariations = 200;
  const ManoeuvreTrial trial(problem, patienceNow(problem));
  std::vector<Manoeuvre> earlier = std::exchange(kept_, {});
  const ManoeuvreTrial::Price plan = trial.priceOfPlan();
  if (plan.movers < kHarmless) return {};

  for (Manoeuvre& manoeuvre : earlier) manoeuvre = restOf(manoeuvre, problem.time);
  Shortlist list(trial, earlier.empty() ? std::nullopt : std::optional(earlier.front().velocities[0]));
  for (const Manoeuvre& manoeuvre : earlier) list.offer(manoeuvre);
  for (const Manoeuvre& guess : firstGuesses(problem, trial.onward())) list.offer(guess);
  for (int i = 0; i < kVariations && !list.entries().empty(); ++i) {
    const double rank = square(random_.uniform()) * static_cast<double>(list.entries().size());
    list.offer(vary(list.entries()[static_cast<size_t>(rank)].manoeuvre, problem.time, trial.topSpeed()));
  }

  std::vector<Option> options{{std::nullopt, plan.total - kForThePlan}};
  for (const auto& [manoeuvre, cost] : list.entries()) {
    options.push_back({trial.spline(manoeuvre), cost});
    kept_.push_back(manoeuvre);
  }
  std::stable_sort(options.begin(), options.end(),
                   [](const Option& a, const Option& b) { return a.cost < b.cost; });
  return options;
}

/// Where there is no room for a wide berth, as in a corridor, the vehicle would yield for ever. So it asks
/// for less as it loses time. What the verifier asks stays the same.
double Weaver::patienceNow(const WeaveProblem& problem) {
  constexpr double kForgetting = 8;                                    // s
  const double borne = std::min(0.5 + problem.envelope.company, 4.0);  // s; a crowd takes longer
  const double elapsed = std::abs(problem.time - std::exchange(last_time_, problem.time));
  const Vec3 forward = (problem.target.position - problem.start.position).normalized();
  const double pace = problem.start.velocity.dot(forward) / problem.envelope.cruise.velocity;
  lost_ = lost_ * std::exp(-elapsed / kForgetting) + (1 - pace) * std::min(elapsed, 0.2);
  return std::exp(-1.5 * std::max(lost_ - borne, 0.0));
}

Manoeuvre Weaver::vary(Manoeuvre manoeuvre, double time, double top_speed) {
  const double size = top_speed * (0.05 + 0.8 * square(random_.uniform()));
  const uint64_t stages = 1 + random_.next() % 7;  // a bit for each
  for (int stage = 0; stage < 3; ++stage) {
    if ((stages >> stage & 1) != 0)
      manoeuvre.velocities[stage] += size * Vec<2>{random_.uniform(-1, 1), random_.uniform(-1, 1)};
  }
  auto& [first, second] = manoeuvre.switches;
  first = std::clamp(first + random_.uniform(-0.15, 0.15), time + 0.2, time + 2);
  second = std::clamp(second + random_.uniform(-0.2, 0.2), first + 0.4, time + 2.6);
  return manoeuvre;
}

}  // namespace raptor
