#pragma once

namespace raptor {

/// What an image or a sweep is good for.
enum class FrameQuality {
  kGood,
  kBlank,      ///< next to no readings: open sky, or something that cannot be measured
  kTooNear,    ///< part of the view is filled by something nearer than the minimum range
  kBlind,      ///< the readings have gone all at once, as in glare, under a cover or in a lidar's dropout
  kUncovered,  ///< readings have come all at once: so the blank views before were blind ones
  kCutOff,     ///< a lidar drops returns that are further off than its minimum range is said to be
};

constexpr bool isFused(FrameQuality quality) {
  return quality != FrameQuality::kBlind && quality != FrameQuality::kCutOff;
}

/// Whether that change shows the sensor's earlier guesses to have been unfounded.
constexpr bool discreditsGuesses(FrameQuality before, FrameQuality now) {
  return now != before && (now == FrameQuality::kUncovered || now == FrameQuality::kCutOff);
}

}  // namespace raptor
