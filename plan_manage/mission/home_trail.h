#pragma once

#include "raptor/plan_manage/safety/verifier.h"

namespace raptor {

/// The ways that the vehicle has flown since it left home, as a graph of places.
class HomeTrail {
 public:
  bool empty() const { return places_.empty(); }

  const Vec3& home() const { return places_.front(); }

  /// The first place is home.
  void add(const Vec3& here, const OccupancyGrid& grid);
  void move(const Pose& change) { places_ = transformed(std::move(places_), change); }

  /// The waypoints of the shortest of those ways home from `here`, with such short cuts as have been seen to
  /// be free.
  Path wayBack(const Vec3& here, const Verifier& verifier) const;

 private:
  void link(size_t one, size_t other);
  Path shortestTrail() const;

  Path places_;
  std::vector<std::vector<size_t>> links_;  ///< of each place
  size_t last_ = 0;                         ///< the place at which the vehicle last was
};

}  // namespace raptor
