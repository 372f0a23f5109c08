#include "raptor/plan_env/map/ageing.h"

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

/// Marks the free voxels that have one level with them and beside them that is not free.
void markRim(const LogOdds* __restrict values, ptrdiff_t row, uint8_t* __restrict marks) {
  for (ptrdiff_t i = 0; i < row; ++i) {
    const LogOdds most =
        std::max(std::max(values[i - 1], values[i + 1]), std::max(values[i - row], values[i + row]));
    marks[i] = static_cast<int>(odds::isFree(values[i])) & static_cast<int>(!odds::isFree(most));
  }
}

std::vector<Voxel> rimOfFreeSpace(const OccupancyGrid& grid) {
  const VoxelBox& window = grid.window();
  const VoxelBox inner{window.first + Voxel::UnitY(), window.size - 2 * Voxel::UnitY()};
  std::vector<uint8_t> marks(window.size.x());
  std::vector<Voxel> rim;
  simd::run([&] {
    inner.forEachRow([&](const Voxel& row) {
      markRim(grid.data(row), window.size.x(), marks.data());
      forEachMark(marks, [&](int i) { rim.emplace_back(row + i * Voxel::UnitX()); });
    });
  });
  return rim;
}

}  // namespace

Ageing::Ageing(const Settings& settings)
    : kept_radius_(settings.vehicle.body_radius + std::max(1.8, settings.sensor.start_trust + 0.5)),
      near_radius_(settings.vehicle.body_radius + 1) {}

void Ageing::advance(double stamp, const Pose& body, const FieldOfView& view, OccupancyGrid& grid) {
  ageWithTime(stamp, body.position, grid);
  ageWithDistance(body, view, grid);
}

void Ageing::ageWithDistance(const Pose& body, const FieldOfView& view, OccupancyGrid& grid) {
  constexpr double kLeg = 0.3;  // m, more than a hover wanders
  const double leg = (body.position - measured_at_).norm();
  if (leg < kLeg) return;
  measured_at_ = body.position;
  const Vec<2> forward = heading(bearing(body.rotation.col(0)) + view.yaw).head<2>();
  const double least_cosine = view.seesAllRound() ? -2 : std::cos(view.half_width);
  const double range = view.seesLevel() ? view.range : 0;
  const auto is_kept = [&](const Voxel& voxel) {
    const Vec3 offset = centreOf(voxel, grid.resolution()) - body.position;
    const double squared = offset.squaredNorm();
    return squared <= square(near_radius_) ||
           (squared < square(range) &&
            forward.dot(offset.head<2>()) >= least_cosine * offset.head<2>().norm());
  };
  grid.subvoxels().age(leg, is_kept);
  if (std::isfinite(leg)) drift_ += kDrift * leg;
  if (drift_ < grid.resolution()) return;
  drift_ = 0;

  for (const Voxel& voxel : rimOfFreeSpace(grid)) {
    if (!is_kept(voxel)) *grid.data(voxel) = odds::kUnknown;
  }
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
