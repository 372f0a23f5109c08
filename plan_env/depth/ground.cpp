#include "raptor/plan_env/depth/ground.h"

#include <algorithm>
#include <utility>

#include "raptor/common/statistics.h"

namespace raptor {

namespace {

constexpr size_t kFewestColumns = 4;
constexpr double kKnownWithin = 6;  // m

bool isKnownFrom(const Vec3& eye, const Vec3& place) { return (eye - place).head<2>().norm() < kKnownWithin; }

int strideOf(const LevelView& view) { return std::max(1, static_cast<int>(view.focal() / 20)); }

struct LevelSurface {
  double offset;  ///< m from the eye's height
  double reach;   ///< the range to which it shows
  double share;   ///< of the view's width, in which it runs out of the view towards the eye
};

/// The nearest one below the horizon for a `side` of -1, and above it for 1.
std::optional<LevelSurface> findLevelSurface(const LevelView& view, int side) {
  constexpr double kSteepest = 0.25;
  const int step = -side * strideOf(view);  // from the view's edge towards the horizon
  const auto is_on_side = [&](int row) {
    return row >= 0 && row < view.rows() && side * view.slope(row) > 0;
  };
  std::vector<double> offsets;  // of the first level stretch in each column
  std::vector<double> reaches;
  int at_edge = 0;
  for (int column = 0; column < view.columns(); column += strideOf(view)) {
    const uint16_t* const depths = view.column(column);
    bool found = false;
    int rows_before = 0;
    for (int row = side < 0 ? 0 : view.rows() - 1; is_on_side(row + step); row += step) {
      rows_before += static_cast<int>(depths[row] != LevelView::kOutside);
      if (!isSurface(depths[row]) || !isSurface(depths[row + step])) continue;
      const double near = view.range(column, row);
      const double far = view.range(column, row + step);
      if (std::abs(far * view.slope(row + step) - near * view.slope(row)) >= kSteepest * (far - near))
        continue;
      if (!std::exchange(found, true)) {
        offsets.push_back(side * near * view.slope(row));
        reaches.push_back(far);
        at_edge += static_cast<int>(rows_before <= 2);
      }
      reaches.back() = far;
    }
  }
  if (offsets.size() < kFewestColumns) return std::nullopt;
  const double share = static_cast<double>(at_edge) * strideOf(view) / view.columns();
  return LevelSurface{median(std::move(offsets)), median(std::move(reaches)), share};
}

}  // namespace

double riseToCeiling(const LevelView& view) {
  constexpr double kLeastShare = 0.15;  // or else it may be a beam or an eave, with sky before it
  const std::optional<LevelSurface> ceiling = findLevelSurface(view, 1);
  return ceiling && ceiling->share > kLeastShare ? ceiling->offset : kInfinity;
}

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
  noteLowest(view, strideOf(view));
  if (dropFrom(view.eye()) == kInfinity) reach_ = 0;
  const std::optional<LevelSurface> floor = findLevelSurface(view, -1);
  if (!floor) return;
  place_ = view.eye() - floor->offset * Vec3::UnitZ();
  reach_ = std::max(reach_, floor->reach);
}

double Ground::dropFrom(const Vec3& eye) const {
  constexpr double kLedge = 1.5;  // m over something else, at which a level surface is no ground
  const bool known = isKnownFrom(eye, place_) && eye.z() > place_.z() && place_.z() < lowest_.z() + kLedge;
  return known ? eye.z() - place_.z() : kInfinity;
}

}  // namespace raptor
