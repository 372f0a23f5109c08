#include "raptor/ros_io/camera_info.h"

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

/// The greatest angle, about, by which the lens moves a ray within the image.
double distortionOf(const sensor_msgs::CameraInfo& info, const Camera& camera) {
  std::vector<double> d = info.D;
  d.resize(8);
  const double corner = std::hypot(camera.width / (2 * camera.fx), camera.height / (2 * camera.fy));
  double most = 0;
  for (const double share : {0.4, 0.7, 1.0}) {
    const double radius = share * corner;
    const double s = square(radius);
    const double radial = (1 + s * (d[0] + s * (d[1] + s * d[4]))) / (1 + s * (d[5] + s * (d[6] + s * d[7])));
    const double shift = info.distortion_model == "equidistant"
                             ? radius - std::atan(radius)
                             : std::abs(radial - 1) * radius + 3 * s * std::hypot(d[2], d[3]);
    most = std::max(most, shift / (1 + s));
  }
  return most;
}

}  // namespace

Camera cameraOf(const sensor_msgs::CameraInfo& info, int width, int height, bool is_rectified) {
  constexpr double kMostDistortion = 0.015;  // rad, which is as much as a mount is commonly off
  Camera full = is_rectified && info.P[0] > 0 ? Camera{0, 0, info.P[0], info.P[5], info.P[2], info.P[6]}
                                              : Camera{0, 0, info.K[0], info.K[4], info.K[2], info.K[5]};
  const bool cropped = info.roi.width > 0 && info.roi.height > 0;
  const double full_width = cropped ? info.roi.width : info.width;
  const double full_height = cropped ? info.roi.height : info.height;
  if (cropped) full.cx -= info.roi.x_offset, full.cy -= info.roi.y_offset;

  const double across = full_width == 0 ? 1 : width / full_width;
  const double down = full_height == 0 ? 1 : height / full_height;
  const double binned = std::max<double>(info.binning_x, 1) / std::max<double>(info.binning_y, 1);
  if (std::abs(binned * across / down - 1) > 0.02) {
    throw InputError("the CameraInfo is for " + toText(full_width) + "x" + toText(full_height) +
                     ", but the depth image is " + std::to_string(width) + "x" + std::to_string(height));
  }
  const Camera camera{width,
                      height,
                      full.fx * across,
                      full.fy * down,
                      (full.cx + 0.5) * across - 0.5,
                      (full.cy + 0.5) * down - 0.5};
  if (!is_rectified && distortionOf(info, camera) > kMostDistortion) {
    throw InputError(
        "the CameraInfo shows a distorting lens, and the depth topic's name has no 'rect' in it; "
        "use the rectified image, or set sensor.fx to sensor.cy if this is it");
  }
  return camera;
}

std::string cameraInfoTopicOf(std::string image_topic) {
  const auto last = [&] { return image_topic.rfind('/') + 1; };
  if (last() > 0 && image_topic.substr(last()) == "compressedDepth") image_topic.resize(last() - 1);
  return image_topic.substr(0, last()) + "camera_info";
}

}  // namespace raptor
