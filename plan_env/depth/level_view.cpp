#include "raptor/plan_env/depth/level_view.h"

#include <Eigen/LU>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

/// The index of the pixel that each of a row's points shows, in an image of `size`; or that image's count.
void findPixels(Eigen::Vector3f first, Eigen::Vector3f step, Eigen::Vector2i size, int* __restrict pixels,
                int count) {
  const Eigen::Vector2f bounds = size.cast<float>();
  for (int i = 0; i < count; ++i) {
    const float depth = first.z() + static_cast<float>(i) * step.z();
    const float inverse = 1 / std::max(depth, 1e-3F);
    const float x = (first.x() + static_cast<float>(i) * step.x()) * inverse;
    const float y = (first.y() + static_cast<float>(i) * step.y()) * inverse;
    const int inside = static_cast<int>(std::min(std::min(x, y), depth) >= 0) &
                       static_cast<int>(x < bounds.x()) & static_cast<int>(y < bounds.y());
    pixels[i] =
        static_cast<int>(inside != 0 ? y : bounds.y()) * size.x() + static_cast<int>(inside != 0 ? x : 0);
  }
}

/// Resamples `image`, with no blending. `homography` takes (x, y, 1) of the result to the image, whose pixel
/// (0, 0) spans [0, 1) each way. cv::warpPerspective takes several times as long.
std::vector<uint16_t> warp(std::vector<uint16_t> image, const Eigen::Vector2i& size, const Mat3& homography,
                           const Eigen::Vector2i& result_size, uint16_t outside) {
  image.push_back(outside);
  std::vector<uint16_t> result(result_size.prod());
  std::vector<int> pixels(result_size.x());
  simd::run([&] {
    uint16_t* out = result.data();
    for (int y = 0; y < result_size.y(); ++y) {
      findPixels((homography * Vec3(0, y, 1)).cast<float>(), homography.col(0).cast<float>(), size,
                 pixels.data(), result_size.x());
      for (const int pixel : pixels) *out++ = image[pixel];
    }
  });
  return result;
}

}  // namespace

LevelView::LevelView(const DepthCells& cells)
    : cells_(cells.view), focal_(std::min(cells.view.camera.fx, cells.view.camera.fy)) {
  constexpr double kSteepestSlope = 1.8;  // about 60 degrees, upwards and sideways
  constexpr double kLeastLevel = 0.5;     // of the optical axis
  const Camera& camera = cells_.camera;
  const Vec3 axis = cells_.pose.rotation.col(2);
  if (axis.head<2>().norm() < kLeastLevel) return;
  const Vec3 forward = heading(bearing(axis));
  const Vec3 left = Vec3::UnitZ().cross(forward);

  Eigen::AlignedBox2d slopes;
  for (const int u : {0, camera.width - 1}) {
    for (const int v : {0, camera.height - 1}) {
      const Vec3 corner = cells_.ray(u, v);
      const Vec<2> slope = Vec<2>(corner.z(), corner.dot(left)) / std::max(corner.dot(forward), 1e-3);
      slopes.extend(slope.cwiseMax(-kSteepestSlope).cwiseMin(kSteepestSlope));
    }
  }
  rows_ = static_cast<int>(std::lround(slopes.sizes().x() * focal_)) + 1;
  columns_ = static_cast<int>(std::lround(slopes.sizes().y() * focal_)) + 1;
  rays_ << Vec3::UnitZ() / focal_, left / focal_,
      forward + slopes.min().x() * Vec3::UnitZ() + slopes.min().y() * left;
  to_depth_ = 1000 * rays_.transpose() * axis;

  depths_ = warp(cells.depths, {camera.width, camera.height}, cells_.projection() * rays_, {rows_, columns_},
                 kOutside);
}

std::vector<uint16_t> LevelView::toCells(std::vector<uint16_t> image) const {
  const Mat3 to_middle = (Mat3() << 1, 0, 0.5, 0, 1, 0.5, 0, 0, 1).finished();
  return warp(std::move(image), {rows_, columns_},
              to_middle * (cells_.projection() * rays_).inverse() * to_middle,
              {cells_.camera.width, cells_.camera.height}, 0);
}

}  // namespace raptor
