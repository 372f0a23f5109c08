#include "raptor/plan_env/depth/vehicle_mask.h"

#include <png.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "raptor/common/input_error.h"
#include "raptor/common/rig_settings.h"
#include "raptor/common/text.h"

namespace raptor {

VehicleMask::VehicleMask(const Settings& settings, int camera) : key_(groupOf(camera) + ".mask") {
  constexpr uint32_t kLargestSide = 8192;
  const std::string& path = cameraSettings(settings, camera).mask;
  if (path == kNoFile || !isEnabled(settings, camera)) return;
  requireFile(path, size_t{256} << 20);
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  const auto require = [&](bool fine, const std::string& fault) {
    if (fine) return;
    png_image_free(&image);
    throw InputError(key_ + ": " + path + ": " + fault);
  };
  require(png_image_begin_read_from_file(&image, path.c_str()) != 0, "not a PNG");
  require(std::max(image.width, image.height) <= kLargestSide, "larger than the limit of 8192 pixels a side");
  image.format = PNG_FORMAT_GRAY;
  width_ = static_cast<int>(image.width);
  height_ = static_cast<int>(image.height);
  hidden_.assign(PNG_IMAGE_SIZE(image), 255);  // so that what is transparent is white
  require(png_image_finish_read(&image, nullptr, hidden_.data(), 0, nullptr) != 0, "damaged or cut short");
  for (uint8_t& pixel : hidden_) pixel = pixel < 128 ? 255 : 0;
  const auto hidden = static_cast<size_t>(std::count(hidden_.begin(), hidden_.end(), 255));
  require(2 * hidden < hidden_.size(),
          "more than half of it is black; paint the vehicle black, and the rest white");
}

void VehicleMask::check(const Camera& camera) const {
  if (hidden_.empty() || std::abs(1.0 * width_ * camera.height / (1.0 * height_ * camera.width) - 1) < 0.02)
    return;
  throw InputError(key_ + " is " + std::to_string(width_) + "x" + std::to_string(height_) +
                   ", which is not the shape of the depth image, " + std::to_string(camera.width) + "x" +
                   std::to_string(camera.height));
}

std::optional<DepthFrame> VehicleMask::apply(const DepthFrame& frame) const {
  if (hidden_.empty()) return std::nullopt;
  check(frame.camera);
  DepthFrame masked = frame;
  cv::Mat1w depths(frame.camera.height, frame.camera.width, masked.millimetres.data());
  cv::Mat hidden = cv::Mat1b(hidden_).reshape(1, height_);
  if (hidden.size() != depths.size()) cv::resize(hidden, hidden, depths.size());
  depths.setTo(DepthFrame::kNoReading, hidden);
  return masked;
}

}  // namespace raptor
