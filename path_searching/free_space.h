#pragma once

#include <optional>

#include "raptor/common/path.h"
#include "raptor/plan_env/map/esdf.h"

namespace raptor {

/// The heights between which the body's centre may be.
struct HeightBand {
  double low = -kInfinity;
  double high = kInfinity;

  bool contains(double z) const { return z >= low && z <= high; }
  Vec3 clamp(const Vec3& point) const { return {point.x(), point.y(), std::clamp(point.z(), low, high)}; }
};

/// Where the local search may go: inside the band, and `clearance` from the obstacles of an ESDF.
struct FreeSpace {
  const Esdf& esdf;
  double clearance;
  HeightBand heights;

  bool contains(const Vec3& point) const {
    return heights.contains(point.z()) && esdf.coarseDistance(point) >= clearance;
  }
  bool sees(const Vec3& from, const Vec3& to) const { return esdf.isClear(from, to, clearance); }

  /// `point` if it is free, or else the nearest free place within `reach`, preferring the same height.
  std::optional<Vec3> nearestTo(const Vec3& point, double reach) const;

  /// The UVD test (Definition 1): two paths with the same ends are equivalent if the points at equal shares
  /// of their lengths see each other.
  bool equivalent(const Path& a, const Path& b) const;
};

}  // namespace raptor
