#include "raptor/uav_simulator/stereo_faults.h"

#include <algorithm>

#include "raptor/common/simd.h"
#include "raptor/uav_simulator/shapes.h"

namespace raptor {
namespace {

constexpr int kMatchWindow = 4;     // pixels that are matched, or not, together
constexpr float kDepthStep = 0.25;  // m between neighbours, beyond which they lie on different surfaces

/// Replaces each pixel that is far nearer than both of its neighbours, `step` away, by the nearer of them.
void loseLonePixels(const float* __restrict in, float* __restrict out, ptrdiff_t count, ptrdiff_t step) {
  for (ptrdiff_t i = step; i < count - step; ++i) {
    const float behind = std::min(in[i - step], in[i + step]);
    out[i] = in[i] + kDepthStep < behind ? behind : in[i];
  }
}

/// A number from 0 to 1 that belongs to the cube of edge `size` round `point`. The cubes are askew to the
/// world's axes, so that they cut walls and floors into irregular patches.
double textureAt(const Vec3& point, double size, uint64_t seed) {
  static const Mat3 askew = rotationFromAngles(0.5, 0.3, 0.8);
  const Vec3 cube = (askew * point / size).array().floor();
  const auto key = static_cast<int64_t>(cube.dot(Vec3(1, 1e5, 1e10)));
  return Random(static_cast<uint64_t>(key) + (seed << 48)).uniform();
}

}  // namespace

void StereoFaults::spoil(const Pose& eye, std::vector<float>& depth) {
  if (settings_.thin_things_vanish) loseThinThings(depth);
  if (settings_.flying_pixels > 0) addFlyingPixels(depth);
  if (settings_.blotches + settings_.flicker + settings_.ghosts > 0) mismatchSurfaces(eye, depth);
  // As many patches as arrive in a frame's time, of 40 pixels on average in an image 480 high.
  const auto side = [&] { return static_cast<int>(random_.uniform(3, 10.5) * camera_.height / 480) + 1; };
  for (double left = settings_.speckle; left > 0 && (left += std::log(1 - random_.uniform())) > 0;) {
    const int width = side();
    addFalsePatch(width, side(), depth);
  }
  for (int i = 0; i < settings_.stray_pixels; ++i) addFalsePatch(1, 1, depth);
  if (settings_.propellers) addPropellers(depth);
}

/// What is under two pixels wide finds no match, so a 10 mm twig shows from about 2 m.
void StereoFaults::loseThinThings(std::vector<float>& depth) const {
  std::vector<float> between = depth;
  const auto count = static_cast<ptrdiff_t>(depth.size());
  simd::run([&] {
    loseLonePixels(depth.data(), between.data(), count, 1);
    loseLonePixels(between.data(), depth.data(), count, camera_.width);
  });
}

/// At a step in depth, the pixel on the far side gets a disparity between those of the two surfaces.
void StereoFaults::addFlyingPixels(std::vector<float>& depth) {
  const std::vector<float> exact = depth;
  const size_t width = camera_.width;
  for (size_t i = width; i + width < exact.size(); ++i) {
    const float near = std::min({exact[i - 1], exact[i + 1], exact[i - width], exact[i + width]});
    if (exact[i] < 1.05F * near + kDepthStep || exact[i] > range_ || (i + 1) % width < 2) continue;
    if (random_.uniform() < settings_.flying_pixels)
      depth[i] = static_cast<float>(1 / random_.uniform(1 / exact[i], 1 / near));
  }
}

/// Parts of a surface have too little texture to match, always or now and then. Others repeat themselves, as
/// fences do, and match a period off: from afar they show as a blob 1 to 1.5 m away.
void StereoFaults::mismatchSurfaces(const Pose& eye, std::vector<float>& depth) {
  constexpr double kBlotchSize = 0.55;  // m
  constexpr double kGhostSize = 0.4;    // m, of the surface that causes one
  constexpr double kGhostsFrom = 3;     // m
  const uint64_t this_frame = random_.next();
  for (int top = 0; top + kMatchWindow <= camera_.height; top += kMatchWindow) {
    for (int left = 0; left + kMatchWindow <= camera_.width; left += kMatchWindow) {
      const int u = left + kMatchWindow / 2;
      const int v = top + kMatchWindow / 2;
      const double z = depth[v * camera_.width + u];
      if (z > range_) continue;
      const Vec3 point =
          eye * Vec3(z * Vec3((u - camera_.cx) / camera_.fx, (v - camera_.cy) / camera_.fy, 1));
      const double texture = textureAt(point, kBlotchSize, seed_) - settings_.blotches;
      if (texture < 0 ||
          (texture < settings_.flicker && textureAt(point, kBlotchSize / 2, this_frame) < 0.5)) {
        fill(left, top, kMatchWindow, kMatchWindow, render::kNothing, depth);
      } else if (settings_.ghosts > 0 && z > kGhostsFrom && point.z() > 0.1) {
        const double pattern = textureAt(point, kGhostSize, seed_ + 1) / settings_.ghosts;
        if (pattern < 1)
          fill(left, top, kMatchWindow, kMatchWindow, static_cast<float>(1 + pattern / 2), depth);
      }
    }
  }
}

/// Half of them are too near, and half anywhere in range.
void StereoFaults::addFalsePatch(int width, int height, std::vector<float>& depth) {
  const auto left = static_cast<int>(random_.uniform(0, camera_.width - width));
  const auto top = static_cast<int>(random_.uniform(0, camera_.height - height));
  const double farthest = random_.uniform() < 0.5 ? 2 : range_;
  fill(left, top, width, height, static_cast<float>(random_.uniform(0.4, farthest)), depth);
}

/// A blade's tip sweeps through each top corner, just beyond the minimum range, in some of the frames.
void StereoFaults::addPropellers(std::vector<float>& depth) {
  const int longest = camera_.width / 7;
  for (const bool on_the_left : {true, false}) {
    if (random_.uniform() > 0.4) continue;
    const auto length = static_cast<int>(random_.uniform(0.5, 1) * longest);
    fill(on_the_left ? 0 : camera_.width - length, 0, length, camera_.height / 14,
         static_cast<float>(random_.uniform(0.21, 0.235)), depth);
  }
}

void StereoFaults::fill(int left, int top, int width, int height, float value,
                        std::vector<float>& depth) const {
  for (int v = top; v < std::min(top + height, camera_.height); ++v)
    std::fill_n(&depth[v * camera_.width + left], std::min(width, camera_.width - left), value);
}

}  // namespace raptor
