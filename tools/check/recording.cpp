#include "raptor/tools/check/recording.h"

#include "raptor/plan_env/map/world_map.h"
#include "raptor/tools/check/planes.h"
#include "raptor/vehicle/odometry_filter.h"

namespace raptor {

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
  constexpr double kArmsLength = 0.7;  // m
  constexpr double kFarthest = 5;      // m, beyond which stereo bends a floor
  checkFrame(frame);
  const std::optional<DepthFrame> masked = mask_.apply(frame);
  depths.push_back({frame.stamp, recorded});
  mount = frame.mount;
  const bool moved = !poses.empty() && (poses.back().pose.position - last_place_).norm() > 0.1;
  if (moved) last_place_ = poses.back().pose.position;
  places += static_cast<int>(moved);
  near_pixels.resize(size_t{kColumns} * kRows);

  const Camera& camera = frame.camera;
  View view{frame.stamp, {}, 0, 0, 0};
  std::vector<Vec3> points;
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
    const double distance = (frame.mount * point).norm();
    if (distance >= kArmsLength) {
      if (point.z() < kFarthest) points.push_back(point);
    } else if (moved) {
      NearPixel& near = near_pixels[sample];
      near = {near.count + 1, near.sum + distance, near.squares + square(distance)};
    }
  }
  view.normals = largePlanes(std::move(points), noise_);
  views.push_back(std::move(view));
}

}  // namespace raptor
