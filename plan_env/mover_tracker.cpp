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
constexpr double kCompany = 4;  // s since one was last seen to walk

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
  constexpr double kWalked = 0.6;         // m
  const double stamp = glimpse.stamp;
  while (!views_.empty() && views_.front().stamp < stamp - kOldestView) views_.pop_front();
  tracks_.erase(std::remove_if(tracks_.begin(), tracks_.end(),
                               [&](const MoverTrack& track) { return isOver(track, stamp); }),
                tracks_.end());

  std::vector<Upright> others =
      followMovers(finder_.find(glimpse.points, glimpse.eye, range_), glimpse, grid);
  for (const Figure& figure : findFigures(std::move(others), glimpse)) followFigure(figure, glimpse);
  if (views_.empty() || stamp >= views_.back().stamp + kViewInterval)
    views_.push_back({stamp, glimpse.sees_past});

  covered_.clear();
  for (MoverTrack& track : tracks_) {
    Mover wide = track.mover();
    if (!track.confirmed || wide.standing_since || wide.stamp < stamp) continue;
    if (track.travel() > kWalked) company_stamp_ = stamp;
    wide.radius += 0.15 + glimpse.noise * (wide.position - glimpse.eye).squaredNorm();
    covered_.push_back(wide);
    for (const Vec3& place : std::exchange(track.trail, {})) {
      wide.position.head<2>() = place.head<2>();
      wipe(wide, grid);
    }
  }
}

bool MoverTracker::isOver(const MoverTrack& track, double stamp) const {
  constexpr double kUnconfirmedMemory = 0.3;  // s
  constexpr int kMostAbsences = 4;
  const Mover& mover = track.mover();
  if (!track.confirmed) return stamp - mover.stamp > kUnconfirmedMemory;
  return stamp - mover.stamp > Mover::kMemory || track.absences >= kMostAbsences ||
         stamp - mover.standing_since.value_or(stamp) > std::max(settings_.wait, Mover::kMemory);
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
      if (glimpse.stamp - mover.stamp > kInSight || (!tracks_[i].confirmed && tracks_[i].past().size() < 5))
        continue;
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
    if (!track.confirmed) continue;
    if (shares[i].empty()) {
      const Mover& mover = track.mover();
      const Vec3 middle = mover.at(glimpse.stamp) + std::min(mover.height / 2, 1.0) * Vec3::UnitZ();
      track.absences += static_cast<int>(glimpse.sees_past(middle));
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
    if (mover.stamp >= glimpse.stamp) continue;
    const double doubt = glimpse.stamp - mover.stamp > kInSight ? 0.2 : 0;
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
  if (track->confirmed) return;
  const bool moves = !track->mover().standing_since && hasMoved(*track, figure, glimpse);
  track->evidence = std::max(track->evidence + (moves ? 1 : -1), 0);
  const Standard& standard = glimpse.stamp - company_stamp_ < kCompany ? kInCompany : kAlone;
  track->confirmed = figure.couldBeAPerson() && figure.width > standard.width &&
                     figure.height > standard.height && track->evidence >= standard.evidence &&
                     track->past().size() >= standard.sightings &&
                     track->travel() > standard.travel + 0.018 * figure.range;
}

bool MoverTracker::hasAppeared(const Upright& upright) const {
  return std::any_of(views_.begin(), views_.end(),
                     [&](const OldView& view) { return view.sees_past(upright.reading); });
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
                    [&](const MoverTrack::Past& past) { return glimpse.sees_past(past.reading); });
  return appeared > all / 5 || vanished >= 3;
}

bool MoverTracker::covers(const Vec3& point) const {
  return std::any_of(covered_.begin(), covered_.end(),
                     [&](const Mover& mover) { return holds(mover, point); });
}

std::vector<Mover> MoverTracker::movers() const {
  std::vector<Mover> movers;
  for (const MoverTrack& track : tracks_) {
    if (track.confirmed) movers.push_back(track.mover());
  }
  return movers;
}

}  // namespace raptor
