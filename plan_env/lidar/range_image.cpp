#include "raptor/plan_env/lidar/range_image.h"

#include <algorithm>
#include <array>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr float kNoReturn = std::numeric_limits<float>::infinity();

/// Grows with the azimuth, from -2 to 2, and is far quicker to work out.
inline float turnOf(float x, float y) {
  return std::copysign(1 - x / (std::abs(x) + std::abs(y) + 1e-9F), y);
}

}  // namespace

RangeImage::RangeImage(const Sweep& sweep, const LidarSettings& lidar)
    : sensor_(sweep.sensor), ends_(sweep.ends), lowest_(static_cast<float>(-std::sin(lidar.fov_down))) {
  constexpr double kRowHeight = 0.025;
  const double span = std::max(std::sin(lidar.fov_up) - lowest_, kRowHeight);
  const Eigen::Vector3f edge = heading(std::min(lidar.fov_horizontal / 2, kPi)).cast<float>();
  rows_ = static_cast<int>(span / kRowHeight);
  per_sine_ = static_cast<float>(rows_ / span);
  widest_ = std::abs(turnOf(edge.x(), edge.y()));
  ranges_.assign(static_cast<size_t>(rows_) * kBinsAround + 1, kNoReturn);
  counts_.assign(ranges_.size(), 0);
  const Eigen::Matrix3f to_sensor = sensor_.rotation.transpose().cast<float>();
  for (const Eigen::Vector3f& ray : sweep.points) {
    const Eigen::Vector3f own = to_sensor * ray;
    const int bin = binOf(own.x(), own.y(), own.z());
    ranges_[bin] = std::min(ranges_[bin], ray.norm());
    ++counts_[bin];
  }
  spread();
  ranges_.back() = 0;
}

inline int RangeImage::binOf(float x, float y, float z) const {
  const float turn = turnOf(x, y);
  const float row = (z / std::sqrt(x * x + y * y + z * z + 1e-9F) - lowest_) * per_sine_;
  const int column = std::min(static_cast<int>((turn + 2) * kBinsPerQuadrant), kBinsAround - 1);
  const int inside = static_cast<int>(row >= 0) & static_cast<int>(row < static_cast<float>(rows_)) &
                     static_cast<int>(std::abs(turn) <= widest_);
  return inside != 0 ? static_cast<int>(row) * kBinsAround + column : rows_ * kBinsAround;
}

Vec3 RangeImage::directionOf(int bin) const {
  const int row = bin / kBinsAround;
  const double turn = (bin % kBinsAround + 0.5) / kBinsPerQuadrant - 2;
  const double x = 1 - std::abs(turn);
  const double sine = lowest_ + (row + 0.5) / per_sine_;
  const Vec3 level = Vec3(x, std::copysign(1 - std::abs(x), turn), 0).normalized();
  return sensor_.rotation * (level * std::sqrt(1 - square(sine)) + sine * Vec3::UnitZ());
}

bool RangeImage::staysInView(const Vec3& direction) const {
  return std::all_of(ends_.begin(), ends_.end(), [&](const Mat3& attitude) {
    const Eigen::Vector3f own = (attitude.transpose() * direction).cast<float>();
    return binOf(own.x(), own.y(), own.z()) < rows_ * kBinsAround;
  });
}

void RangeImage::spread() {
  for (const bool across : {true, false}) {
    const std::vector<float> ranges = ranges_;
    const std::vector<int> counts = counts_;
    for (int bin = 0; bin < rows_ * kBinsAround; ++bin) {
      const int column = bin % kBinsAround;
      for (const int side : {-1, 1}) {
        const int other =
            bin + (across ? (column + side + kBinsAround) % kBinsAround - column : side * kBinsAround);
        if (other < 0 || other >= rows_ * kBinsAround) continue;
        ranges_[bin] = std::min(ranges_[bin], ranges[other]);
        counts_[bin] += counts[other];
      }
    }
  }
}

int RangeImage::binTowards(const Vec3& point) const {
  const Eigen::Vector3f own = (sensor_.rotation.transpose() * (point - eye())).cast<float>();
  return binOf(own.x(), own.y(), own.z());
}

float RangeImage::rangeTowards(const Vec3& point) const { return ranges_[binTowards(point)]; }

bool RangeImage::isBesideAGap(const Vec3& point) const {
  constexpr int kAway = 3;  // bins, of which a return's spread fills one
  if (!isInView(point)) return false;
  const int bin = binTowards(point);
  const std::array others{bin - kAway, bin + kAway, bin - kAway * kBinsAround, bin + kAway * kBinsAround};
  return std::any_of(others.begin(), others.end(), [&](int other) {
    return other >= 0 && other < rows_ * kBinsAround && counts_[other] == 0;
  });
}

void RangeImage::fillBetweenRays(const std::vector<RangeImage>& earlier, double nearest, double farthest,
                                 double empty_range, OccupancyGrid& grid) const {
  constexpr int kConvincingRays = 6;
  constexpr int kBlock = OccupancyGrid::kOverrun;
  const double resolution = grid.resolution();
  std::vector<float> reaches(ranges_.size());  // squared
  for (int bin = 0; bin < rows_ * kBinsAround; ++bin) {
    double reach = ranges_[bin];
    if (counts_[bin] < kConvincingRays) {
      if (earlier.size() < kEarlierSweeps) continue;
      const Vec3 direction = directionOf(bin);
      if (!staysInView(direction) || hasObstacle(eye(), eye() + nearest * direction, grid)) continue;
      if (counts_[bin] == 0) reach = empty_range + 2 * resolution;
      for (const RangeImage& before : earlier)
        reach = std::min(reach,
                         before.rangeTowards(before.eye() + direction) - direction.dot(eye() - before.eye()));
    }
    reaches[bin] = static_cast<float>(square(std::clamp(reach - 2 * resolution, 0.0, farthest)));
  }

  const Mat3 to_sensor = sensor_.rotation.transpose();
  const Eigen::Vector3f step = (to_sensor.col(0) * resolution).cast<float>();
  const auto least = static_cast<float>(square(nearest));
  const auto fillBlock = [&](const Eigen::Vector3f& first, LogOdds* __restrict values, int count) {
    std::array<int, kBlock> bins{};
    std::array<float, kBlock> squares{};
    for (int i = 0; i < kBlock; ++i) {
      const auto along = static_cast<float>(i);
      const float x = first.x() + along * step.x(), y = first.y() + along * step.y(),
                  z = first.z() + along * step.z();
      bins[i] = binOf(x, y, z);
      squares[i] = x * x + y * y + z * z;
    }
    for (int i = 0; i < count; ++i) {
      const int clear = static_cast<int>(squares[i] > least) &
                        static_cast<int>(squares[i] < reaches[bins[i]]) &
                        static_cast<int>(values[i] <= odds::kUnknown);
      values[i] = clear != 0 ? std::min(values[i], odds::kGuessed) : values[i];
    }
  };
  const VoxelBox box = VoxelBox::around(eye(), farthest, resolution).intersection(grid.window());
  simd::run([&] {
    box.forEachRow([&](Voxel voxel) {
      const Vec3 offset = centreOf(voxel, resolution) - eye();
      const double half = std::sqrt(std::max(square(farthest) - offset.tail<2>().squaredNorm(), 0.0));
      const int end = std::min(floorToInt((half - offset.x()) / resolution), box.size.x());
      const Eigen::Vector3f first = (to_sensor * offset).cast<float>();
      LogOdds* const values = grid.data(voxel);
      for (int i = std::max(floorToInt((-half - offset.x()) / resolution), 0); i < end; i += kBlock) {
        if (!OccupancyGrid::allFreshlyFree(values + i))
          fillBlock(first + static_cast<float>(i) * step, values + i, std::min(kBlock, end - i));
      }
    });
  });
}

}  // namespace raptor
