#include "raptor/plan_env/depth/depth_scan.h"

namespace raptor {
namespace {

std::vector<Eigen::Vector3f> pointsOf(const ClearDepths& clearance) {
  const CellView& view = clearance.view;
  const int width = view.camera.width;
  const Eigen::Vector3f step = ((view.ray(1, 0) - view.ray(0, 0)) / 1000).cast<float>();
  std::vector<Eigen::Vector3f> points;
  points.reserve(view.count() / 4 + width);
  for (int v = 0; v < view.camera.height; v += 2) {  // a quarter of the cells, staggered
    const Eigen::Vector3f first = (view.ray(0, v) / 1000).cast<float>();
    for (int u = v / 2 % 2; u < width; u += 2) {
      const uint16_t depth = clearance.depths[v * width + u];
      if (clearance.measured[v * width + u] != 0 && isSurface(depth))
        points.emplace_back((first + static_cast<float>(u) * step) * static_cast<float>(depth));
    }
  }
  return points;
}

}  // namespace

Scan scanOf(const DepthFrame& frame, const ClearDepths& clearance, const SensorSettings& settings) {
  auto sees_past = [view = clearance.view, depths = clearance.depths, noise = settings.noise,
                    range = settings.max_range](const Vec3& point) {
    constexpr double kSlack = 0.06;   // m, for errors of the estimate
    constexpr double kAngle = 0.015;  // rad, and of the calibration
    const auto pixel = view.pixelOf(point);
    if (!pixel || pixel->depth > range || pixel->depth < 0.3) return false;
    const Camera& camera = view.camera;
    const int reach = static_cast<int>((kAngle + kSlack / pixel->depth) * camera.fx) + 1;
    const int u = pixel->cell % camera.width;
    const int v = pixel->cell / camera.width;
    if (std::min({u, v, camera.width - 1 - u, camera.height - 1 - v}) < reach) return false;
    const double beyond = 1000 * (pixel->depth + 2 * kSlack + 1.5 * noise * square(pixel->depth));
    for (const int down : {0, -reach, reach}) {
      for (const int across : {0, -reach, reach}) {
        if (depths[pixel->cell + down * camera.width + across] < beyond) return false;
      }
    }
    return true;
  };
  return {frame.stamp,
          clearance.view.pose.position,
          pointsOf(clearance),
          settings.noise,
          std::move(sees_past),
          settings.max_range,
          frame.sensor,
          [view = clearance.view](const Vec3& point) { return view.pixelOf(point).has_value(); }};
}

}  // namespace raptor
