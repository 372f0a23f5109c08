#include "raptor/plan_env/ageing.h"

#include <utility>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

void ageHits(LogOdds* __restrict values, ptrdiff_t count, LogOdds steps) {
  for (ptrdiff_t i = 0; i < count; ++i) {
    const LogOdds value = values[i];
    const auto older = static_cast<LogOdds>(value - 4 * steps);
    const LogOdds aged = older > odds::kPresumed ? older : odds::kUnknown;
    values[i] = value > odds::kPresumed && !odds::isOccupied(value) ? aged : value;
  }
}

void ageGuesses(LogOdds* __restrict values, ptrdiff_t count, LogOdds steps) {
  for (ptrdiff_t i = 0; i < count; ++i) {
    const LogOdds value = values[i];
    const auto older = static_cast<LogOdds>(value + steps);
    const LogOdds aged = older < odds::kTrusted ? older : odds::kUnknown;
    values[i] = odds::isAssumedFree(value) ? aged : value;
  }
}

}  // namespace

Ageing::Ageing(const Settings& settings)
    : kept_radius_(settings.vehicle.body_radius + std::max(1.8, settings.sensor.start_trust + 0.5)),
      near_radius_(settings.vehicle.body_radius + 1) {}

void Ageing::advance(double stamp, const Vec3& vehicle, const std::vector<uint32_t>& surfaces,
                     OccupancyGrid& grid) {
  ageWithTime(stamp, vehicle, grid);
  ageWithDistance(vehicle, surfaces, grid);
}

void Ageing::ageWithDistance(const Vec3& vehicle, const std::vector<uint32_t>& surfaces,
                             OccupancyGrid& grid) {
  constexpr double kStride = 1.5;    // m
  constexpr int kStridesAVoxel = 3;  // in which the worst visual odometry drifts by 0.08 m
  constexpr int kDeepest = 3;        // voxels
  constexpr double kLeg = 0.3;       // m, more than a hover wanders
  if ((vehicle - measured_at_).norm() < kLeg) return;
  const Vec3 flown = vehicle - std::exchange(measured_at_, vehicle);
  if (!flown.allFinite()) return;
  flown_ += flown.norm();
  if (flown_ < kStride) return;
  flown_ = 0;
  const int deepest = ++strides_ % kStridesAVoxel == 0 ? kDeepest : 1;
  std::vector<Voxel> lapsed;
  for (const uint32_t index : surfaces) {
    const Voxel surface = grid.window().voxelAt(index);
    const Vec3 offset = centreOf(surface, grid.resolution()) - vehicle;
    if (offset.dot(flown) > 0 || offset.norm() < near_radius_) continue;
    for (const Voxel& step : {Voxel(1, 0, 0), Voxel(-1, 0, 0), Voxel(0, 1, 0), Voxel(0, -1, 0)}) {
      Voxel beside = surface + step;
      for (int depth = 1; depth < deepest && grid.at(beside) == odds::kUnknown; ++depth) beside += step;
      if (odds::isFree(grid.at(beside))) lapsed.push_back(beside);
    }
  }
  for (const Voxel& voxel : lapsed) *grid.data(voxel) = odds::kUnknown;
}

void Ageing::ageWithTime(double stamp, const Vec3& vehicle, OccupancyGrid& grid) {
  if (aged_until_ == -kInfinity || stamp < aged_until_ - 1) aged_until_ = stamp;
  const double due = std::floor((stamp - aged_until_) / kStep);
  if (due < 1) return;
  aged_until_ += due * kStep;
  const auto steps = static_cast<LogOdds>(std::min<double>(due, -odds::kGuessed));

  const VoxelBox& window = grid.window();
  const VoxelBox kept = VoxelBox::around(vehicle, kept_radius_, grid.resolution()).intersection(window);
  simd::run([&] {
    LogOdds* const values = grid.data(window.first);
    const auto count = static_cast<ptrdiff_t>(window.count());
    ageHits(values, count, steps);
    ptrdiff_t from = 0;
    kept.forEachRow([&](const Voxel& row) {
      const auto to = static_cast<ptrdiff_t>(window.index(row));
      ageGuesses(values + from, to - from, steps);
      from = to + kept.size.x();
    });
    ageGuesses(values + from, count - from, steps);
  });
}

}  // namespace raptor
