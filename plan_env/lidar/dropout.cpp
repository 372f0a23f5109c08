#include "raptor/plan_env/lidar/dropout.h"

#include <algorithm>

#include "raptor/plan_env/map/ageing.h"

namespace raptor {
namespace {

constexpr double kFewReturns = 50;     // a Mid-360 that drops out sends about 30
constexpr double kLostShare = 4;       // blind with less than a quarter of the returns that are due
constexpr double kLongestDropout = 4;  // s

}  // namespace

DropoutDetector::Sample DropoutDetector::sampleOf(const Sweep& sweep) {
  constexpr size_t kSize = 300;
  const size_t stride = sweep.points.size() / kSize + 1;
  Sample sample{sweep.stamp, sweep.sensor.position, {}, static_cast<double>(stride), 0};
  for (size_t i = 0; i < sweep.points.size(); i += stride) {
    sample.points.emplace_back(sample.eye + sweep.points[i].cast<double>());
    sample.farthest = std::max<double>(sample.farthest, sweep.points[i].norm());
  }
  return sample;
}

/// A surface that is now further off catches fewer rays.
double DropoutDetector::Sample::dueIn(const RangeImage& image, double min_range) const {
  double due = 0;
  for (const Vec3& point : points) {
    const double range = (point - image.eye()).norm();
    if (range > min_range + 0.1 && range < farthest && image.isInView(point))
      due += weight * std::min((point - eye).squaredNorm() / square(range), 1.0);
  }
  return due;
}

void DropoutDetector::expect(const Vec3& eye, std::vector<Vec3> surfaces) {
  constexpr double kReturnsEach = 4;  // as a frame lists only a sample of its voxels
  constexpr double kSureRange = 6;    // m, to which any lidar measures
  expected_ = {0, eye, std::move(surfaces), kReturnsEach, kSureRange};
}

FrameQuality DropoutDetector::observe(const Sweep& sweep, const RangeImage& image,
                                      const SensorSettings& settings) {
  const auto returns = static_cast<double>(sweep.points.size());
  if (!first_stamp_) first_stamp_ = sweep.stamp;
  is_unproven_ &= returns < kFewReturns && std::abs(sweep.stamp - *first_stamp_) < kLongestDropout;
  if (is_unproven_) return FrameQuality::kBlind;
  const double due = last_.dueIn(image, settings.min_range);
  if (due > kFewReturns && returns * kLostShare < due) return FrameQuality::kBlind;
  if (returns < kFewReturns && expected_.dueIn(image, settings.min_range) > kLostShare * kFewReturns)
    return FrameQuality::kBlind;
  last_ = sampleOf(sweep);

  while (!blank_sweeps_.empty() && sweep.stamp - blank_sweeps_.front().stamp > Ageing::kLifeOfAGuess)
    blank_sweeps_.pop_front();
  if (returns < kFewReturns) {
    const size_t count = blank_sweeps_.size();
    if (count > 1 && sweep.stamp - blank_sweeps_[count - 2].stamp < 1) blank_sweeps_.pop_back();
    blank_sweeps_.push_back({sweep.stamp, image});
    return FrameQuality::kBlank;
  }
  const auto was_blind = [&](const BlankSweep& blank) {
    return last_.dueIn(blank.image, settings.min_range) > kLostShare * kFewReturns;
  };
  if (std::none_of(blank_sweeps_.begin(), blank_sweeps_.end(), was_blind)) return FrameQuality::kGood;
  blank_sweeps_.clear();
  return FrameQuality::kUncovered;
}

}  // namespace raptor
