#include "raptor/plan_env/tracking/mover_tracker.h"

#include <algorithm>
#include <utility>

namespace raptor {
namespace {

constexpr double kRim = 0.3;  // m over and under a mover, in which its readings may lie

/// On the ground, that spares the floor.
bool isLevelWith(const Mover& mover, double bottom, double top) {
  return top > mover.position.z() + (mover.is_airborne ? -kRim : kRim / 2) &&
         bottom < mover.position.z() + mover.height + kRim;
}

bool holds(const Mover& mover, const Vec3& point) {
  return isLevelWith(mover, point.z(), point.z()) &&
         mover.offsetOf(point, mover.stamp).squaredNorm() < square(mover.radius);
}

/// To unknown, not to free: something else may stand there.
void wipe(const Mover& mover, OccupancyGrid& grid) {
  const Vec3 rim(mover.radius, mover.radius, kRim);
  const Box bounds(mover.position - rim, mover.position + rim + mover.height * Vec3::UnitZ());
  VoxelBox::covering(bounds, grid.resolution()).intersection(grid.window()).forEach([&](const Voxel& voxel) {
    LogOdds& value = *grid.data(voxel);
    if (odds::isObstacle(value) && holds(mover, centreOf(voxel, grid.resolution()))) value = odds::kUnknown;
  });
}

/// A track that took a trunk for its own would wipe that from the map.
bool couldBeOf(const Mover& mover, const Patch& patch) {
  if (patch.kind == Patch::kLoose) return isLevelWith(mover, patch.bottom, patch.top);
  const double tallest = mover.is_airborne ? mover.height + 2 * kRim : kMoverTuning.tallest;
  return patch.kind != Patch::kTall && patch.top - std::min(patch.bottom, mover.position.z()) < tallest;
}

}  // namespace

void MoverTracker::observe(const Scan& scan, OccupancyGrid& grid) {
  constexpr double kFarthest = 12;     // m
  constexpr double kOutOfStep = 0.15;  // s by which one sensor's frame may be older than another's
  const bool is_late = scan.stamp < stamp_ && scan.stamp > stamp_ - kOutOfStep;
  const double elapsed = is_late ? 0 : std::abs(scan.stamp - std::exchange(stamp_, scan.stamp));
  const auto is_lost = [&](const MoverTrack& track) { return isLost(track); };
  tracks_.erase(std::remove_if(tracks_.begin(), tracks_.end(), is_lost), tracks_.end());

  std::vector<Patch> patches = finder_.find(scan, std::min(scan.range, kFarthest), [&](const Vec3& reading) {
    return isOfNote(reading, scan.sensor, grid);
  });
  patches = followMovers(followVehicles(patches, scan, grid), scan, grid);
  const auto has_appeared = [&](const Vec3& reading) { return evidence_.hasAppeared(reading, scan.sensor); };
  for (const Cluster& cluster : findClusters(patches, scan, has_appeared)) followCluster(cluster, scan);
  evidence_.remember(scan);
  countNearbyMovers(elapsed);
  cover(scan, grid);
}

/// A reading on no upright surface counts if it lies on a mover, or where there was nothing a moment ago.
bool MoverTracker::isOfNote(const Vec3& reading, int sensor, const OccupancyGrid& grid) const {
  const LogOdds value = grid.at(reading);
  if (odds::isOccupied(value)) return false;
  const auto is_on = [&](const Mover& mover) {
    return holds(mover, reading - (stamp_ - mover.stamp) * mover.velocity);
  };
  return std::any_of(covered_.begin(), covered_.end(), is_on) ||
         (value != odds::kUnknown && evidence_.hasAppeared(reading, sensor));
}

/// Something large is first seen in pieces. Once it shows as one cluster, the track of its largest piece
/// takes it all, and those of the others end. Returns the other patches.
std::vector<Patch> MoverTracker::followVehicles(const std::vector<Patch>& patches, const Scan& scan,
                                                const OccupancyGrid& grid) {
  if (nearby_.count() == 0) return patches;
  std::vector<Patch> others;
  for (std::vector<Patch>& group : groupsOf(patches)) {
    const Cluster cluster(std::move(group), scan);
    const std::vector<MoverTrack*> pieces =
        cluster.couldBeAVehicle() ? piecesOf(cluster, grid) : std::vector<MoverTrack*>();
    if (pieces.empty()) others.insert(others.end(), cluster.parts.begin(), cluster.parts.end());
    for (MoverTrack* piece : pieces) piece == pieces[0] ? piece->update(stamp_, cluster) : piece->end();
  }
  return others;
}

/// Largest first. None if much of it is in the map, or if they are people who go different ways.
std::vector<MoverTrack*> MoverTracker::piecesOf(const Cluster& vehicle, const OccupancyGrid& grid) {
  const auto is_mapped = [&](const Patch& part) { return odds::isOccupied(grid.at(part.reading)); };
  if (3 * std::count_if(vehicle.parts.begin(), vehicle.parts.end(), is_mapped) >=
      static_cast<ptrdiff_t>(vehicle.parts.size()))
    return {};
  const double radius = vehicle.radius();
  const Vec3 axis = vehicle.axis(radius);
  std::vector<MoverTrack*> pieces;
  for (MoverTrack& track : tracks_) {
    const Mover& mover = track.mover();
    if (track.confirmed && isInSight(track) && mover.stamp < stamp_ &&
        isLevelWith(mover, vehicle.front.z(), vehicle.top()) &&
        mover.offsetOf(axis, stamp_).norm() < radius + PatchFinder::kSquare)
      pieces.push_back(&track);
  }
  std::stable_sort(pieces.begin(), pieces.end(), [](const MoverTrack* a, const MoverTrack* b) {
    return a->mover().radius > b->mover().radius;
  });
  const auto parts_from_it = [&](const MoverTrack* piece) {
    const Mover& largest = pieces[0]->mover();
    return largest.radius < kMoverTuning.largeRadius() &&
           (piece->mover().velocity - largest.velocity).norm() > kMoverTuning.parting;
  };
  return std::any_of(pieces.begin(), pieces.end(), parts_from_it) ? std::vector<MoverTrack*>() : pieces;
}

/// Each mover takes the patches where it is expected, so that it is not lost beside a wall or another mover.
/// Returns the rest.
std::vector<Patch> MoverTracker::followMovers(const std::vector<Patch>& patches, const Scan& scan,
                                              const OccupancyGrid& grid) {
  std::vector<std::vector<Patch>> shares(tracks_.size() + 1);
  for (const Patch& patch : patches) {
    size_t owner = tracks_.size();
    double nearest = kInfinity;
    for (size_t i = 0; i < tracks_.size(); ++i) {
      const Mover& mover = tracks_[i].mover();
      if (!isInSight(tracks_[i]) || (!tracks_[i].confirmed && tracks_[i].isYoung())) continue;
      const double away = mover.offsetOf(patch.middle, stamp_).norm() - mover.radius;
      if (away >= std::min(nearest, 0.05 + tracks_[i].leeway(stamp_)) || !couldBeOf(mover, patch)) continue;
      const bool is_own_voxel = mover.standing_since && away < kRim / 2;
      if (odds::isOccupied(grid.at(patch.reading)) && !is_own_voxel) continue;
      nearest = away;
      owner = tracks_[i].confirmed ? i : tracks_.size();
    }
    shares[owner].push_back(patch);
  }
  for (size_t i = 0; i < tracks_.size(); ++i) {
    MoverTrack& track = tracks_[i];
    if ((!track.confirmed && !track.suspected) || track.mover().stamp == stamp_) continue;
    if (shares[i].empty()) {
      track.absences += static_cast<int>(scan.sees_past(track.mover().middleAt(stamp_)));
    } else {
      track.update(stamp_, Cluster(std::move(shares[i]), scan));
    }
  }
  return std::move(shares.back());
}

void MoverTracker::followCluster(const Cluster& cluster, const Scan& scan) {
  constexpr double kSlack = 0.2;  // m
  // Blank patches cut a cluster into scraps, whose own tracks would take turns with that of the whole.
  const auto has_it_already = [&](const MoverTrack& other) {
    const Mover& mover = other.mover();
    return mover.stamp == stamp_ && isLevelWith(mover, cluster.front.z(), cluster.top()) &&
           mover.offsetOf(cluster.front, stamp_).norm() < mover.radius + kSlack;
  };
  if (cluster.height < kMoverTuning.alone.height &&
      std::any_of(tracks_.begin(), tracks_.end(), has_it_already))
    return;

  MoverTrack* track = nullptr;
  double nearest = kInfinity;
  for (MoverTrack& other : tracks_) {
    const Mover& mover = other.mover();
    if (mover.stamp >= stamp_ ||
        mover.offsetOf(cluster.front, stamp_).norm() > std::max(mover.radius, cluster.width / 2) + 1)
      continue;
    if (isLost(other) || !isLevelWith(mover, cluster.front.z(), cluster.top())) continue;
    if (cluster.kind() == Patch::kTall && (other.confirmed || other.evidence > 0)) continue;
    const bool is_unlikely = !isInSight(other) || (mover.height > kMoverTuning.tallest && cluster.has_top);
    const double away = mover.offsetOf(cluster.axis(mover.radius, mover.at(stamp_)), stamp_).norm() +
                        (is_unlikely ? kSlack : 0);
    const double doubt = away + (other.isYoung() ? kSlack : 0);
    if (doubt >= nearest || away >= kSlack + other.leeway(stamp_)) continue;
    nearest = doubt;
    track = &other;
  }
  if (track == nullptr) {
    tracks_.emplace_back(stamp_, cluster, 1.2 * settings_.max_vel);
    return;
  }
  track->update(stamp_, cluster);
  if (!track->confirmed) evidence_.judge(*track, cluster, scan, nearby_.count() == 0);
}

void MoverTracker::countNearbyMovers(double elapsed) {
  constexpr double kWalked = 0.6;  // m
  std::vector<Mover> walking;
  int newcomers = 0;
  for (MoverTrack& track : tracks_) {
    track.beyond_doubt |= track.confirmed && track.travel() > kWalked;
    if (!track.beyond_doubt || track.mover().standing_since || isLost(track)) continue;
    walking.push_back(track.mover());
    newcomers += static_cast<int>(!std::exchange(track.was_met, true));
  }
  nearby_.observe(walking, newcomers, elapsed);
}

void MoverTracker::cover(const Scan& scan, OccupancyGrid& grid) {
  covered_.clear();
  for (MoverTrack& track : tracks_) {
    Mover wide = track.mover();
    if (!track.confirmed || wide.standing_since || wide.stamp < stamp_) continue;
    wide.radius += kRim / 2 + scan.noise * (wide.position - scan.eye).squaredNorm();
    covered_.push_back(wide);
    wide.radius += grid.resolution();  // a hit closes all of its voxel
    for (const Vec3& place : std::exchange(track.trail, {})) {
      wide.position.head<2>() = place.head<2>();
      wipe(wide, grid);
    }
  }
}

bool MoverTracker::isLost(const MoverTrack& track) const {
  constexpr int kMostAbsences = 4;
  const Mover& mover = track.mover();
  if (!track.confirmed && !track.suspected) return !isInSight(track);
  return stamp_ - mover.stamp > kMoverTuning.memory || track.absences >= kMostAbsences ||
         stamp_ - mover.standing_since.value_or(stamp_) > std::max(settings_.wait, kMoverTuning.memory);
}

bool MoverTracker::covers(const Vec3& point) const {
  const auto is_on = [&](const Mover& mover) {  // its lowest reading too, and the floor under it
    return holds(mover, point) || holds(mover, point + kRim * Vec3::UnitZ());
  };
  return std::any_of(covered_.begin(), covered_.end(), is_on);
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
  }
  return suspects;
}

}  // namespace raptor
