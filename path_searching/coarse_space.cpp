#include "raptor/path_searching/coarse_space.h"

#include <array>
#include <numeric>

namespace raptor {
namespace {

constexpr int kCell = ObstacleMemory::kCellSize;

/// The part of a ball that falls in one neighbouring cell.
struct BallPart {
  Voxel offset;
  uint64_t bits;
};

/// A ball of `radius` voxels about voxel `bit` of the cell at the origin.
std::vector<BallPart> ball(int bit, double radius) {
  const int reach = static_cast<int>(radius / kCell) + 1;
  const Voxel centre = ObstacleMemory::voxelIn(Voxel::Zero(), bit);
  std::vector<BallPart> parts;
  VoxelBox{Voxel::Constant(-reach), Voxel::Constant(2 * reach + 1)}.forEach([&](const Voxel& cell) {
    uint64_t bits = 0;
    for (int other = 0; other < 64; ++other) {
      const bool inside = (ObstacleMemory::voxelIn(cell, other) - centre).squaredNorm() < square(radius);
      bits |= static_cast<uint64_t>(inside) << other;
    }
    if (bits != 0) parts.push_back({cell, bits});
  });
  return parts;
}

std::array<int, 64> bitsFromTheMiddleOut() {
  std::array<int, 64> bits{};
  std::iota(bits.begin(), bits.end(), 0);
  const auto away = [](int bit) {
    return (2 * ObstacleMemory::voxelIn(Voxel::Zero(), bit) - Voxel::Constant(kCell - 1)).squaredNorm();
  };
  std::stable_sort(bits.begin(), bits.end(), [&](int a, int b) { return away(a) < away(b); });
  return bits;
}

}  // namespace

CoarseSpace::CoarseSpace(const ObstacleMemory& memory, const std::vector<Voxel>& suspects, const Box& region,
                         double clearance, const HeightBand& heights)
    : resolution_(memory.resolution()),
      cells_(VoxelBox::covering(region, kCell * resolution_)),
      closed_(cells_.count()) {
  inflate(memory, suspects, clearance);
  closeOutside(heights);
}

void CoarseSpace::inflate(const ObstacleMemory& memory, const std::vector<Voxel>& suspects,
                          double clearance) {
  std::array<std::vector<BallPart>, 64> balls;
  for (int bit = 0; bit < 64; ++bit) balls[bit] = ball(bit, clearance / resolution_);
  const Voxel reach = Voxel::Constant(static_cast<int>(clearance / resolution_ / kCell) + 1);
  const VoxelBox sources{cells_.first - reach, cells_.size + 2 * reach};
  const auto close = [&](const Voxel& cell, uint64_t bits) {
    if (!sources.contains(cell)) return;
    ObstacleMemory::forEachBit(bits, [&](int bit) {
      for (const BallPart& part : balls[bit]) {
        const Voxel neighbour = cell + part.offset;
        if (cells_.contains(neighbour)) closed_[cells_.index(neighbour)] |= part.bits;
      }
    });
  };
  memory.forEachCell(close);
  for (const Voxel& voxel : suspects)
    close(ObstacleMemory::cellOf(voxel), uint64_t{1} << ObstacleMemory::bitOf(voxel));
}

void CoarseSpace::closeOutside(const HeightBand& heights) {
  cells_.forEachRow([&](const Voxel& row) {
    uint64_t outside = 0;
    for (int layer = 0; layer < kCell; ++layer) {
      const double z = (row.z() * kCell + layer + 0.5) * resolution_;
      if (z < heights.low - resolution_ / 2 || z > heights.high + resolution_ / 2) {
        outside |= uint64_t{0xFFFF} << 16 * layer;
      }
    }
    for (int x = 0; x < cells_.size.x(); ++x) closed_[cells_.index(row) + x] |= outside;
  });
}

void CoarseSpace::closeOutside(const Fence& fence, double depth) {
  constexpr uint64_t kColumn = 0x0001000100010001;  // the bits above the first
  if (fence.empty()) return;
  VoxelBox{cells_.first, {cells_.size.x(), cells_.size.y(), 1}}.forEach([&](Voxel cell) {
    if (fence.depthAt(centreOf(cell, kCell * resolution_)) > depth + kCell * resolution_) return;
    uint64_t outside = 0;
    for (int bit = 0; bit < kCell * kCell; ++bit) {
      if (fence.depthAt(centreOf(ObstacleMemory::voxelIn(cell, bit), resolution_)) < depth)
        outside |= kColumn << bit;
    }
    for (; cell.z() < cells_.end().z(); ++cell.z()) closed_[cells_.index(cell)] |= outside;
  });
}

Vec3 CoarseSpace::anchor(const Voxel& cell) const {
  static const std::array<int, 64> order = bitsFromTheMiddleOut();
  const uint64_t closed = closed_[cells_.index(cell)];
  const int bit =
      *std::find_if(order.begin(), order.end() - 1, [&](int b) { return (closed >> b & 1) == 0; });
  return centreOf(ObstacleMemory::voxelIn(cell, bit), resolution_);
}

bool CoarseSpace::isOpen(const Vec3& point) const {
  const Voxel voxel = voxelOf(point, resolution_);
  const Voxel cell = ObstacleMemory::cellOf(voxel);
  return cells_.contains(cell) && (closed_[cells_.index(cell)] >> ObstacleMemory::bitOf(voxel) & 1) == 0;
}

bool CoarseSpace::sees(const Vec3& from, const Vec3& to) const {
  const int steps = static_cast<int>((to - from).norm() / resolution_) + 1;
  for (int i = 1; i < steps; ++i) {
    if (!isOpen(from + (to - from) * i / steps)) return false;
  }
  return true;
}

std::optional<Vec3> CoarseSpace::nearestOpen(const Vec3& point, double reach) const {
  if (isOpen(point)) return point;
  std::optional<Vec3> nearest;
  VoxelBox::around(point, reach, resolution_).forEach([&](const Voxel& voxel) {
    const Vec3 centre = centreOf(voxel, resolution_);
    if ((centre - point).norm() < reach && isOpen(centre)) {
      reach = (centre - point).norm();
      nearest = centre;
    }
  });
  return nearest;
}

}  // namespace raptor
