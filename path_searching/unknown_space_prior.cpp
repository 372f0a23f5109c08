#include "raptor/path_searching/unknown_space_prior.h"

namespace raptor {
namespace {

constexpr double kRowStep = 0.2;     // m
constexpr double kColumnStep = 0.1;  // m

}  // namespace

UnknownSpacePrior::UnknownSpacePrior(const OccupancyGrid& grid, const FreeSpace& space, const Vec3& from,
                                     const Vec3& to, double side) {
  constexpr double kShadow =
      0.5;  // m from an obstacle, within which unknown space is the likelier to be more of it
  constexpr double kInShadow = 2;  // what it costs besides, right at one
  constexpr double kPrice = 1.5;   // m for each metre, over the share that is blocked
  const int half = static_cast<int>(side / kColumnStep);
  rows_ = std::max(static_cast<int>(std::lround((to - from).head<2>().norm() / kRowStep)), 4) + 1;
  columns_ = 2 * half + 1;
  row_step_ = (to - from) / (rows_ - 1);
  column_step_ = kColumnStep * heading(bearing(to - from) + kPi / 2);
  corner_ = from - half * column_step_;

  prices_.reserve(static_cast<size_t>(rows_) * columns_);
  int seen = 0;
  int blocked = 0;
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column) {
      const Vec3 point = place(row, column);
      const double distance = space.esdf.coarseDistance(point);
      const bool unknown = grid.at(point) == odds::kUnknown;
      seen += static_cast<int>(!unknown);
      blocked += static_cast<int>(!unknown && distance < space.clearance);
      prices_.push_back(
          unknown ? static_cast<float>(1 + kInShadow * std::clamp(1 - distance / kShadow, 0.0, 1.0)) : 0);
    }
  }
  const auto scale = static_cast<float>(kPrice * std::min(blocked / (seen + 100.0), 0.4));
  for (float& price : prices_) price *= scale;
  blur(1, static_cast<int>(std::lround(space.clearance / kColumnStep)));  // over the body's width
  blur(1, 1);
  blur(columns_, 1);
}

/// The first and last places in each direction keep their values. What spills from the end of one row into
/// the next lies on the strip's rim.
void UnknownSpacePrior::blur(int stride, int reach) {
  const std::vector<float> sharp = prices_;
  const int rim = stride * reach;
  const int end = rows_ * columns_ - rim;
  for (int k = stride; k <= rim; k += stride) {
    for (int i = rim; i < end; ++i) prices_[i] += sharp[i - k] + sharp[i + k];
  }
  for (int i = rim; i < end; ++i) prices_[i] /= static_cast<float>(2 * reach + 1);
}

std::pair<double, Vec3> UnknownSpacePrior::priceAt(const Vec3& point) const {
  const Vec3 per_row = Vec3(row_step_.x(), row_step_.y(), 0) / row_step_.head<2>().squaredNorm();
  const Vec3 per_column = column_step_ / square(kColumnStep);
  const Vec<2> exact(per_row.dot(point - corner_), per_column.dot(point - corner_));
  if (!exact.allFinite()) return {0, Vec3::Zero()};
  const Vec<2> held = exact.cwiseMax(0.0).cwiseMin(Vec<2>(rows_ - 1.001, columns_ - 1.001));
  const auto row = static_cast<int>(held.x());
  const auto column = static_cast<int>(held.y());
  const Vec<2> share = held - Vec<2>(row, column);
  const double near_rise = price(row, column + 1) - price(row, column);
  const double far_rise = price(row + 1, column + 1) - price(row + 1, column);
  const double near = price(row, column) + share.y() * near_rise;
  const double far = price(row + 1, column) + share.y() * far_rise;
  Vec3 gradient = Vec3::Zero();
  if (held.x() == exact.x()) gradient += (far - near) * per_row;
  if (held.y() == exact.y()) gradient += (near_rise + share.x() * (far_rise - near_rise)) * per_column;
  return {near + share.x() * (far - near), gradient};
}

}  // namespace raptor
