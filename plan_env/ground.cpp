#include "raptor/plan_env/ground.h"

#include <algorithm>
#include <utility>

namespace raptor {

namespace {

constexpr size_t kFewestColumns = 4;
constexpr double kKnownWithin = 6;  // m

bool isKnownFrom(const Vec3& eye, const Vec3& place) { return (eye - place).head<2>().norm() < kKnownWithin; }

}  // namespace

void Ground::noteLowest(const LevelView& view, int stride) {
  std::vector<double> heights;  // of the lowest reading in each column
  for (int column = 0; column < view.columns(); column += stride) {
    double least = kInfinity;
    for (int row = 0; row < view.rows() && view.slope(row) < 0; row += stride) {
      if (isSurface(view.column(column)[row]))
        least = std::min(least, view.range(column, row) * view.slope(row));
    }
    heights.push_back(least);
  }
  if (heights.size() < kFewestColumns) return;
  std::nth_element(heights.begin(), heights.begin() + kFewestColumns - 1, heights.end());
  const Vec3 lowest = view.eye() + std::min(heights[kFewestColumns - 1], 0.0) * Vec3::UnitZ();
  if (!isKnownFrom(view.eye(), lowest_) || lowest.z() < lowest_.z() + 0.2) lowest_ = lowest;
}

void Ground::observe(const LevelView& view) {
  constexpr double kSteepestGround = 0.25;
  const int stride = std::max(1, static_cast<int>(view.focal() / 20));
  noteLowest(view, stride);
  if (dropFrom(view.eye()) == kInfinity) reach_ = 0;

  std::vector<double> drops;  // of the lowest level stretch in each column
  std::vector<double> reaches;
  for (int column = 0; column < view.columns(); column += stride) {
    const uint16_t* const depths = view.column(column);
    bool found = false;
    for (int low = 0, high = stride; high < view.rows() && view.slope(high) < 0; low = high, high += stride) {
      if (!isSurface(depths[low]) || !isSurface(depths[high])) continue;
      const double near = view.range(column, low);
      const double far = view.range(column, high);
      if (std::abs(far * view.slope(high) - near * view.slope(low)) >= kSteepestGround * (far - near))
        continue;
      if (!std::exchange(found, true)) {
        drops.push_back(-near * view.slope(low));
        reaches.push_back(far);
      }
      reaches.back() = far;
    }
  }
  if (drops.size() < kFewestColumns) return;
  const auto median = [](std::vector<double>& values) {
    const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  };
  place_ = view.eye() - median(drops) * Vec3::UnitZ();
  reach_ = std::max(reach_, median(reaches));
}

double Ground::dropFrom(const Vec3& eye) const {
  constexpr double kLedge = 1.5;  // m over something else, at which a level surface is no ground
  const bool known = isKnownFrom(eye, place_) && eye.z() > place_.z() && place_.z() < lowest_.z() + kLedge;
  return known ? eye.z() - place_.z() : kInfinity;
}

}  // namespace raptor
