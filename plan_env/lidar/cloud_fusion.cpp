#include "raptor/plan_env/lidar/cloud_fusion.h"

namespace raptor {

std::vector<Voxel> CloudFusion::fuse(const CloudFrame& frame, const Pose& body, MoverTracker& movers,
                                     OccupancyGrid& grid) {
  constexpr double kWellPast = 0.2;  // m
  const Pose sensor = body * frame.mount;
  Scan sweep{frame.stamp, sensor.position, raysOf(frame, body), 0, {}};
  RangeImage image(sweep.points, sensor, lidar_);
  if (movers.isEnabled()) {
    sweep.sees_past = [image](const Vec3& point) {
      return image.rangeTowards(point) > (point - image.eye()).norm() + kWellPast;
    };
    movers.observe(sweep, grid);
  }

  updated_.assign(grid.window().count(), false);
  std::vector<Voxel> newly_occupied = enterHits(sweep, movers, grid);
  enterMisses(sweep, grid);
  if (sensor_.empty_range > 0) {
    image.fillBetweenRays(earlier_, sensor_.min_range + grid.resolution(), sensor_.max_range,
                          sensor_.empty_range, grid);
  }
  if (earlier_.size() == RangeImage::kEarlierSweeps) earlier_.erase(earlier_.begin());
  earlier_.push_back(std::move(image));
  return newly_occupied;
}

std::vector<Eigen::Vector3f> CloudFusion::raysOf(const CloudFrame& frame, const Pose& body) const {
  const Pose sensor = body * frame.mount;
  std::vector<Eigen::Vector3f> rays;
  rays.reserve(frame.points.size());
  for (const Eigen::Vector3f& point : frame.points) {
    const Vec3 given = point.cast<double>();
    const Vec3 ray = frame.in_world ? Vec3(given - sensor.position) : Vec3(sensor.rotation * given);
    const bool is_the_vehicle = (sensor.position + ray - body.position).norm() < body_radius_;
    if (ray.norm() > std::max(sensor_.min_range, 0.01) && ray.norm() < kFarthestPlace && !is_the_vehicle)
      rays.emplace_back(ray.cast<float>());
  }
  return rays;
}

std::vector<Voxel> CloudFusion::enterHits(const Scan& sweep, const MoverTracker& movers,
                                          OccupancyGrid& grid) {
  const VoxelBox& window = grid.window();
  std::vector<Voxel> newly_occupied;
  for (const Eigen::Vector3f& ray : sweep.points) {
    if (ray.norm() > sensor_.max_range) continue;
    const Vec3 point = sweep.eye + ray.cast<double>();
    const Voxel voxel = voxelOf(point, grid.resolution());
    if (!window.contains(voxel) || updated_[window.index(voxel)]) continue;
    updated_[window.index(voxel)] = true;
    if (movers.covers(point)) continue;
    LogOdds& value = *grid.data(voxel);
    if (!odds::isOccupied(value) && odds::isOccupied(odds::afterHit(value))) newly_occupied.push_back(voxel);
    value = odds::afterHit(value);
  }
  return newly_occupied;
}

/// A ray covers little of a voxel, and may pass beside what is in it. So its miss is a weak one, and it stops
/// short of its end, where it may graze the surface. It takes one voxel from each layer that it crosses.
void CloudFusion::enterMisses(const Scan& sweep, OccupancyGrid& grid) {
  const VoxelBox window = grid.window();
  const double resolution = grid.resolution();
  LogOdds* const values = grid.data(window.first);
  const Eigen::Vector3f eye = (sweep.eye / resolution - window.first.cast<double>()).cast<float>();
  if (!window.contains(voxelOf(sweep.eye, resolution))) return;
  for (const Eigen::Vector3f& ray : sweep.points) {
    const Eigen::Vector3f step = ray / ray.cwiseAbs().maxCoeff();
    double steps = std::min(ray.norm() - 1.5 * resolution, sensor_.max_range) / (step.norm() * resolution);
    for (int axis = 0; axis < 3; ++axis) {  // to the window's edge
      const float room = step[axis] > 0 ? static_cast<float>(window.size[axis]) - eye[axis] : eye[axis];
      steps = std::min(steps, (room - 0.01) / std::max(std::abs(step[axis]), 1e-9F));
    }
    for (int i = 1; i <= static_cast<int>(steps); ++i) {
      const Voxel at = (eye + static_cast<float>(i) * step).cast<int>();
      const int index = (at.z() * window.size.y() + at.y()) * window.size.x() + at.x();
      if (values[index] == odds::kSeenThrough || updated_[index]) continue;
      updated_[index] = true;
      values[index] = odds::afterMiss(values[index], odds::kWeakMiss);
    }
  }
}

}  // namespace raptor
