#include "raptor/plan_env/mover_tracker.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr double kInSight = 0.25;  // s since it was seen, within which a track is sure of its figure

/// What it takes to count as a mover. One is a surprise; where there are some already, the next is not.
struct Standard {
  int evidence;
  size_t sightings;
  double travel;  ///< m, and more with the range
  double width;
  double height;
};
constexpr Standard kAlone{3, 5, 0.12, 0.29, 0.9};
constexpr Standard kInCompany{1, 3, 0.02, 0.2, 0.7};

bool holds(const Mover& mover, const Vec3& point) {
  const double height = point.z() - mover.position.z();
  return height > 0.15 && height < mover.height + 0.3 &&
         mover.offsetOf(point, mover.stamp).squaredNorm() < square(mover.radius);
}

/// To unknown, not to free: something else may stand there.
void wipe(const Mover& mover, OccupancyGrid& grid) {
  const Vec3 rim(mover.radius, mover.radius, 0);
  const Box bounds(mover.position - rim, mover.position + rim + (mover.height + 0.3) * Vec3::UnitZ());
  VoxelBox::covering(bounds, grid.resolution()).intersection(grid.window()).forEach([&](const Voxel& voxel) {
    LogOdds& value = *grid.data(voxel);
    if (odds::isObstacle(value) && holds(mover, centreOf(voxel, grid.resolution()))) value = odds::kUnknown;
  });
}

/// Makes figures of a huddle, from the front to the back.
void takeApart(std::vector<Upright> parts, const Glimpse& glimpse, std::vector<Figure>& figures) {
  constexpr double kReach = 0.55;  // m from the nearest reading
  const auto apart = [](const Vec3& a, const Vec3& b) { return (a - b).head<2>().norm(); };
  while (!parts.empty()) {
    const Vec3 nearest =
        std::min_element(parts.begin(), parts.end(), [&](const Upright& a, const Upright& b) {
          return apart(a.middle, glimpse.eye) < apart(b.middle, glimpse.eye);
        })->middle;
    const auto own = std::stable_partition(parts.begin(), parts.end(), [&](const Upright& part) {
      return apart(part.middle, nearest) > kReach;
    });
    figures.emplace_back(std::vector<Upright>(own, parts.end()), glimpse.eye, glimpse.noise);
    parts.erase(own, parts.end());
  }
}

}  // namespace

void MoverTracker::observe(const Glimpse& glimpse, OccupancyGrid& grid) {
  constexpr double kViewInterval = 0.25;  // s
  constexpr double kOldestView = 1.3;     // s
  const double stamp = glimpse.stamp;
  const double elapsed = std::abs(stamp - std::exchange(stamp_, stamp));
  while (!views_.empty() && views_.front().stamp < stamp - kOldestView) views_.pop_front();
  tracks_.erase(
      std::remove_if(tracks_.begin(), tracks_.end(), [&](const MoverTrack& track) { return isOver(track); }),
      tracks_.end());

  std::vector<Upright> others =
      followMovers(finder_.find(glimpse.points, glimpse.eye, range_), glimpse, grid);
  for (const Figure& figure : findFigures(std::move(others), glimpse)) followFigure(figure, glimpse);
  if (views_.empty() || stamp >= views_.back().stamp + kViewInterval)
    views_.push_back({stamp, glimpse.eye, glimpse.sees_past});
  narrowGuesses(glimpse);
  countCompany(elapsed);

  covered_.clear();
  for (MoverTrack& track : tracks_) {
    Mover wide = track.mover();
    if (!track.confirmed || wide.standing_since || wide.stamp < stamp) continue;
    wide.radius += 0.15 + glimpse.noise * (wide.position - glimpse.eye).squaredNorm();
    covered_.push_back(wide);
    for (const Vec3& place : std::exchange(track.trail, {})) {
      wide.position.head<2>() = place.head<2>();
      wipe(wide, grid);
    }
  }
}

void MoverTracker::countCompany(double elapsed) {
  constexpr double kWalked = 0.6;  // m
  constexpr double kFading = 5;    // s
  constexpr double kNobody = 0.15;
  double walking = 0;
  for (MoverTrack& track : tracks_) {
    track.beyond_doubt |= track.confirmed && track.travel() > kWalked;
    if (track.beyond_doubt && !track.mover().standing_since && !isLost(track)) ++walking;
  }
  company_ = std::max(company_ * std::exp(-elapsed / kFading), walking);
  if (company_ < kNobody) company_ = 0;
}

/// A guess is wrong if the sensor sees past it. All of a mover's are over once a new track lies on one of
/// them.
void MoverTracker::narrowGuesses(const Glimpse& glimpse) {
  constexpr double kNew = 0.75;  // s
  constexpr double kSame = 0.6;  // m
  const auto isBorneOut = [&](const Mover& guess) {
    return std::any_of(tracks_.begin(), tracks_.end(), [&](const MoverTrack& other) {
      return other.confirmed && other.mover().stamp == stamp_ &&
             other.past().front().stamp > std::max(guess.stamp, stamp_ - kNew) &&
             other.mover().offsetOf(guess.at(stamp_), stamp_).norm() < kSame;
    });
  };
  for (MoverTrack& track : tracks_) {
    if (!track.confirmed || !isOutOfSight(track)) continue;
    const std::vector<Mover> guesses = track.guesses(true);
    const bool is_found = std::any_of(guesses.begin(), guesses.end(), isBorneOut);
    track.ruleOut([&](const Mover& guess) { return is_found || glimpse.sees_past(guess.middleAt(stamp_)); });
  }
}

bool MoverTracker::isOutOfSight(const MoverTrack& track) const {
  return stamp_ - track.mover().stamp > kInSight;
}

bool MoverTracker::isLost(const MoverTrack& track) const {
  constexpr double kUnconfirmedMemory = 0.3;  // s
  constexpr int kMostAbsences = 4;
  const Mover& mover = track.mover();
  if (!track.confirmed && !track.suspected) return stamp_ - mover.stamp > kUnconfirmedMemory;
  return stamp_ - mover.stamp > Mover::kMemory || track.absences >= kMostAbsences ||
         stamp_ - mover.standing_since.value_or(stamp_) > std::max(settings_.wait, Mover::kMemory);
}

bool MoverTracker::isOver(const MoverTrack& track) const {
  const bool is_guessed_at = track.confirmed && isOutOfSight(track) && track.hasGuesses() &&
                             stamp_ - track.mover().stamp < Mover::kGuessing;
  return isLost(track) && !is_guessed_at;
}

/// Each mover takes the uprights where it is expected, so that it is not lost beside a wall or another mover.
/// Returns the rest.
std::vector<Upright> MoverTracker::followMovers(const std::vector<Upright>& uprights, const Glimpse& glimpse,
                                                const OccupancyGrid& grid) {
  std::vector<std::vector<Upright>> shares(tracks_.size() + 1);
  for (const Upright& upright : uprights) {
    size_t owner = tracks_.size();
    double nearest = kInfinity;
    for (size_t i = 0; i < tracks_.size(); ++i) {
      const Mover& mover = tracks_[i].mover();
      if (isOutOfSight(tracks_[i]) || (!tracks_[i].confirmed && tracks_[i].past().size() < 5)) continue;
      const double away = mover.offsetOf(upright.middle, glimpse.stamp).norm() - mover.radius;
      if (away >= std::min(nearest, 0.05 + tracks_[i].leeway(glimpse.stamp))) continue;
      const bool is_own_voxel = mover.standing_since && away < 0.15;
      if (odds::isOccupied(grid.at(upright.reading)) && !is_own_voxel) continue;
      nearest = away;
      owner = tracks_[i].confirmed ? i : tracks_.size();
    }
    shares[owner].push_back(upright);
  }
  for (size_t i = 0; i < tracks_.size(); ++i) {
    MoverTrack& track = tracks_[i];
    if (!track.confirmed && !track.suspected) continue;
    if (shares[i].empty()) {
      track.absences += static_cast<int>(glimpse.sees_past(track.mover().middleAt(glimpse.stamp)));
    } else {
      track.update(glimpse.stamp, Figure(std::move(shares[i]), glimpse.eye, glimpse.noise));
    }
  }
  return std::move(shares.back());
}

/// Of a group that is too large even for several, only the parts that have just appeared can be told from the
/// rest.
std::vector<Figure> MoverTracker::findFigures(std::vector<Upright> uprights, const Glimpse& glimpse) const {
  constexpr double kWidestHuddle = 2.5;  // m
  std::vector<Figure> figures;
  std::vector<Upright> appeared;
  for (std::vector<Upright>& group : groupsOf(std::move(uprights))) {
    Figure figure(std::move(group), glimpse.eye, glimpse.noise);
    if (figure.couldBeAPerson()) {
      figures.push_back(std::move(figure));
    } else if (std::max(figure.width, figure.depth) < kWidestHuddle) {
      takeApart(std::move(figure.parts), glimpse, figures);
    } else {
      std::copy_if(figure.parts.begin(), figure.parts.end(), std::back_inserter(appeared),
                   [&](const Upright& part) { return hasAppeared(part); });
    }
  }
  for (std::vector<Upright>& group : groupsOf(std::move(appeared)))
    figures.emplace_back(std::move(group), glimpse.eye, glimpse.noise);
  return figures;
}

void MoverTracker::followFigure(const Figure& figure, const Glimpse& glimpse) {
  MoverTrack* track = nullptr;
  double nearest = kInfinity;
  for (MoverTrack& other : tracks_) {
    const Mover& mover = other.mover();
    if (mover.stamp >= glimpse.stamp || isLost(other)) continue;
    const double doubt = isOutOfSight(other) ? 0.2 : 0;
    const double away = mover.offsetOf(figure.axis(mover.radius), glimpse.stamp).norm() + doubt;
    if (away >= std::min(nearest, 0.2 + other.leeway(glimpse.stamp))) continue;
    nearest = away;
    track = &other;
  }
  if (track == nullptr) {
    tracks_.emplace_back(glimpse.stamp, figure, 1.2 * settings_.max_vel);
    return;
  }
  track->update(glimpse.stamp, figure);
  if (!track->confirmed) judge(*track, figure, glimpse);
}

void MoverTracker::judge(MoverTrack& track, const Figure& figure, const Glimpse& glimpse) const {
  constexpr double kWalking = 0.5;       // m/s
  constexpr double kTallestStill = 2.6;  // m; what stands and is taller is no person
  constexpr double kTallest = 3.6;       // m; a trunk seems to move as it comes into view
  const Mover& mover = track.mover();
  const bool moves = !mover.standing_since && hasMoved(track, figure, glimpse);
  track.evidence = std::max(track.evidence + (moves ? 1 : -1), 0);
  const bool is_alone = company_ == 0;
  const Standard& standard = is_alone ? kAlone : kInCompany;
  const bool looks_right = figure.couldBeAPerson() && figure.width > standard.width &&
                           figure.height > standard.height && track.past().size() >= standard.sightings;
  track.suspected = !is_alone && looks_right &&
                    mover.height < (mover.velocity.norm() > kWalking ? kTallest : kTallestStill);
  const bool may_be_a_trunk = is_alone && mover.height > (wander_ > 0 ? kTallestStill : kTallest);
  track.confirmed = looks_right && !may_be_a_trunk && track.evidence >= standard.evidence &&
                    track.travel() > standard.travel + 0.018 * figure.range;
  track.beyond_doubt = track.confirmed && is_alone;
}

/// Wherever a wandering estimate may have put the place. Its heading errs too, which tells most on what was
/// seen from furthest away.
template <class View>
bool MoverTracker::seesSurelyPast(const View& view, const Vec3& place) const {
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

bool MoverTracker::hasAppeared(const Upright& upright) const {
  return std::any_of(views_.begin(), views_.end(),
                     [&](const OldView& view) { return seesSurelyPast(view, upright.reading); });
}

bool MoverTracker::hasMoved(const MoverTrack& track, const Figure& figure, const Glimpse& glimpse) const {
  int all = 0;
  int appeared = 0;
  for (const Upright& part : figure.parts) {
    all += part.count;
    appeared += hasAppeared(part) ? part.count : 0;
  }
  const auto vanished =
      std::count_if(track.past().begin(), track.past().end(),
                    [&](const MoverTrack::Past& past) { return seesSurelyPast(glimpse, past.reading); });
  return appeared > all / 5 || vanished >= 3;
}

bool MoverTracker::covers(const Vec3& point) const {
  return std::any_of(covered_.begin(), covered_.end(),
                     [&](const Mover& mover) { return holds(mover, point); });
}

std::vector<Mover> MoverTracker::movers() const {
  std::vector<Mover> movers;
  for (const MoverTrack& track : tracks_) {
    if (track.confirmed && !isLost(track)) movers.push_back(track.mover());
  }
  return movers;
}

std::vector<Mover> MoverTracker::suspects() const {
  std::vector<Mover> suspects;
  for (const MoverTrack& track : tracks_) {
    if (track.suspected && !track.confirmed) suspects.push_back(track.mover());
    if (!track.confirmed || !isOutOfSight(track) || company_ == 0) continue;
    const std::vector<Mover> guesses = track.guesses(isLost(track));
    suspects.insert(suspects.end(), guesses.begin(), guesses.end());
  }
  return suspects;
}

}  // namespace raptor
