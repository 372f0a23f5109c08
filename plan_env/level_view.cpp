#include "raptor/plan_env/level_view.h"

#include <opencv2/core/eigen.hpp>
#include <opencv2/imgproc.hpp>

namespace raptor {
namespace {

/// From the level view's (row, column, 1) to the cells, whose centres OpenCV puts at whole numbers.
cv::Matx33d homography(const CellView& cells, const Mat3& rays) {
  const Mat3 centred = (Mat3() << 1, 0, -0.5, 0, 1, -0.5, 0, 0, 1).finished();
  cv::Matx33d matrix;
  cv::eigen2cv(Mat3(centred * cells.projection() * rays), matrix);
  return matrix;
}

}  // namespace

LevelView::LevelView(const DepthCells& cells) : cells_(cells.view), focal_(cells.view.camera.fx) {
  constexpr double kSteepestSlope = 1.8;  // about 60 degrees, upwards and sideways
  constexpr double kLeastLevel = 0.3;     // of the optical axis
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

  depths_.resize(static_cast<size_t>(rows_) * columns_);
  cv::Mat1w level(columns_, rows_, depths_.data());
  cv::warpPerspective(cv::Mat1w(cells.depths).reshape(1, camera.height), level, homography(cells_, rays_),
                      level.size(), cv::INTER_NEAREST | cv::WARP_INVERSE_MAP, cv::BORDER_CONSTANT, kOutside);
}

std::vector<uint16_t> LevelView::toCells(const std::vector<uint16_t>& image) const {
  std::vector<uint16_t> result(cells_.count());
  if (image.empty()) return result;
  cv::Mat1w cells(cells_.camera.height, cells_.camera.width, result.data());
  cv::warpPerspective(cv::Mat1w(image).reshape(1, columns_), cells, homography(cells_, rays_), cells.size(),
                      cv::INTER_NEAREST);
  return result;
}

}  // namespace raptor
