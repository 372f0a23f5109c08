#pragma once

#include "raptor/plan_env/tracking/patches.h"

namespace raptor {

/// A group of patches, taken as the near side of one upright cylinder.
struct Cluster {
  Cluster(std::vector<Patch> group, const Scan& scan);

  std::vector<Patch> parts;
  int sensor;
  Vec3 front;    ///< the middle of the readings, at the height of the lowest
  Vec3 away;     ///< level, from the sensor
  Vec3 reading;  ///< one that is well inside it
  double range;
  double error;  ///< of the front, in metres
  double width = 0;
  double half_width = 0;  ///< with what the flanks of something large may hide
  double depth = 0;
  double height = 0;
  bool is_whole = false;      ///< the sensor sees past both of its sides
  bool has_top = false;       ///< and over it
  bool is_floating = false;   ///< and under it
  bool is_cut = false;        ///< by a side of the view
  bool is_cut_below = false;  ///< by its lower edge

  Patch::Kind kind() const { return parts.front().kind; }
  double top() const { return front.z() + height; }
  /// With open air all round it, and more than a stray reading.
  bool isIsolated() const { return is_whole && has_top && is_floating && height > 0.03; }
  bool couldBeAPerson() const;
  /// With the rest of the body under the view, as a Mid-360 shows someone close by.
  bool couldBeAHead() const { return has_top && is_cut_below && couldBeAPerson(); }
  /// Wider than a person, with no notch such as there is between two, and with no trunk in it.
  bool couldBeAVehicle() const;

  /// Of a cylinder that holds it.
  double radius() const;
  /// Where the axis of a mover of that `radius` is, which was `expected` there.
  Vec3 axis(double radius, const Vec3& expected) const;
  Vec3 axis(double radius) const { return axis(radius, front + radius * away); }
};

/// Those that could be movers, largest first. Of a group that is too large even for several, only the parts
/// that have appeared can be told from the rest.
std::vector<Cluster> findClusters(const std::vector<Patch>& patches, const Scan& scan,
                                  const std::function<bool(const Vec3&)>& has_appeared);

}  // namespace raptor
