#include "raptor/uav_simulator/simulated_lidar.h"

#include <utility>

#include "raptor/common/mount.h"

namespace raptor {
namespace {

constexpr double kSector = kPi / SimulatedLidar::kSlices;  // rad. A slice is two that lie opposite

}  // namespace

std::optional<CloudFrame> SimulatedLidar::scan(Renderer& renderer, double stamp, const Pose& body,
                                               bool drops_out) {
  constexpr double kLongest = 0.2;  // s, after which a sweep that was interrupted begins again
  if (slices_ == 0 || std::abs(stamp - sweep_.stamp) > kLongest) {
    sweep_ = {stamp, lidarMount(lidar_), false, {}};
    slices_ = 0;
  }
  for (const double side : {0.0, kPi}) scanSector(renderer, side + slices_ * kSector, body);
  sweep_.times.resize(sweep_.points.size(), static_cast<float>(stamp - sweep_.stamp));
  if (++slices_ < kSlices) return std::nullopt;
  slices_ = 0;
  if (drops_out) dropOut();
  sweep_.stamp -= lidar_.time_offset;
  return std::move(sweep_);
}

/// Its rays are pixels of an image.
void SimulatedLidar::scanSector(Renderer& renderer, double yaw, const Pose& body) {
  constexpr double kRange = 40;    // m
  constexpr double kNoise = 0.02;  // m
  constexpr double kFocal = 128;
  const auto extent = [](double angle) {
    return static_cast<int>(kFocal * std::tan(std::min(angle, 1.2)) / std::cos(kSector / 2)) + 2;
  };
  const int half_width = static_cast<int>(kFocal * std::tan(kSector / 2)) + 2;
  const int above = extent(lidar_.fov_up);
  const Camera face{2 * half_width + 1, above + extent(lidar_.fov_down), kFocal, kFocal, 1.0 * half_width,
                    1.0 * above};
  const Pose turn{rotationFromAngles(0, 0, yaw) * opticalToBody(), Vec3::Zero()};
  renderer.render(face, body * sweep_.mount * turn, kRange, depths_);

  for (int i = 0; i < static_cast<int>(model_.points * kSector / lidar_.fov_horizontal); ++i) {
    const double azimuth = random_.uniform(-kSector / 2, kSector / 2);
    const double elevation = random_.uniform(-lidar_.fov_down, lidar_.fov_up);
    const double u = std::round(face.cx - kFocal * std::tan(azimuth));
    const double v = std::round(face.cy - kFocal * std::tan(elevation) / std::cos(azimuth));
    if (v < 0 || v >= face.height || std::abs(wrapAngle(azimuth + yaw)) > lidar_.fov_horizontal / 2) continue;
    const Vec3 ray((u - face.cx) / kFocal, (v - face.cy) / kFocal, 1);
    const double range =
        depths_[static_cast<size_t>(v * face.width + u)] * ray.norm() + kNoise * random_.normal();
    const bool returns = range >= model_.blind && range < kRange;
    sweep_.points.emplace_back((turn * Vec3((returns ? range : 0) * ray.normalized())).cast<float>());
  }
}

void SimulatedLidar::dropOut() {
  const size_t kept = std::min<size_t>(model_.dropout_points, sweep_.points.size());
  if (kept == 0) return std::fill(sweep_.points.begin(), sweep_.points.end(), Eigen::Vector3f::Zero());
  for (size_t i = 0; i < kept; ++i) {
    sweep_.points[i] = sweep_.points[i * sweep_.points.size() / kept];
    sweep_.times[i] = sweep_.times[i * sweep_.points.size() / kept];
  }
  sweep_.points.resize(kept);
  sweep_.times.resize(kept);
}

}  // namespace raptor
