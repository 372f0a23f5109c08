#include "raptor/plan_env/lidar/range_cutoff.h"

#include <bitset>

namespace raptor {

void RangeCutoff::observe(const Sweep& sweep, const RangeImage& image, double min_range) {
  constexpr double kHarmless = 0.3;      // m beyond min_range
  constexpr float kOnSphere = 1.012F;    // a plane is so near only within 9 degrees of its nearest point
  constexpr size_t kSectors = 240;       // round the lidar
  constexpr size_t kFewestSectors = 24;  // more than two such planes fill
  constexpr double kLeastSpread = 0.15;  // in the sine of elevation. A view that ends too soon has none
  for (size_t i = 0; i < sweep.points.size(); ++i) nearest_ever_ = std::min(nearest_ever_, sweep.rangeOf(i));
  if (range_ && nearest_ever_ < *range_ - kHarmless) range_.reset();
  if (range_ || nearest_ever_ < min_range + kHarmless) return;

  std::bitset<kSectors> sectors;
  Eigen::AlignedBox1d elevations;
  for (size_t i = 0; i < sweep.points.size(); ++i) {
    if (sweep.rangeOf(i) > kOnSphere * nearest_ever_) continue;
    const Vec3 ray = sweep.points[i].cast<double>();
    if (!image.isBesideAGap(image.eye() + ray)) continue;
    const Vec3 own = sweep.sensor.rotation.transpose() * ray.normalized();
    sectors.set(static_cast<size_t>((bearing(own) + kPi) / (2 * kPi) * kSectors) % kSectors);
    elevations.extend(Vec<1>(own.z()));
  }
  if (sectors.count() >= kFewestSectors && elevations.sizes()[0] > kLeastSpread) range_ = nearest_ever_;
}

}  // namespace raptor
