#include "raptor/plan_env/depth/blindness.h"

#include <algorithm>

#include "raptor/plan_env/map/ageing.h"

namespace raptor {

namespace {

constexpr int kFewSamples = 6;

/// Where `point` lies in the view, if it is no nearer than `nearest`, and well within range.
std::optional<int> cellOf(const Vec3& point, const CellView& view, double nearest,
                          const SensorSettings& settings) {
  const auto pixel = view.pixelOf(point);
  const bool is_within = pixel && pixel->depth > nearest && pixel->depth < 0.8 * settings.max_range;
  return is_within ? std::optional(pixel->cell) : std::nullopt;
}

}  // namespace

FrameQuality BlindnessDetector::observe(double stamp, const DepthCells& cells,
                                        const SensorSettings& settings) {
  constexpr int kSamplesAcross = 20;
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
  const bool is_blank = readings < kFewSamples;
  const bool went_unwatched = is_blank && stamp - last_stamp_ > settings.timeout;
  const auto is_missed = [&](const Vec3& point) {
    const std::optional<int> cell = cellOf(point, cells.view, settings.min_range + 0.1, settings);
    return went_unwatched || (cell && !isSurface(cells.depths[*cell]));
  };
  const int expected =
      missed_ > 0 ? missed_
                  : static_cast<int>(std::count_if(last_points_.begin(), last_points_.end(), is_missed));
  missed_ = expected >= 2 * kFewSamples && readings * kLostShare < expected ? expected : 0;
  if (missed_ > 0) return FrameQuality::kBlind;

  constexpr double kBlankInterval = 0.3;  // s
  const bool uncovered = uncovers(stamp, points, settings);
  if (is_blank) {
    const size_t count = blank_views_.size();
    if (count > 1 && stamp - blank_views_[count - 2].stamp < kBlankInterval) blank_views_.pop_back();
    blank_views_.push_back({stamp, cells.view});
  }

  // A thing that stands alone in open air can be taken away. The ground, and a wall that fills the view,
  // cannot.
  last_points_ = reaches_edge ? std::move(points) : std::vector<Vec3>();
  last_stamp_ = stamp;
  return is_blank ? FrameQuality::kBlank : uncovered ? FrameQuality::kUncovered : FrameQuality::kGood;
}

/// Whether these points lay in a blank view of the last seconds, which was then blind or too near to them.
/// The camera may have turned since.
bool BlindnessDetector::uncovers(double stamp, const std::vector<Vec3>& points,
                                 const SensorSettings& settings) {
  while (!blank_views_.empty() && stamp - blank_views_.front().stamp > Ageing::kLifeOfAGuess)
    blank_views_.pop_front();
  const auto was_blind = [&](const BlankView& blank) {
    return std::count_if(points.begin(), points.end(), [&](const Vec3& point) {
             return cellOf(point, blank.view, 0, settings).has_value();
           }) >= 2L * kFewSamples;
  };
  if (std::none_of(blank_views_.begin(), blank_views_.end(), was_blind)) return false;
  blank_views_.clear();
  return true;
}

}  // namespace raptor
