#include "raptor/path_searching/costmap.h"

#include <utility>

#include "raptor/plan_env/map/distance_transform.h"

namespace raptor {
namespace {

constexpr int kBlockShift = 4;
constexpr int kBlockSize = 1 << kBlockShift;  // voxels
constexpr uint8_t kClosed = 255;

// Rates within the least clearance of an obstacle, and in the core of that.
constexpr double kOldRimRate = 6;
constexpr double kOldCoreRate = 60;
constexpr double kFreshRimRate = 8;

/// How far noise can move each jamb of a door that is seen at a slant. The door's middle must still be rim.
constexpr double kRimWidth = 0.1;  // m

Voxel blockIndexOf(const Voxel& voxel) {
  return {voxel.x() >> kBlockShift, voxel.y() >> kBlockShift, voxel.z() >> kBlockShift};
}

}  // namespace

Costmap::Costmap(const ObstacleMemory& memory, Rules rules)
    : memory_(memory),
      rules_(std::move(rules)),
      reach_(
          std::min(static_cast<int>(std::ceil(rules_.ample_clearance / resolution())) + 1, kLongestWindow)),
      old_rates_(ratesFor(kOldRimRate, kOldCoreRate)),
      near_rates_(ratesFor(kFreshRimRate, kInfinity)),
      far_rates_(ratesFor(kInfinity, kInfinity)) {}

Costmap::Rates Costmap::ratesFor(double rim, double core) const {
  const double core_radius = std::max(rules_.least_clearance - kRimWidth, 1.1 * resolution());
  Rates rates{};
  for (int squared = 0; squared < reach_ * reach_; ++squared) {
    const double distance = std::sqrt(squared) * resolution();
    const double rate = distance < core_radius              ? core
                        : distance < rules_.least_clearance ? rim
                        : distance < rules_.ample_clearance ? kTightRate
                                                            : kNearRate;
    rates.at(squared) = static_cast<uint8_t>(std::min<double>(rate / kNearRate, kClosed));
  }
  return rates;
}

double Costmap::rateAt(const Vec3& point) {
  const Voxel voxel = voxelOf(point, resolution());
  const Block& block = blockOf(voxel);
  if (block.empty()) return 0;
  constexpr int kMask = kBlockSize - 1;
  const uint8_t steps =
      block[((voxel.z() & kMask) * kBlockSize + (voxel.y() & kMask)) * kBlockSize + (voxel.x() & kMask)];
  return steps == kClosed ? kInfinity : steps * kNearRate;
}

double Costmap::costAlong(const Vec3& from, const Vec3& to) {
  const double distance = (to - from).norm();
  const int steps = static_cast<int>(distance / resolution()) + 1;
  const Vec3 step = (to - from) / steps;
  double sum = 0;
  for (int i = 1; i <= steps && sum < kInfinity; ++i) sum += rateAt(from + i * step);
  return sum < kInfinity ? sum * distance / steps : kInfinity;
}

const Costmap::Block& Costmap::blockOf(const Voxel& voxel) {
  const Voxel index = blockIndexOf(voxel);
  if (last_.second == nullptr || last_.first != index) {
    const auto [entry, is_new] = blocks_.try_emplace(index);
    if (is_new) entry->second = build(index);
    last_ = {index, &entry->second};
  }
  return *last_.second;
}

Costmap::Block Costmap::build(const Voxel& block) {
  const Voxel padding = Voxel::Constant(reach_ - 1);
  const VoxelBox padded{kBlockSize * block - padding, Voxel::Constant(kBlockSize) + 2 * padding};
  std::vector<Voxel> old;
  std::vector<Voxel> fresh;
  const Voxel first = ObstacleMemory::cellOf(padded.first);
  const Voxel last = ObstacleMemory::cellOf(padded.end() - Voxel::Ones());
  VoxelBox{first, last - first + Voxel::Ones()}.forEach([&](const Voxel& cell) {
    for (const ObstacleMemory* source : {&memory_, &std::as_const(rules_.suspects)}) {
      const uint64_t bits = source->bits(cell);
      if (bits == 0) continue;
      std::vector<Voxel>& obstacles = source->seenAt(cell) > rules_.old_until ? fresh : old;
      ObstacleMemory::forEachBit(bits, [&](int bit) {
        if (const Voxel voxel = ObstacleMemory::voxelIn(cell, bit); padded.contains(voxel))
          obstacles.push_back(voxel);
      });
    }
  });
  Block rates;
  raise(rates, old, padded, old_rates_);
  raise(rates, fresh, padded,
        rules_.in_reach.contains(centreOf(block, kBlockSize * resolution())) ? near_rates_ : far_rates_);
  return rates;
}

void Costmap::raise(Block& block, const std::vector<Voxel>& obstacles, const VoxelBox& padded,
                    const Rates& rates) {
  if (obstacles.empty()) return;
  distances_.assign(padded.count(), static_cast<uint8_t>(reach_ * reach_));
  for (const Voxel& voxel : obstacles) distances_[padded.index(voxel)] = 0;
  transformByWindow(distances_, padded.size, reach_, scratch_);

  const VoxelBox inner{padded.first + Voxel::Constant(reach_ - 1), Voxel::Constant(kBlockSize)};
  block.resize(inner.count());
  inner.forEachRow([&](const Voxel& row) {
    const uint8_t* const squared = &distances_[padded.index(row)];
    uint8_t* const out = &block[inner.index(row)];
    for (int i = 0; i < kBlockSize; ++i) out[i] = std::max(out[i], rates[squared[i]]);
  });
}

}  // namespace raptor
