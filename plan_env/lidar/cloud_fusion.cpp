#include "raptor/plan_env/lidar/cloud_fusion.h"

#include "raptor/common/text.h"
#include "raptor/plan_env/map/obstacle_memory.h"

namespace raptor {

std::vector<Voxel> CloudFusion::fuse(const CloudFrame& frame, const std::vector<Pose>& bodies,
                                     MoverTracker& movers, OccupancyGrid& grid) {
  constexpr double kWellPast = 0.2;  // m
  const Sweep sweep = placeSweep(frame, bodies, sensor_.min_range, body_radius_);
  RangeImage image(sweep, lidar_);
  cutoff_.observe(sweep, image, sensor_.min_range);
  const FrameQuality before = quality_;
  quality_ = cutoff_.range() ? FrameQuality::kCutOff : dropout_.observe(sweep, image, sensor_);
  if (discreditsGuesses(before, quality_)) grid.withdrawGuesses();
  if (quality_ != FrameQuality::kGood && quality_ != FrameQuality::kBlank) earlier_.clear();
  if (!isFused(quality_)) return {};

  const auto sees_past = [image](const Vec3& point) {
    return image.rangeTowards(point) > (point - image.eye()).norm() + kWellPast;
  };
  const auto is_in_view = [&](const Vec3& point) { return image.isInView(point); };
  const Scan scan{sweep.stamp, image.eye(),       sweep.points, 0,
                  sees_past,   sensor_.max_range, kLidar,       is_in_view};
  consistency_.observe(scan);
  if (movers.isEnabled()) movers.observe(scan, grid);

  updated_.assign(grid.window().count(), false);
  std::vector<Voxel> obstacles = enterHits(sweep, movers, grid);
  enterMisses(sweep, grid);
  if (sensor_.empty_range > 0) {
    image.fillBetweenRays(earlier_, sensor_.min_range + grid.resolution(), sensor_.max_range,
                          sensor_.empty_range, grid);
  }
  if (earlier_.size() == RangeImage::kEarlierSweeps) earlier_.erase(earlier_.begin());
  earlier_.push_back(std::move(image));
  return obstacles;
}

FieldOfView CloudFusion::viewOf(const CloudFrame& frame) const {
  FieldOfView view = FieldOfView::ofLidar(lidar_, frame.mount);
  view.range = sensor_.max_range;
  view.min_range = sensor_.min_range;
  view.sensor = kLidar;
  return view;
}

std::optional<InputFault> CloudFusion::fault() const {
  if (isFused(quality_)) return std::nullopt;
  if (quality_ == FrameQuality::kBlind && dropout_.isUnproven())
    return InputFault{
        "the lidar has returned nothing yet: if that lasts a few seconds, it is taken for open sky", true};
  if (quality_ == FrameQuality::kBlind)
    return InputFault{"the lidar is blind: its returns went all at once, as in a dropout or under a cover"};
  const std::string range = toText(std::round(10 * *cutoff_.range()) / 10);
  return InputFault{"the lidar returns nothing nearer than " + range +
                    " m, but sensor.min_range or lidar.min_range says " + toText(sensor_.min_range) +
                    "; set it to " + range + ", or lower FAST-LIO's preprocess/blind"};
}

std::vector<Voxel> CloudFusion::enterHits(const Sweep& sweep, const MoverTracker& movers,
                                          OccupancyGrid& grid) {
  const VoxelBox& window = grid.window();
  std::vector<Voxel> obstacles;
  size_t turn = sweep.points.size();
  for (const Eigen::Vector3f& ray : sweep.points) {
    if (ray.norm() > sensor_.max_range) continue;
    const Vec3 point = sweep.sensor.position + ray.cast<double>();
    const Voxel voxel = voxelOf(point, grid.resolution());
    if (!window.contains(voxel) || updated_[window.index(voxel)]) continue;
    updated_[window.index(voxel)] = true;
    if (movers.covers(point)) continue;
    LogOdds& value = *grid.data(voxel);
    if (odds::isOccupied(value) ? ObstacleMemory::isSampled(turn++) : odds::isOccupied(odds::afterHit(value)))
      obstacles.push_back(voxel);
    value = odds::afterHit(value);
  }
  return obstacles;
}

/// A ray covers little of a voxel, and may pass beside what is in it. So its miss is a weak one, and it stops
/// short of its end, where it may graze the surface. It takes one voxel from each layer that it crosses.
/// Within the minimum range, no hit would answer it.
void CloudFusion::enterMisses(const Sweep& sweep, OccupancyGrid& grid) {
  const VoxelBox window = grid.window();
  const double resolution = grid.resolution();
  LogOdds* const values = grid.data(window.first);
  const Eigen::Vector3f middle =
      (sweep.sensor.position / resolution - window.first.cast<double>()).cast<float>();
  for (size_t point = 0; point < sweep.points.size(); ++point) {
    const Eigen::Vector3f ray = sweep.points[point] - sweep.origins[point];
    const Eigen::Vector3f eye = middle + sweep.origins[point] / static_cast<float>(resolution);
    if (eye.minCoeff() < 0 || !window.contains(window.first + eye.cast<int>())) continue;
    const Eigen::Vector3f step = ray / ray.cwiseAbs().maxCoeff();
    double steps = std::min(ray.norm() - 1.5 * resolution, sensor_.max_range) / (step.norm() * resolution);
    for (int axis = 0; axis < 3; ++axis) {  // to the window's edge
      const float room = step[axis] > 0 ? static_cast<float>(window.size[axis]) - eye[axis] : eye[axis];
      steps = std::min(steps, (room - 0.01) / std::max(std::abs(step[axis]), 1e-9F));
    }
    const int first = 1 + static_cast<int>(sensor_.min_range / (step.norm() * resolution));
    for (int i = first; i <= static_cast<int>(steps); ++i) {
      const Voxel at = (eye + static_cast<float>(i) * step).cast<int>();
      const int index = (at.z() * window.size.y() + at.y()) * window.size.x() + at.x();
      if (values[index] == odds::kSeenThrough || updated_[index]) continue;
      updated_[index] = true;
      values[index] = odds::afterMiss(values[index], odds::kWeakMiss);
    }
  }
}

}  // namespace raptor
