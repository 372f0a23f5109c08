#include "raptor/plan_env/blindness.h"

#include <algorithm>

namespace raptor {

Sight BlindnessDetector::observe(const DepthCells& cells, const SensorSettings& settings) {
  constexpr int kSamplesAcross = 20;
  constexpr int kFewSamples = 6;
  constexpr int kLostShare = 10;  // blind with less than a tenth of the expected readings
  const Camera& camera = cells.view.camera;
  const int stride = std::max(1, std::max(camera.width, camera.height) / kSamplesAcross);

  std::vector<Vec3> points;
  int readings = 0;
  bool reaches_edge = false;
  for (int v = stride / 2; v < camera.height; v += stride) {
    for (int u = stride / 2; u < camera.width; u += stride) {
      const int cell = v * camera.width + u;
      readings += static_cast<int>(cells.depths[cell] > DepthFrame::kTooNear);
      if (!isSurface(cells.depths[cell])) continue;
      points.push_back(cells.view.point(cell, cells.depths[cell]));
      reaches_edge |= std::min({u, v, camera.width - 1 - u, camera.height - 1 - v}) < stride;
    }
  }

  // One that has slid off the samples, towards the image's edge, is still read there.
  const auto countInRange = [&](const std::vector<Vec3>& surfaces, const CellView& view, bool only_unread) {
    return static_cast<int>(std::count_if(surfaces.begin(), surfaces.end(), [&](const Vec3& point) {
      const auto sight = view.sight(point);
      return sight && sight->depth > settings.min_range + 0.1 && sight->depth < 0.8 * settings.max_range &&
             !(only_unread && isSurface(cells.depths[sight->cell]));
    }));
  };
  const int expected = missed_ > 0 ? missed_ : countInRange(last_points_, cells.view, true);
  missed_ = expected >= 2 * kFewSamples && readings * kLostShare < expected ? expected : 0;
  if (missed_ > 0) return Sight::kBlind;

  const bool uncovered = blank_view_ && countInRange(points, *blank_view_, false) >= 2 * kFewSamples;
  blank_view_ = readings < kFewSamples ? std::optional(cells.view) : std::nullopt;

  // A thing that stands alone in open air can be taken away. The ground, and a wall that fills the view,
  // cannot.
  last_points_ = reaches_edge ? std::move(points) : std::vector<Vec3>();
  return blank_view_ ? Sight::kBlank : uncovered ? Sight::kUncovered : Sight::kGood;
}

}  // namespace raptor
