#include "raptor/plan_env/map/world_map.h"

#include "raptor/common/input_error.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

bool isUsableMount(const Pose& mount) { return mount.isRigid() && mount.position.norm() < 3.5; }

void checkFrame(const DepthFrame& frame) {
  constexpr int kLargestSide = 8192;
  const Camera& camera = frame.camera;
  if (frame.sensor < 0 || frame.sensor >= kCameraCount)
    throw InputError("the depth image's sensor is not 0 to 3");
  if (std::min(camera.width, camera.height) < 8 || std::max(camera.width, camera.height) > kLargestSide) {
    throw InputError("the depth image is " + std::to_string(camera.width) + "x" +
                     std::to_string(camera.height) + "; each side must be 8 to 8192 pixels");
  }
  if (frame.millimetres.size() != static_cast<size_t>(camera.width) * camera.height) {
    throw InputError("the depth image's data does not match its size");
  }
  const auto plausible = [](double focal, double centre, int side) {
    return focal > side / 20.0 && focal < side * 20.0 && centre > 0 && centre < side;
  };
  if (!plausible(camera.fx, camera.cx, camera.width) || !plausible(camera.fy, camera.cy, camera.height)) {
    throw InputError("the camera's intrinsics are zero or do not fit the image");
  }
  if (!std::isfinite(frame.stamp) || !isUsableMount(frame.mount)) {
    throw InputError("the depth image's stamp or mount is not usable");
  }
}

void checkFrame(const CloudFrame& frame) {
  if (!std::isfinite(frame.stamp) || !isUsableMount(frame.mount))
    throw InputError("the cloud's stamp or mount is not usable");
  const auto is_usable = [](float time) { return std::abs(time) <= CloudFrame::kLongestSweep; };
  if ((!frame.times.empty() && frame.times.size() != frame.points.size()) ||
      !std::all_of(frame.times.begin(), frame.times.end(), is_usable))
    throw InputError("the cloud needs one time for each point, within a second of its stamp, or none");
}

WorldMap::WorldMap(const Settings& settings)
    : grid_(settings.map),
      ageing_(settings),
      lidar_(settings),
      movers_(settings),
      memory_(settings.map.resolution, settings.map.memory_cells),
      prior_(memory_),
      cleared_(memory_) {
  for (int i = 0; i < kCameraCount; ++i) cameras_.emplace_back(settings, i);
  for (int i = 0; i < kSensorCount; ++i) most_empty_ranges_.at(i) = sensorSettings(settings, i).empty_range;
  suitLimits(settings.limits);
  if (settings.ros.hasSite()) site_.emplace(settings.map);
}

void WorldMap::suitLimits(const LimitSettings& limits) {
  constexpr double kUsual = 6;      // m
  constexpr double kNotice = 0.35;  // s
  stopping_range_ =
      std::max(Limits::ofPosition(limits).stoppingDistance(limits.max_vel, kNotice) + 0.5, kUsual);
}

/// A view that hardly looks up, or down, shows the whole height of the way only far ahead.
double WorldMap::emptyRangeFor(const FieldOfView& view) const {
  constexpr double kWayHeight = 0.7;  // m
  const double to_show_way = view.seesLevel() ? kWayHeight / std::min(view.up, view.down) : 0;
  return std::min(most_empty_ranges_.at(view.sensor), std::max(stopping_range_, to_show_way));
}

bool WorldMap::fuse(const DepthFrame& frame, const Pose& body) {
  checkFrame(frame);
  mask(frame.sensor).check(frame.camera);
  cameras_[frame.sensor].setEmptyRange(emptyRangeFor(viewOf(frame)));
  follow(body.position);
  ageing_.advance(frame.stamp, body, viewOf(frame), grid_);
  const std::vector<Voxel> obstacles = cameras_[frame.sensor].fuse(frame, body, watched_, movers_, grid_);
  updateMemory(obstacles);
  std::vector<Vec3> surfaces;
  for (const Voxel& voxel : obstacles) {
    if (odds::isOccupied(grid_.at(voxel))) surfaces.push_back(centreOf(voxel, grid_.resolution()));
  }
  if (!surfaces.empty()) lidar_.expect(body.position, std::move(surfaces));
  withdrawals_ += static_cast<int>(quality(frame.sensor) == FrameQuality::kUncovered);
  return isFused(quality(frame.sensor));
}

bool WorldMap::fuse(const CloudFrame& frame, const std::vector<Pose>& bodies) {
  lidar_.setEmptyRange(emptyRangeFor(viewOf(frame)));
  follow(bodies.back().position);
  ageing_.advance(frame.stamp, bodies.back(), viewOf(frame), grid_);
  const FrameQuality before = lidar_.quality();
  updateMemory(lidar_.fuse(frame, bodies, movers_, grid_));
  withdrawals_ += static_cast<int>(discreditsGuesses(before, lidar_.quality()));
  return isFused(quality(kLidar));
}

FrameQuality WorldMap::quality(int sensor) const {
  return sensor == kLidar ? lidar_.quality() : cameras_.at(sensor).quality();
}

std::optional<InputFault> WorldMap::faultOf(int sensor) const {
  if (sensor == kLidar) return lidar_.fault();
  if (isFused(quality(sensor))) return std::nullopt;
  return InputFault{nameOfSensor(sensor) +
                    " is blind: its readings went all at once, as in glare or under a cover"};
}

bool WorldMap::disagreesWithOdometry(int sensor) const {
  return sensor == kLidar ? lidar_.disagreesWithOdometry() : cameras_.at(sensor).disagreesWithOdometry();
}

double WorldMap::thinThingsStamp() const {
  double stamp = -kInfinity;
  for (const DepthFusion& camera : cameras_) stamp = std::max(stamp, camera.thinThingsStamp());
  return stamp;
}

void WorldMap::addObstacles(const std::vector<Vec3>& points) {
  if (site_) {
    site_->addPrior(points);
    if (site_->isPlaced()) placeSiteMap();
    return;
  }
  for (const Vec3& point : points) {
    if (point.norm() < kFarthestPlace) prior_.insert(voxelOf(point, grid_.resolution()));
  }
  memory_.merge(prior_, cleared_);
  recall();
}

void WorldMap::placeSite(const Pose& to_steady) {
  const bool is_first = !site_->isPlaced();
  forgetWhatHasCleared();
  site_->place(to_steady, centreOf(grid_.window().first + grid_.window().size / 2, grid_.resolution()),
               frames_);
  if (is_first) {
    for (const Vec3& centre : memory_.centres()) site_->insert(voxelOf(centre, grid_.resolution()), frames_);
  }
  placeSiteMap();
}

/// Replaces all that is stale in the memory by the site map's own account of it.
void WorldMap::placeSiteMap() {
  constexpr double kRange = 50;  // m, beyond a search's stage
  // In so few frames the odometry has not drifted, whatever the localiser says.
  constexpr uint32_t kFreshFrames = 75;
  const VoxelBox& window = grid_.window();
  forgetWhatHasCleared();
  const uint32_t last_stale =
      std::min(site_->lastMisplacedFrame(), frames_ - std::min(frames_, kFreshFrames));
  const auto is_fresh = [&](const Voxel& cell) { return memory_.seenAt(cell) > last_stale; };
  const ObstacleMemory before = memory_;
  before.forEachCell([&](const Voxel& cell, uint64_t bits) {
    if (is_fresh(cell)) return;
    memory_.eraseCell(cell);
    ObstacleMemory::forEachBit(bits, [&](int bit) {
      if (const Voxel voxel = ObstacleMemory::voxelIn(cell, bit); window.contains(voxel))
        *grid_.data(voxel) = odds::kUnknown;
    });
  });
  placed_around_ = centreOf(window.first + window.size / 2, grid_.resolution());
  site_->reconcile(grid_, placed_around_, kRange, last_stale)
      .forEachCell([&](const Voxel& cell, uint64_t bits) {
        if (!is_fresh(cell)) memory_.insertCell(cell, bits);
      });
  recall();
}

void WorldMap::trust(const ClearAir& air, const Vec3& vehicle) {
  constexpr double kReach = 3.5;  // m, beyond which a sensor can look for itself
  VoxelBox::around(vehicle, kReach, grid_.resolution())
      .intersection(grid_.window())
      .forEachInside(
          grid_.resolution(), [&](const Vec3& centre) { return air.depthAt(centre); },
          [&](const Voxel& voxel) {
            if (*grid_.data(voxel) == odds::kUnknown) *grid_.data(voxel) = odds::kTrusted;
          });
}

void WorldMap::distrust(const ClearAir& air) {
  grid_.window().forEachInside(
      grid_.resolution(), [&](const Vec3& centre) { return air.depthAt(centre) + grid_.resolution(); },
      [&](const Voxel& voxel) {
        if (*grid_.data(voxel) == odds::kTrusted) *grid_.data(voxel) = odds::kUnknown;
      });
}

void WorldMap::restart(const Settings& settings) {
  WorldMap fresh(settings);
  fresh.withdrawals_ = withdrawals_;
  if (site_) {
    fresh.site_ = std::move(site_);
    fresh.site_->unplace();
  } else {
    fresh.prior_ = std::move(prior_);
  }
  fresh.addObstacles({});
  *this = std::move(fresh);
}

std::vector<Vec3> WorldMap::obstacles() const {
  if (site_) return site_->obstacles();
  ObstacleMemory all = memory_;
  all.merge(prior_, cleared_);
  return all.centres();
}

bool WorldMap::accountsFor(const Vec3& point) const {
  if (site_) return site_->accountsFor(point);
  if (!(point.norm() < kFarthestPlace)) return false;
  const Voxel voxel = voxelOf(point, grid_.resolution());
  return memory_.holds(voxel) || prior_.holds(voxel) || cleared_.holds(voxel);
}

void WorldMap::follow(const Vec3& position) {
  const VoxelBox before = grid_.window();
  if (!grid_.follow(position)) return;
  memory_.trim(position);
  cleared_.trim(position);
  recall(before);
  constexpr double kStride = 10;  // m
  if (site_ && site_->isPlaced() && (position - placed_around_).norm() > kStride) placeSiteMap();
}

ObstacleMemory WorldMap::likelyObstacles(const Vec3& place, double range) const {
  constexpr double kTallest = 3;  // m
  ObstacleMemory likely(grid_.resolution(), std::numeric_limits<size_t>::max());
  for (const uint32_t index : watched_) {
    const Voxel edge = grid_.window().voxelAt(index);
    if ((centreOf(edge, grid_.resolution()) - place).squaredNorm() > square(0.8 * range)) continue;
    for (const Voxel& step : {Voxel(0, 0, 1), Voxel(0, 0, -1)}) {
      const auto at = [&](int steps) { return grid_.at(Voxel(edge + steps * step)); };
      if (odds::isOccupied(at(1)) || !odds::isObstacle(at(-1)) || !odds::isObstacle(at(-2))) continue;
      for (int i = 1; i * grid_.resolution() < kTallest && !odds::isFree(at(i)) && !odds::isOccupied(at(i));
           ++i) {
        likely.insert(edge + i * step);
      }
    }
  }
  return likely;
}

bool WorldMap::hasUnseenPriorNear(const Vec3& place, double radius) const {
  bool found = false;
  VoxelBox::around(place, radius, ObstacleMemory::kCellSize * grid_.resolution())
      .forEach([&](const Voxel& cell) {
        found = found || (memory_.bits(cell) != 0 && memory_.seenAt(cell) == 0);
      });
  return found;
}

double WorldMap::lowestSurface() const {
  if (watched_.empty()) return kInfinity;
  const uint32_t first = *std::min_element(watched_.begin(), watched_.end());  // z runs slowest
  return centreOf(grid_.window().voxelAt(first), grid_.resolution()).z();
}

void WorldMap::updateMemory(const std::vector<Voxel>& obstacles) {
  constexpr size_t kFramesBetweenChecks = 3;  // each of which reads the grid all over
  const VoxelBox& window = grid_.window();
  for (const Voxel& voxel : obstacles) {
    const bool is_presumed = grid_.at(voxel) == odds::kPresumed;
    if (memory_.insert(voxel, is_presumed, frames_ + 1)) watched_.push_back(window.index(voxel));
    if (site_ && !is_presumed) site_->insert(voxel, frames_ + 1);
  }
  if (frames_++ % kFramesBetweenChecks == 0) forgetWhatHasCleared();
}

void WorldMap::forgetWhatHasCleared() {
  const VoxelBox& window = grid_.window();
  const LogOdds* const values = grid_.data(window.first);
  const auto forget = [&](uint32_t index) {
    if (odds::isObstacle(values[index])) return false;
    memory_.erase(window.voxelAt(index));
    if (site_) {
      site_->erase(window.voxelAt(index));
    } else {
      cleared_.insert(window.voxelAt(index));
    }
    return true;
  };
  watched_.erase(std::remove_if(watched_.begin(), watched_.end(), forget), watched_.end());
}

void WorldMap::recall(const VoxelBox& in_step) {
  const VoxelBox& window = grid_.window();
  const VoxelBox cells{ObstacleMemory::cellOf(window.first),
                       ObstacleMemory::cellOf(window.size) + Voxel::Constant(2)};
  const VoxelBox stayed = window.intersection(in_step);
  std::array<size_t, 64> offsets{};
  for (int bit = 0; bit < 64; ++bit)
    offsets[bit] = window.index(window.first + ObstacleMemory::voxelIn(Voxel::Zero(), bit));
  watched_.clear();
  memory_.forEachCell([&](const Voxel& cell, uint64_t bits) {
    if (!cells.contains(cell)) return;
    const Voxel first = ObstacleMemory::voxelIn(cell, 0);
    if (stayed.contains(first) && stayed.contains(ObstacleMemory::voxelIn(cell, 63))) {  // as most have
      const size_t index = window.index(first);
      return ObstacleMemory::forEachBit(bits, [&](int bit) { watched_.push_back(index + offsets[bit]); });
    }
    ObstacleMemory::forEachBit(bits, [&](int bit) {
      const Voxel voxel = ObstacleMemory::voxelIn(cell, bit);
      if (!window.contains(voxel)) return;
      watched_.push_back(window.index(voxel));
      if (in_step.contains(voxel) || odds::isObstacle(*grid_.data(voxel))) return;
      *grid_.data(voxel) = (memory_.presumedBits(cell) >> bit & 1) != 0 ? odds::kPresumed : odds::kConfirmed;
    });
  });
}

}  // namespace raptor
