#include "raptor/tools/check/recording.h"

#include "raptor/plan_env/map/world_map.h"
#include "raptor/tools/check/planes.h"
#include "raptor/vehicle/odometry_filter.h"

namespace raptor {
namespace {

constexpr double kArmsLength = 0.7;  // m, within which a reading may be of the vehicle, or of who carries it

}  // namespace

Recording::Recording(const Settings& settings) : settings_(settings) {
  for (int camera = 0; camera < kCameraCount; ++camera) masks_.emplace_back(settings, camera);
}

size_t Recording::frameCount() const {
  size_t count = 0;
  for (const Sensor& sensor : sensors) count += sensor.arrivals.size();
  return count;
}

void Recording::add(const CloudFrame& frame, double recorded) {
  constexpr double kFarthest = 15;  // m, beyond which a facet spans too much
  checkFrame(frame);
  Sensor& own = sensors[kLidar];
  own.arrivals.push_back({frame.stamp, recorded});
  own.mount = frame.mount;
  if (!own.wantsGrid(frame.stamp) || poses.empty()) return;
  const double min_range = sensorSettings(settings_, kLidar).min_range;
  if (!frame.in_world || std::abs(poses.back().stamp - frame.stamp) < 0.01) {
    const Sweep sweep = placeSweep(frame, {poses.back().pose}, min_range, settings_.vehicle.body_radius);
    cutoff.observe(sweep, RangeImage(sweep, settings_.lidar), min_range);
  }
  if (frame.in_world) return;
  std::vector<Vec3> points;
  for (const Eigen::Vector3f& point : frame.points)
    points.emplace_back(point.norm() > kArmsLength && point.norm() < kFarthest ? Vec3(point.cast<double>())
                                                                               : Vec3::Zero());
  own.grids.emplace_back(frame.stamp, points, frame.times, 0);
}

void Recording::add(const Odometry& odometry, double recorded) {
  odometries.push_back({odometry.stamp, recorded});
  if (const auto fault = faultOf(odometry, "none")) {
    ++faults[*fault];
  } else if (poses.empty() || odometry.stamp > poses.back().stamp) {
    poses.push_back(odometry);
  }
}

void Recording::add(const DepthFrame& frame, double recorded) {
  constexpr int kColumns = 64;
  constexpr int kRows = 48;
  constexpr double kFarthest = 5;  // m, beyond which stereo bends a floor
  checkFrame(frame);
  const std::optional<DepthFrame> masked = masks_[frame.sensor].apply(frame);
  const double noise = cameraSettings(settings_, frame.sensor).noise;
  Sensor& own = sensors.at(frame.sensor);
  own.arrivals.push_back({frame.stamp, recorded});
  own.mount = frame.mount;
  own.intrinsics = frame.camera;
  const bool moved = !poses.empty() && (poses.back().pose.position - own.last_place).norm() > 0.1;
  if (moved) own.last_place = poses.back().pose.position;
  own.places += static_cast<int>(moved);
  own.near_pixels.resize(size_t{kColumns} * kRows);

  const Camera& camera = frame.camera;
  View view{frame.stamp, {}, 0, 0, 0};
  std::vector<Vec3> points;
  std::vector<Vec3> all;  // in the axes of the facets
  for (int sample = 0; sample < kColumns * kRows; ++sample) {
    const int u = (2 * (sample % kColumns) + 1) * camera.width / (2 * kColumns);
    const int v = (2 * (sample / kColumns) + 1) * camera.height / (2 * kRows);
    const size_t pixel = static_cast<size_t>(v) * camera.width + u;
    if (frame.millimetres[pixel] == DepthFrame::kNoReading) {
      view.blank += 1.0 / (kColumns * kRows);
      if (4 * v < camera.height) view.blank_top += 4.0 / (kColumns * kRows);
      if (4 * v >= 3 * camera.height) view.blank_bottom += 4.0 / (kColumns * kRows);
    }
    const uint16_t reading = (masked ? *masked : frame).millimetres[pixel];
    if (reading <= DepthFrame::kTooNear) continue;
    const Vec3 point = reading / 1000.0 * Vec3((u - camera.cx) / camera.fx, (v - camera.cy) / camera.fy, 1);
    if (isSurface(reading)) all.emplace_back(opticalToBody() * point);
    const double distance = (frame.mount * point).norm();
    if (distance >= kArmsLength) {
      if (point.z() < kFarthest) points.push_back(point);
    } else if (moved) {
      NearPixel& near = own.near_pixels[sample];
      near = {near.count + 1, near.sum + distance, near.squares + square(distance)};
    }
  }
  view.normals = largePlanes(std::move(points), noise);
  own.views.push_back(std::move(view));
  if (own.wantsGrid(frame.stamp)) own.grids.emplace_back(frame.stamp, all, std::vector<float>(), noise);
}

}  // namespace raptor
