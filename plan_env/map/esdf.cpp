#include "raptor/plan_env/map/esdf.h"

#include <array>

#include "raptor/common/simd.h"
#include "raptor/plan_env/map/distance_transform.h"

namespace raptor {
namespace {

/// Depth inside an obstacle is cut off sooner than distance outside: a sensor only ever sees a shell.
constexpr int kInsideReach = 4;  // voxels

void markObstacleRow(const LogOdds* __restrict voxels, uint8_t* __restrict marks, int count) {
  for (int i = 0; i < count; ++i) marks[i] = static_cast<uint8_t>(odds::isObstacle(voxels[i]));
}

void markUnknownRow(const LogOdds* __restrict voxels, const uint8_t* __restrict squared_distances,
                    uint8_t cap, uint8_t* __restrict marks, int count) {
  for (int i = 0; i < count; ++i) {
    marks[i] |= static_cast<int>(voxels[i] == odds::kUnknown) & static_cast<int>(squared_distances[i] < cap);
  }
}

void seedFromMarks(const uint8_t* __restrict marks, uint8_t* __restrict seeds, size_t count, uint8_t cap) {
  for (size_t i = 0; i < count; ++i) seeds[i] = marks[i] != 0 ? 0 : cap;
}

void either(const uint8_t* a, const uint8_t* b, uint8_t* __restrict out, size_t count) {
  for (size_t i = 0; i < count; ++i) out[i] = a[i] | b[i];
}

/// Turns marks (1 for an obstacle) into the seeds of both transforms.
void seed(uint8_t* __restrict marks, uint8_t* __restrict inside, size_t count, uint8_t cap) {
  for (size_t i = 0; i < count; ++i) {
    inside[i] = marks[i] != 0 ? kInsideReach * kInsideReach : 0;
    marks[i] = marks[i] != 0 ? 0 : cap;
  }
}

template <class Squared>
void combine(const Squared* outside, const uint8_t* __restrict inside, float* field, size_t count,
             float resolution, int unit) {
  const float scale = 1 / static_cast<float>(unit);
  for (size_t i = 0; i < count; ++i) {
    const float root =
        std::sqrt(scale * static_cast<float>(outside[i]) + static_cast<float>(inside[i]));  // one is 0
    field[i] = resolution * (inside[i] == 0 ? root : 1 - root);
  }
}

/// Along one axis, the squared distances from the corners within a reach to a run of a voxel's columns.
using Parabola = std::array<uint8_t, 2 * (kLongestWindow + 1)>;

Parabola parabolaOf(int first, int end, int reach, int unit) {
  Parabola parabola{};
  parabola.fill(255);
  for (int i = 0; i < 2 * reach; ++i) {
    const int corner = Subvoxels::kSide * (i + 1 - reach);
    const double away = std::max({first - corner, corner - end, 0}) / double{Subvoxels::kSide};
    parabola.at(i) = static_cast<uint8_t>(std::min(unit * square(away) + 0.5, 255.0));
  }
  return parabola;
}

void lowerTo(const uint8_t* __restrict parabola, uint8_t rise, uint8_t* __restrict values) {
  const auto most = static_cast<uint8_t>(255 - rise);
#pragma GCC unroll 1
  for (size_t i = 0; i < sizeof(Parabola); ++i)
    values[i] = std::min(values[i], static_cast<uint8_t>(std::min(parabola[i], most) + rise));
}

}  // namespace

void Esdf::update(const OccupancyGrid& grid, const Box& region, double truncation,
                  const Presumptions& presumed) {
  resolution_ = grid.resolution();
  const VoxelBox voxels = VoxelBox::covering(region, resolution_);
  const VoxelBox mapped = voxels.intersection(grid.window());
  box_ = {voxels.first, voxels.size + Voxel::Ones()};
  outside_.assign(box_.count(), 0);
  inside_.resize(box_.count());

  markObstacles(grid, mapped);
  if (presumed.thickness > resolution_) markBacks(grid, mapped, presumed.thickness);
  if (presumed.blind) markCones(grid, mapped, *presumed.blind);
  const int reach = std::max(1, static_cast<int>(std::ceil(truncation / resolution_ - 1e-9)));
  takeOutSubvoxels(grid, reach);
  for (const Voxel& voxel : presumed.blacklist) {
    if (voxels.contains(voxel)) outside_[box_.index(voxel)] = 1;
  }
  if (!presumed.fence.empty()) markOutside(presumed.fence, voxels);
  markCorners();
  measure(reach);
}

void Esdf::markObstacles(const OccupancyGrid& grid, const VoxelBox& mapped) {
  simd::run([&] {
    mapped.forEachRow([&](const Voxel& row) {
      markObstacleRow(grid.data(row), &outside_[box_.index(row)], mapped.size.x());
    });
  });
}

void Esdf::markBacks(const OccupancyGrid& grid, const VoxelBox& mapped, double thickness) {
  const int reach = std::min(static_cast<int>(std::lround(thickness / resolution_)), kLongestWindow);
  const auto cap = static_cast<uint8_t>(reach * reach);
  simd::run([&] { seedFromMarks(outside_.data(), inside_.data(), inside_.size(), cap); });
  transformByWindow(inside_, box_.size, reach, scratch_);
  simd::run([&] {
    mapped.forEachRow([&](const Voxel& row) {
      const size_t at = box_.index(row);
      markUnknownRow(grid.data(row), &inside_[at], cap, &outside_[at], mapped.size.x());
    });
  });
}

void Esdf::markCones(const OccupancyGrid& grid, const VoxelBox& mapped, const BlindCones& blind) {
  mapped.forEachRow([&](const Voxel& row) {
    const Vec3 centre = centreOf(row, resolution_);
    const BlindCones::Cone& cone = centre.z() > blind.apex.z() ? blind.above : blind.below;
    const double rise = std::abs(centre.z() - blind.apex.z());
    if (rise < cone.spared) return;
    // The voxels of this row that lie within a radius of the axis.
    const auto within = [&](double radius) {
      const double half = std::sqrt(std::max(square(radius) - square(centre.y() - blind.apex.y()), 0.0));
      const auto after = [&](double x) {
        return std::clamp(floorToInt((blind.apex.x() + x - centre.x()) / resolution_) + 1, 0,
                          mapped.size.x());
      };
      return std::pair(after(-half), after(half));
    };
    const auto [first, end] = within(std::min(rise / cone.slope, 1e3));
    const auto [core_first, core_end] = within(rise * cone.core);
    const LogOdds* const voxels = grid.data(row);
    uint8_t* const marks = &outside_[box_.index(row)];
    for (const auto& [from, to] : {std::pair(first, core_first), {core_end, end}}) {
      for (int i = from; i < to; ++i) marks[i] |= static_cast<int>(voxels[i] == odds::kUnknown);
    }
  });
}

void Esdf::markOutside(const Fence& fence, const VoxelBox& voxels) {
  voxels.forEachInside(
      resolution_, [&](const Vec3& centre) { return 0.7 * resolution_ - fence.depthAt(centre); },
      [&](const Voxel& voxel) { outside_[box_.index(voxel)] = 1; });
}

/// Lists the marked voxels that are only partly solid, and unmarks them. Those near the box's sides stay
/// whole.
void Esdf::takeOutSubvoxels(const OccupancyGrid& grid, int reach) {
  partly_solid_.clear();
  constexpr int kLongestReach = 11;  // voxels, beyond which a byte has no room for parts of one
  if (reach > kLongestReach) return;
  const Voxel rim(reach, reach, 0);
  const VoxelBox inner{box_.first + rim, (box_.size - 2 * rim - Voxel(0, 0, 2)).cwiseMax(0)};
  for (const Subvoxels::Entry& entry : grid.subvoxels().entries()) {
    const Voxel& voxel = entry.voxel;
    if (entry.solid == Subvoxels::kAll || !inner.contains(voxel) || outside_[box_.index(voxel)] == 0 ||
        grid.at(voxel) > entry.log_odds ||
        box_.index(voxel + rim + Voxel::UnitZ()) + sizeof(Parabola) > box_.count())
      continue;
    outside_[box_.index(voxel)] = 0;
    partly_solid_.emplace_back(voxel, entry.solid);
  }
}

/// Passes each voxel's mark, which lies on its lowest corner, to the other seven. The last place on each axis
/// is a corner only and has no mark, so nothing spills from one row into the next.
void Esdf::markCorners() {
  size_t stride = 1;
  for (int axis = 0; axis < 3; stride *= box_.size[axis++]) {
    std::copy_n(outside_.begin(), stride, inside_.begin());
    simd::run(
        [&] { either(&outside_[stride], outside_.data(), &inside_[stride], outside_.size() - stride); });
    outside_.swap(inside_);
  }
}

void Esdf::measure(int reach) {
  const size_t count = box_.count();
  const int window = std::min(reach, kLongestWindow);
  const int unit = 255 / (window * window);
  const auto resolution = static_cast<float>(resolution_);
  field_.resize(count);
  simd::run(
      [&] { seed(outside_.data(), inside_.data(), count, static_cast<uint8_t>(unit * window * window)); });
  transformByWindow(inside_, box_.size, kInsideReach, scratch_);
  if (reach == window) {
    for (const int axis : {0, 1}) transformAxisByWindow(outside_, box_.size, axis, reach, unit, scratch_);
    addSubvoxels(reach, unit);
    transformAxisByWindow(outside_, box_.size, 2, reach, unit, scratch_);
    simd::run([&] { combine(outside_.data(), inside_.data(), field_.data(), count, resolution, unit); });
  } else {
    for (size_t i = 0; i < count; ++i) field_[i] = outside_[i] == 0 ? 0 : static_cast<float>(square(reach));
    transformByScan(field_, box_.size);
    combine(field_.data(), inside_.data(), field_.data(), count, resolution, 1);
  }
}

/// Does for the partly solid voxels what the two level passes have done for the whole ones.
void Esdf::addSubvoxels(int reach, int unit) {
  constexpr int kSide = Subvoxels::kSide;
  std::array<std::array<Parabola, kSide + 1>, kSide> parabolas{};
  for (int first = 0; first < kSide; ++first) {
    for (int end = first + 1; end <= kSide; ++end)
      parabolas[first][end] = parabolaOf(first, end, reach, unit);
  }
  const ptrdiff_t row = box_.size.x();
  const ptrdiff_t layer = row * box_.size.y();
  simd::run([&] {
    for (const auto& [voxel, solid] : partly_solid_) {
      uint8_t* const corner = &outside_[box_.index(voxel - Voxel(reach - 1, reach - 1, 0))];
      forEachRectangle(solid, [&](const Eigen::Vector2i& first, const Eigen::Vector2i& end) {
        const Parabola& along_x = parabolas[first.x()][end.x()];
        const Parabola& along_y = parabolas[first.y()][end.y()];
        for (int y = 0; y < 2 * reach; ++y) {
          lowerTo(along_x.data(), along_y[y], corner + y * row);
          lowerTo(along_x.data(), along_y[y], corner + y * row + layer);
        }
      });
    }
  });
}

Esdf::Sample Esdf::sample(const Vec3& point) const {
  const double inverse = 1 / resolution_;
  Voxel corner;
  Vec3 share;
  Vec3 slope;  // 0 on an axis along which the point is outside the box
  for (int axis = 0; axis < 3; ++axis) {
    const double place = point[axis] * inverse - box_.first[axis];
    const double held = place > 0 ? std::min(place, box_.size[axis] - 1.0) : 0;
    corner[axis] = std::min(static_cast<int>(held), box_.size[axis] - 2);
    share[axis] = held - corner[axis];
    slope[axis] = held == place ? inverse : 0;
  }
  const auto mix = [](double a, double b, double t) { return a + (b - a) * t; };
  const size_t dy = box_.size.x();
  const size_t dz = dy * box_.size.y();
  const float* const f = &field_[box_.index(box_.first + corner)];
  const double x00 = mix(f[0], f[1], share.x());
  const double x10 = mix(f[dy], f[dy + 1], share.x());
  const double x01 = mix(f[dz], f[dz + 1], share.x());
  const double x11 = mix(f[dy + dz], f[dy + dz + 1], share.x());
  const double low = mix(x00, x10, share.y());
  const double high = mix(x01, x11, share.y());
  const double along_x =
      mix(mix(double{f[1]} - f[0], double{f[dy + 1]} - f[dy], share.y()),
          mix(double{f[dz + 1]} - f[dz], double{f[dy + dz + 1]} - f[dy + dz], share.y()), share.z());
  return {mix(low, high, share.z()),
          Vec3(along_x, mix(x10 - x00, x11 - x01, share.z()), high - low).cwiseProduct(slope)};
}

std::optional<Vec3> Esdf::firstBlocked(const Vec3& from, const Vec3& to, double clearance) const {
  constexpr float kSpareOutside = 0.5F;  // m, by which to stride where there is no field
  const double total = (to - from).norm();
  const Vec3 direction = (to - from) / std::max(total, 1e-9);
  // The roadmap's hottest loop, so it works in voxels of the box, as floats.
  const auto inverse = static_cast<float>(1 / resolution_);
  const Eigen::Vector3f start =
      (from / resolution_ - box_.first.cast<double>() + Vec3::Constant(0.5)).cast<float>();
  const Eigen::Vector3f step = direction.cast<float>();
  const auto end = static_cast<float>(total / resolution_);
  const auto least = static_cast<float>(clearance);
  for (float along = 0; along < end;) {
    const Eigen::Vector3f place = start + along * step;
    const Voxel at = place.cast<int>();
    const auto within = [&](int axis) {
      return static_cast<unsigned>(at[axis]) < static_cast<unsigned>(box_.size[axis]);
    };
    const float spare = within(0) && within(1) && within(2)
                            ? field_[(at.z() * box_.size.y() + at.y()) * box_.size.x() + at.x()] - least
                            : kSpareOutside;
    if (spare < 0) return from + along * resolution_ * direction;
    along += std::max(spare * inverse, 1.F);  // nothing can be nearer than the distance says
  }
  return std::nullopt;
}

}  // namespace raptor
