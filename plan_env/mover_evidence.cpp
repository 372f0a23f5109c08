#include "raptor/plan_env/mover_evidence.h"

#include <algorithm>
#include <array>

namespace raptor {
namespace {

/// Through open air, so that it hides the places that it has left.
bool comesStraightOn(const Mover& mover, const Figure& figure) {
  const double approach = -mover.velocity.dot(figure.away);
  return figure.isIsolated() && approach > std::max(2 * kMoverTuning.walking, 0.85 * mover.velocity.norm());
}

}  // namespace

void MoverEvidence::remember(const Glimpse& glimpse) {
  constexpr double kInterval = 0.25;  // s
  while (!views_.empty() && views_.front().stamp < glimpse.stamp - kMoverTuning.recent_past)
    views_.pop_front();
  if (views_.empty() || glimpse.stamp >= views_.back().stamp + kInterval)
    views_.push_back({glimpse.stamp, glimpse.eye, {}, glimpse.noise, glimpse.sees_past});
}

void MoverEvidence::judge(MoverTrack& track, const Figure& figure, const Glimpse& glimpse,
                          bool is_alone) const {
  const MoverTuning& tuned = kMoverTuning;
  const Mover& mover = track.mover();
  const bool may_be_a_ghost = figure.is_floating && figure.range < tuned.ghost_range;
  const bool moves = !mover.standing_since && !may_be_a_ghost && hasMoved(track, figure, glimpse);
  track.evidence = std::max(track.evidence + (moves ? 1 : -1), 0);

  const MoverTuning::Standard& for_people = is_alone ? tuned.alone : tuned.in_company;
  const bool is_person = figure.couldBeAPerson() && figure.height > for_people.height;
  const MoverTuning::Standard& asked = is_person ? for_people : tuned.no_person;
  const bool is_expected = is_person && !is_alone;
  const bool is_doubtful = is_alone ? wander_ > 0 : mover.velocity.norm() < tuned.walking;
  const bool may_be_a_trunk =
      figure.kind() == Patch::kTall || mover.height > (is_doubtful ? tuned.tallest_person : tuned.tallest);
  const bool looks_right = !may_be_a_trunk && static_cast<int>(track.past().size()) >= asked.sightings &&
                           (figure.width > asked.width || comesStraightOn(mover, figure));
  track.has_shown_top |= figure.has_top && is_person;
  const double topless = figure.has_top || track.has_shown_top || is_expected ? 0 : tuned.travel_without_top;
  const double travel = asked.travel + tuned.travel_with_range * figure.range +
                        topless / (1 + tuned.persuasion * std::max(track.evidence - asked.evidence, 0));
  track.suspected = looks_right && is_expected;
  track.confirmed = looks_right && track.evidence >= asked.evidence && track.travel() > travel;
  track.beyond_doubt = track.confirmed && is_alone;
}

/// Wherever a wandering estimate may have put the place. Its heading errs too, which tells most on what was
/// seen from furthest away.
bool MoverEvidence::seesSurelyPast(const Glimpse& view, const Vec3& place) const {
  constexpr double kShift = 1.5;  // m, for each m/s of wander
  constexpr double kTurn = 0.8;   // rad
  if (wander_ == 0 || views_.empty()) return view.sees_past(place);
  const Vec3 ray = place - view.eye;
  const double range = std::max(ray.norm(), (place - views_.front().eye).norm());
  const Vec3 behind = place + kShift * wander_ * ray.normalized();
  const Vec3 aside = wander_ * (kShift + kTurn * range) * heading(bearing(ray) + kPi / 2);
  const std::array shares{0.0, -0.5, 0.5, -1.0, 1.0};
  return std::all_of(shares.begin(), shares.end(),
                     [&](double share) { return view.sees_past(behind + share * aside); });
}

bool MoverEvidence::hasAppeared(const Vec3& reading) const {
  return std::any_of(views_.begin(), views_.end(),
                     [&](const Glimpse& view) { return seesSurelyPast(view, reading); });
}

bool MoverEvidence::hasMoved(const MoverTrack& track, const Figure& figure, const Glimpse& glimpse) const {
  const auto vanished =
      std::count_if(track.past().begin(), track.past().end(),
                    [&](const MoverTrack::Past& past) { return seesSurelyPast(glimpse, past.reading); });
  // A branch seems to appear, bit by bit, as the sensor comes near enough to resolve it. But it stays.
  if (figure.height < kMoverTuning.in_company.height && !comesStraightOn(track.mover(), figure))
    return vanished >= 2;
  int all = 0;
  int appeared = 0;
  for (const Patch& part : figure.parts) {
    all += part.count;
    appeared += hasAppeared(part.reading) ? part.count : 0;
  }
  return appeared > all / 5 || vanished >= 3;
}

}  // namespace raptor
