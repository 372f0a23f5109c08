#include "raptor/plan_env/tracking/mover_evidence.h"

#include <algorithm>
#include <array>

namespace raptor {
namespace {

/// Through open air, so that it hides the places that it has left.
bool comesStraightOn(const Mover& mover, const Cluster& cluster) {
  const double approach = -mover.velocity.dot(cluster.away);
  return cluster.isIsolated() && approach > std::max(2 * kMoverTuning.walking, 0.85 * mover.velocity.norm());
}

/// Further than a still thing seems to. A wandering estimate leaves little other evidence. It must be whole,
/// as the piece of a wall at the edge of the view travels with the vehicle.
bool hasWalked(const MoverTrack& track, const Cluster& cluster, bool is_alone) {
  const MoverTuning& tuned = kMoverTuning;
  if (!cluster.is_whole || !cluster.couldBeAPerson() || cluster.height <= tuned.among_others.height ||
      cluster.height >= tuned.tallest_person)
    return false;
  return is_alone ? track.has_shown_top && track.travel() > tuned.travel_of_no_trunk
                  : track.travel() > tuned.travel_of_a_walker;
}

}  // namespace

void MoverEvidence::remember(const Scan& scan) {
  constexpr double kInterval = 0.25;  // s
  while (!views_.empty() && views_.front().stamp < scan.stamp - kMoverTuning.recent_past) views_.pop_front();
  const auto is_recent = [&](const Scan& view) {
    return view.sensor == scan.sensor && scan.stamp < view.stamp + kInterval;
  };
  if (std::none_of(views_.begin(), views_.end(), is_recent))
    views_.push_back({scan.stamp, scan.eye, {}, scan.noise, scan.sees_past, scan.range, scan.sensor});
}

void MoverEvidence::judge(MoverTrack& track, const Cluster& cluster, const Scan& scan, bool is_alone) const {
  const MoverTuning& tuned = kMoverTuning;
  const Mover& mover = track.mover();
  const bool may_be_a_ghost = cluster.is_floating && cluster.range < tuned.ghost_range;
  const bool moves = !mover.standing_since && !may_be_a_ghost &&
                     (hasWalked(track, cluster, is_alone) || hasMoved(track, cluster, scan));
  track.evidence = std::max(track.evidence + (moves ? 1 : -1), 0);

  const MoverTuning::Standard& for_people = is_alone ? tuned.alone : tuned.among_others;
  const bool is_person =
      cluster.couldBeAHead() || (cluster.couldBeAPerson() && cluster.height > for_people.height);
  const MoverTuning::Standard& asked = is_person ? for_people : tuned.no_person;
  const bool is_expected = is_person && !is_alone;
  const bool is_doubtful = is_alone ? wander_ > 0 : mover.velocity.norm() < tuned.walking;
  // One that has passed close by a trunk keeps that height for as long as its own top is not seen.
  const double height = track.travel() > tuned.travel_of_no_trunk ? cluster.height : mover.height;
  const bool may_be_a_trunk =
      cluster.kind() == Patch::kTall || height > (is_doubtful ? tuned.tallest_person : tuned.tallest);
  const bool looks_right = !may_be_a_trunk && static_cast<int>(track.past().size()) >= asked.sightings &&
                           (cluster.width > asked.width || comesStraightOn(mover, cluster));
  track.has_shown_top |= cluster.has_top && is_person;
  const double topless = cluster.has_top || track.has_shown_top || is_expected ? 0 : tuned.travel_without_top;
  const double travel = asked.travel + tuned.travel_with_range * cluster.range +
                        topless / (1 + tuned.persuasion * std::max(track.evidence - asked.evidence, 0));
  track.suspected = looks_right && is_expected;
  track.confirmed = looks_right && track.evidence >= asked.evidence && track.travel() > travel;
  track.beyond_doubt = track.confirmed && is_alone;
}

/// Wherever a wandering estimate may have put the place. Its heading errs too, which tells most on what was
/// seen from furthest away.
bool MoverEvidence::seesSurelyPast(const Scan& view, const Vec3& place) const {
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

bool MoverEvidence::hasAppeared(const Vec3& reading, int sensor) const {
  return std::any_of(views_.begin(), views_.end(), [&](const Scan& view) {
    return view.sensor == sensor && seesSurelyPast(view, reading);
  });
}

bool MoverEvidence::hasMoved(const MoverTrack& track, const Cluster& cluster, const Scan& scan) const {
  const auto vacated =
      std::count_if(track.past().begin(), track.past().end(), [&](const MoverTrack::Past& past) {
        return past.sensor == scan.sensor && seesSurelyPast(scan, past.reading);
      });
  // A branch seems to appear, bit by bit, as the sensor comes near enough to resolve it. But it stays.
  if (cluster.height < kMoverTuning.among_others.height && !cluster.couldBeAHead() &&
      !comesStraightOn(track.mover(), cluster))
    return vacated >= 2;
  int all = 0;
  int appeared = 0;
  for (const Patch& part : cluster.parts) {
    all += part.count;
    appeared += hasAppeared(part.reading, scan.sensor) ? part.count : 0;
  }
  return appeared > all / 5 || vacated >= 3;
}

}  // namespace raptor
