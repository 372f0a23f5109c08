#include "raptor/tools/check/facets.h"

#include <Eigen/Dense>
#include <optional>

namespace raptor {
namespace {

constexpr int kBinsAround = 60;
constexpr int kBins = kBinsAround * kBinsAround / 2;

int binOf(const Vec3& direction) {
  const double per_radian = kBinsAround / (2 * kPi) * (1 - 1e-9);
  const double elevation = std::atan2(direction.z(), direction.head<2>().norm());
  return static_cast<int>((elevation + kPi / 2) * per_radian) * kBinsAround +
         static_cast<int>((bearing(direction) + kPi) * per_radian);
}

/// Least squares for 1 / range = w . direction + k time, which is a plane seen from a sensor that moves. The
/// errors are then along the rays, as a sensor's are.
class PlaneFit {
 public:
  void add(const Vec3& point, double time) {
    const double inverse = 1 / point.norm();
    Vec<5> row;
    row << point * inverse, time, inverse;
    moments_ += row * row.transpose();
    sum_ += row;
    ++count_;
  }

  std::optional<FacetGrid::Facet> facet(double noise) const {
    constexpr int kFewestPoints = 8;
    constexpr double kLeastSpread = 5e-8;  // rad⁴ of directions, which a single row of points lacks
    constexpr double kRoughness = 0.03;    // m
    constexpr double kGrazing = 0.15;      // the cosine between a ray and the normal
    if (count_ < kFewestPoints) return std::nullopt;
    const Vec<5> mean = sum_ / count_;
    const Vec<5> shift = mean[3] * Vec<5>::Unit(3);  // so that time counts from the middle
    const Moments moments =
        moments_ / count_ - shift * mean.transpose() - mean * shift.transpose() + shift * shift.transpose();
    if (moments.topLeftCorner<3, 3>().determinant() < kLeastSpread) return std::nullopt;
    Eigen::Matrix4d normal = moments.topLeftCorner<4, 4>();
    normal(3, 3) += 1e-6;
    const Vec<4> plane = normal.ldlt().solve(moments.col(4).head<4>());

    const Vec3 direction = mean.head<3>().normalized();
    const double range = 1 / plane.head<3>().dot(direction);
    const double scatter = std::sqrt(std::max(moments(4, 4) - plane.dot(moments.col(4).head<4>()), 0.0));
    const Vec3 away = plane.head<3>().normalized();
    if (!(away.dot(direction) > kGrazing && scatter < kRoughness / square(range) + 2 * noise))
      return std::nullopt;
    return {{(range * direction).cast<float>(), away.cast<float>(), static_cast<float>(mean[3])}};
  }

 private:
  using Moments = Eigen::Matrix<double, 5, 5>;

  Moments moments_ = Moments::Zero();
  Vec<5> sum_ = Vec<5>::Zero();
  int count_ = 0;
};

}  // namespace

FacetGrid::FacetGrid(double stamp, const std::vector<Vec3>& points, const std::vector<float>& times,
                     double noise)
    : stamp_(stamp), indices_(kBins, -1) {
  std::vector<PlaneFit> fits(kBins);
  for (size_t i = 0; i < points.size(); ++i) {
    if (points[i].allFinite() && !points[i].isZero())
      fits[binOf(points[i])].add(points[i], times.empty() ? 0 : times[i]);
  }
  for (int bin = 0; bin < kBins; ++bin) {
    const std::optional<Facet> facet = fits[bin].facet(noise);
    if (!facet) continue;
    indices_[bin] = static_cast<int16_t>(facets_.size());
    facets_.push_back(*facet);
  }
}

const FacetGrid::Facet* FacetGrid::towards(const Vec3& direction) const {
  const int index = direction.allFinite() ? indices_[binOf(direction)] : -1;
  return index < 0 ? nullptr : &facets_[index];
}

}  // namespace raptor
