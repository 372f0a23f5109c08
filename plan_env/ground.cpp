#include "raptor/plan_env/ground.h"

#include <algorithm>
#include <utility>

namespace raptor {

void Ground::observe(const LevelView& view) {
  constexpr double kSteepestGround = 0.25;
  constexpr size_t kFewestColumns = 4;
  const int stride = std::max(1, static_cast<int>(view.focal() / 20));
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
  constexpr double kKnownWithin = 6;  // m
  const bool known = (eye - place_).head<2>().norm() < kKnownWithin && eye.z() > place_.z();
  return known ? eye.z() - place_.z() : kInfinity;
}

}  // namespace raptor
