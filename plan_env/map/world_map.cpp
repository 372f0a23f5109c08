#include "raptor/plan_env/map/world_map.h"

#include "raptor/common/input_error.h"
#include "raptor/trajectory/limits.h"

namespace raptor {

bool isUsableMount(const Pose& mount) { return mount.isRigid() && mount.position.norm() < 3.5; }

void checkFrame(const DepthFrame& frame) {
  constexpr int kLargestSide = 8192;
  const Camera& camera = frame.camera;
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

WorldMap::WorldMap(const Settings& settings)
    : grid_(settings.map),
      mask_(settings.sensor.mask),
      ageing_(settings),
      depth_fusion_(settings),
      cloud_fusion_(settings),
      movers_(settings),
      memory_(settings.map.resolution, settings.map.memory_cells),
      prior_(memory_),
      cleared_(memory_),
      lidar_(settings.lidar),
      max_range_(settings.sensor.max_range),
      most_empty_range_(settings.sensor.empty_range) {
  suitLimits(settings.limits);
}

void WorldMap::suitLimits(const LimitSettings& limits) {
  constexpr double kUsual = 6;      // m
  constexpr double kNotice = 0.35;  // s
  const double needed = Limits::ofPosition(limits).stoppingDistance(limits.max_vel, kNotice) + 0.5;
  empty_range_ = std::min(most_empty_range_, std::max(kUsual, needed));
  depth_fusion_.setEmptyRange(empty_range_);
  cloud_fusion_.setEmptyRange(empty_range_);
}

bool WorldMap::fuse(const DepthFrame& frame, const Pose& body) {
  checkFrame(frame);
  const std::optional<DepthFrame> masked = mask_.apply(frame);
  follow(body.position);
  ageing_.advance(frame.stamp, body, viewOf(frame), grid_);
  updateMemory(depth_fusion_.fuse(masked ? *masked : frame, body, watched_, movers_, grid_));
  return quality() != FrameQuality::kBlind;
}

bool WorldMap::fuse(const CloudFrame& frame, const Pose& body) {
  follow(body.position);
  ageing_.advance(frame.stamp, body, viewOf(frame), grid_);
  updateMemory(cloud_fusion_.fuse(frame, body, movers_, grid_));
  return true;
}

FieldOfView WorldMap::viewOf(const DepthFrame& frame) const {
  const double range = empty_range_ > 0 ? std::min(empty_range_, max_range_) : max_range_;
  return FieldOfView::ofCamera(frame.camera, frame.mount, range);
}

FieldOfView WorldMap::viewOf(const CloudFrame& frame) const {
  const Vec3 axis = frame.mount.rotation.col(0);
  const double elevation = std::asin(std::clamp(axis.z(), -1.0, 1.0));
  const bool upside_down = frame.mount.rotation(2, 2) < 0;
  return {frame.mount.position,
          bearing(axis),
          lidar_.fov_horizontal / 2,
          (upside_down ? lidar_.fov_down : lidar_.fov_up) + elevation,
          (upside_down ? lidar_.fov_up : lidar_.fov_down) - elevation,
          max_range_};
}

void WorldMap::addObstacles(const std::vector<Vec3>& points) {
  for (const Vec3& point : points) {
    if (point.norm() < kFarthestPlace) prior_.insert(voxelOf(point, grid_.resolution()));
  }
  memory_.merge(prior_, cleared_);
  recall();
}

void WorldMap::restart(const Settings& settings) {
  WorldMap fresh(settings);
  fresh.prior_ = std::move(prior_);
  fresh.addObstacles({});
  *this = std::move(fresh);
}

std::vector<Vec3> WorldMap::obstacles() const {
  ObstacleMemory all = memory_;
  all.merge(prior_, cleared_);
  return all.centres();
}

bool WorldMap::accountsFor(const Vec3& point) const {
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
}

std::vector<Voxel> WorldMap::likelyObstacles() const {
  constexpr double kTallest = 3;  // m
  std::vector<Voxel> likely;
  for (const uint32_t index : watched_) {
    const Voxel edge = grid_.window().voxelAt(index);
    for (const Voxel& step : {Voxel(0, 0, 1), Voxel(0, 0, -1)}) {
      const auto at = [&](int steps) { return grid_.at(Voxel(edge + steps * step)); };
      if (odds::isOccupied(at(1)) || !odds::isObstacle(at(-1)) || !odds::isObstacle(at(-2))) continue;
      for (int i = 1; i * grid_.resolution() < kTallest && !odds::isFree(at(i)) && !odds::isOccupied(at(i));
           ++i) {
        likely.emplace_back(edge + i * step);
      }
    }
  }
  return likely;
}

void WorldMap::updateMemory(const std::vector<Voxel>& new_obstacles) {
  constexpr size_t kFramesBetweenChecks = 3;  // each of which reads the grid all over
  const VoxelBox& window = grid_.window();
  for (const Voxel& voxel : new_obstacles) {
    if (memory_.insert(voxel, grid_.at(voxel) == odds::kPresumed)) watched_.push_back(window.index(voxel));
  }
  if (frames_++ % kFramesBetweenChecks == 0) forgetWhatHasCleared();
}

void WorldMap::forgetWhatHasCleared() {
  const VoxelBox& window = grid_.window();
  const LogOdds* const values = grid_.data(window.first);
  const auto forget = [&](uint32_t index) {
    if (odds::isObstacle(values[index])) return false;
    memory_.erase(window.voxelAt(index));
    cleared_.insert(window.voxelAt(index));
    return true;
  };
  watched_.erase(std::remove_if(watched_.begin(), watched_.end(), forget), watched_.end());
}

void WorldMap::recall(const VoxelBox& in_step) {
  const VoxelBox& window = grid_.window();
  const VoxelBox cells{ObstacleMemory::cellOf(window.first),
                       ObstacleMemory::cellOf(window.size) + Voxel::Constant(2)};
  watched_.clear();
  memory_.forEachCell([&](const Voxel& cell, uint64_t bits) {
    if (!cells.contains(cell)) return;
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
