#include "raptor/uav_simulator/simulated_camera.h"

#include <opencv2/imgproc.hpp>

#include "raptor/common/mount.h"
#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr int kPatch = 4;
constexpr size_t kSpareErrors = 1 << 15;
constexpr float kHole = -1e20F;
constexpr double kBaseline = 0.05;  // m

void measureRow(const float* __restrict truth, const float* __restrict errors, uint16_t* __restrict out,
                int width, const SimulatedCameraSettings& settings, float band, float scale) {
  const auto nearest = static_cast<float>(settings.min_range);
  const auto farthest = static_cast<float>(settings.max_range);
  for (int u = 0; u < width; ++u) {
    const float z = std::min(truth[u], 2 * farthest);
    const float measured = std::min(std::max((z + errors[u] * z * z) * scale, 0.F), 65.F);
    const int seen = static_cast<int>(z >= nearest) & static_cast<int>(z <= farthest) &
                     static_cast<int>(static_cast<float>(u) * z >= band);
    out[u] = static_cast<uint16_t>(
        seen * static_cast<int>(measured * 1000 + 0.5F));  // NOLINT(*-roundings): not negative
  }
}

void punchHoles(const float* __restrict smooth, const float* __restrict patches, float* __restrict out,
                int width) {
  for (int u = 0; u < width; ++u) out[u] = patches[u] == kHole ? kHole : smooth[u];
}

/// Normal deviates that are correlated by 0.8 at 4 pixels and by 0.4 at 8, as a D435's errors are.
std::vector<float> correlatedErrors(int width, int height, double deviation, Random& random) {
  constexpr double kBlur = 4.2;  // pixels
  cv::Mat1f errors(height, width);
  for (float& error : errors) error = static_cast<float>(random.normal());
  cv::GaussianBlur(errors, errors, {}, kBlur);
  errors *= deviation * 2 * std::sqrt(kPi) * kBlur;  // the blur took that much away
  return {errors.begin(), errors.end()};
}

/// The mount, turned by `angle` about an axis across the view.
Pose misaligned(const Pose& mount, double angle, uint64_t seed) {
  const Vec3 axis = heading(Random(~seed).uniform(-kPi, kPi));
  return {mount.rotation * Eigen::AngleAxisd(angle, axis), mount.position};
}

}  // namespace

SimulatedCamera::SimulatedCamera(const SimulatedCameraSettings& settings, const SensorSettings& mount,
                                 uint64_t seed)
    : settings_(settings),
      camera_(settings.intrinsics()),
      mount_(cameraMount(mount)),
      stamp_offset_(settings.stamp_error - mount.time_offset),
      scale_(settings.scale_error / mount.depth_scale),
      random_(seed),
      true_mount_(misaligned(mount_, settings.mount_error, seed)),
      faults_(settings.faults, camera_, settings.max_range, seed),
      errors_(kSpareErrors +
              static_cast<size_t>(settings.width / kPatch + 1) * (settings.height / kPatch + 1)) {
  for (float& error : errors_) {
    error =
        random_.uniform() < settings.holes ? kHole : static_cast<float>(settings.noise * random_.normal());
  }
  if (settings.correlated_noise)
    smooth_errors_ = correlatedErrors(settings.width, 2 * settings.height, settings.noise, random_);
}

DepthFrame SimulatedCamera::capture(Renderer& renderer, double time, const Pose& body) {
  const size_t pixels = static_cast<size_t>(camera_.width) * camera_.height;
  DepthFrame frame{time + stamp_offset_, camera_, mount_, std::vector<uint16_t>(pixels)};
  if (settings_.isBlankAt(time)) return frame;

  renderer.render(camera_, body * true_mount_, settings_.max_range, truth_);
  faults_.spoil(body * true_mount_, truth_);
  const auto band = static_cast<float>(settings_.holes > 0 ? camera_.fx * kBaseline : 0);
  const float* patch = &errors_[random_.next() % kSpareErrors];
  const float* const smooth = smooth_errors_.empty() ? nullptr : &smooth_errors_[random_.next() % pixels];
  std::vector<float> patches(camera_.width + kPatch);
  std::vector<float> mixed(camera_.width);
  simd::run([&] {
    for (int v = 0; v < camera_.height; ++v) {
      for (int u = 0; v % kPatch == 0 && u < camera_.width; u += kPatch)
        std::fill_n(&patches[u], kPatch, *patch++);
      const size_t start = static_cast<size_t>(v) * camera_.width;
      if (smooth != nullptr) punchHoles(smooth + start, patches.data(), mixed.data(), camera_.width);
      measureRow(&truth_[start], (smooth != nullptr ? mixed : patches).data(), &frame.millimetres[start],
                 camera_.width, settings_, band, static_cast<float>(scale_));
    }
  });
  return frame;
}

}  // namespace raptor
