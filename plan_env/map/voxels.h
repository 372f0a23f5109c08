// The lattice that every map shares: voxel (i, j, k) spans [i, i + 1) resolutions in x, and so on.
#pragma once

#include <cstring>
#include <vector>

#include <cstddef>

#include "raptor/common/geometry.h"

namespace raptor {

using Voxel = Eigen::Vector3i;

struct VoxelHash {
  size_t operator()(const Voxel& voxel) const noexcept {
    return (static_cast<size_t>(voxel.x()) * 0x9E3779B1 + static_cast<size_t>(voxel.y())) * 0x85EBCA77 +
           static_cast<size_t>(voxel.z());
  }
};

/// Calls `visit` with the place of each 1 in a row of `marks`, which are few.
template <class Visit>
void forEachMark(const std::vector<uint8_t>& marks, const Visit& visit) {
  for (size_t from = 0; from < marks.size();) {
    const auto* const mark = static_cast<const uint8_t*>(std::memchr(&marks[from], 1, marks.size() - from));
    if (mark == nullptr) return;
    from = mark - marks.data() + 1;
    visit(static_cast<int>(from) - 1);
  }
}

inline int floorToInt(double x) {
  const int whole = static_cast<int>(x);
  return whole - static_cast<int>(x < whole);
}

inline Voxel voxelOf(const Vec3& point, double resolution) {
  const Vec3 scaled = point * (1 / resolution);
  return {floorToInt(scaled.x()), floorToInt(scaled.y()), floorToInt(scaled.z())};
}

inline Vec3 centreOf(const Voxel& voxel, double resolution) {
  return (voxel.cast<double>() + Vec3::Constant(0.5)) * resolution;
}

/// The corner at which all three coordinates are least.
inline Vec3 cornerOf(const Voxel& voxel, double resolution) { return voxel.cast<double>() * resolution; }

/// The voxel whose cornerOf() is nearest to `point`.
inline Voxel cornerNear(const Vec3& point, double resolution) {
  return voxelOf(point + Vec3::Constant(resolution / 2), resolution);
}

/// A box of voxels, and its layout in an array: x runs fastest, z slowest.
struct VoxelBox {
  Voxel first = Voxel::Zero();
  Voxel size = Voxel::Zero();

  static VoxelBox covering(const Box& box, double resolution) {
    const Voxel first = voxelOf(box.min(), resolution);
    return {first, voxelOf(box.max(), resolution) - first + Voxel::Ones()};
  }

  static VoxelBox around(const Vec3& centre, double radius, double resolution) {
    return covering(Box(centre - Vec3::Constant(radius), centre + Vec3::Constant(radius)), resolution);
  }

  /// One past the last voxel on each axis.
  Voxel end() const { return first + size; }
  size_t count() const { return static_cast<size_t>(size.x()) * size.y() * size.z(); }

  bool contains(const Voxel& voxel) const {
    const auto within = [&](int axis) {
      return static_cast<unsigned>(voxel[axis] - first[axis]) < static_cast<unsigned>(size[axis]);
    };
    return within(0) && within(1) && within(2);
  }

  size_t index(const Voxel& voxel) const {
    return (static_cast<size_t>(voxel.z() - first.z()) * size.y() + (voxel.y() - first.y())) * size.x() +
           (voxel.x() - first.x());
  }

  Voxel voxelAt(size_t index) const {
    const auto place = static_cast<int>(index);  // which divides several times as fast
    const int row = place / size.x();
    return first + Voxel(place % size.x(), row % size.y(), row / size.y());
  }

  VoxelBox intersection(const VoxelBox& other) const {
    const Voxel low = first.cwiseMax(other.first);
    const Voxel extent = end().cwiseMin(other.end()) - low;
    return {low, extent.minCoeff() > 0 ? extent : Voxel::Zero()};
  }

  /// Calls `visit` with the first voxel of each row along x.
  template <class Visit>
  void forEachRow(const Visit& visit) const {
    for (int z = first.z(); z < first.z() + size.z(); ++z) {
      for (int y = first.y(); y < first.y() + size.y(); ++y) visit(Voxel(first.x(), y, z));
    }
  }

  template <class Visit>
  void forEach(const Visit& visit) const {
    forEachRow([&](Voxel voxel) {
      for (; voxel.x() < first.x() + size.x(); ++voxel.x()) visit(voxel);
    });
  }

  /// Calls `visit` for the voxels at whose centres the signed distance `depthAt` is not negative. It halves
  /// the box until each part lies wholly on one side, so it measures only near the boundary.
  template <class Depth, class Visit>
  void forEachInside(double resolution, const Depth& depthAt, const Visit& visit) const {
    for (std::vector<VoxelBox> parts(count() > 0 ? 1 : 0, *this); !parts.empty();) {
      VoxelBox part = parts.back();
      parts.pop_back();
      const Vec3 half = (part.size - Voxel::Ones()).cast<double>() * resolution / 2;
      const double depth = depthAt(Vec3(centreOf(part.first, resolution) + half));
      if (depth >= half.norm()) {
        part.forEach(visit);
      } else if (depth >= -half.norm()) {
        int axis = 0;
        const int longest = part.size.maxCoeff(&axis);
        part.size[axis] = longest / 2;
        parts.push_back(part);
        part.first[axis] += longest / 2;
        part.size[axis] = longest - longest / 2;
        parts.push_back(part);
      }
    }
  }
};

}  // namespace raptor
