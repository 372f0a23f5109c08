#pragma once

#include <optional>

#include "raptor/common/airspace.h"
#include "raptor/path_searching/free_space.h"
#include "raptor/plan_env/map/rig.h"
#include "raptor/plan_manage/safety/clearance_model.h"
#include "raptor/plan_manage/safety/reach.h"
#include "raptor/trajectory/limits.h"
#include "raptor/vehicle/response.h"

namespace raptor {

/// The room and the speeds that hold for one replan, from the settings, the sensor and how well the vehicle
/// tracks.
struct Envelope {
  Limits limits;              ///< what is promised
  Limits cruise;              ///< what is planned for: the same, or slower
  const char* why_slow = "";  ///< if it is, for the status
  Limits yaw;
  HeightBand heights;
  Fence fence;
  std::vector<SlowZone> slow_zones;  ///< but for those that it is too late to slow down for
  ClearAir clear_air;
  Rig rig;
  ClearanceModel clearance;
  ClearanceModel calm_clearance;  ///< the same once the vehicle has slowed, and tracks well again
  std::optional<TrackingErrorModel> tracking_error;  ///< nothing for a vehicle that tracks well by itself
  double wander = 0;                                 ///< of the estimate, as WanderEstimator::level()
  double sure_range = kInfinity;                     ///< m, beyond which thin things may not have shown yet
  double resolution = 0;
  double latency = 0;  ///< s from a frame to the first command that can answer it
  std::vector<Mover> movers;
  std::vector<Mover> suspects;    ///< as in MoverTracker
  double nearby_mover_count = 0;  ///< this and the next as in NearbyMovers
  std::optional<double> head_height;
  MoverSettings mover_limits;

  const FieldOfView& view() const { return rig.front(); }

  bool isVouchedFor(const Vec3& place) const { return clear_air.depthAt(place) > clearance.radius(); }

  /// How long a plan must fly before its stop begins, for the next plan to come first.
  double leeway() const { return 2 * latency; }

  /// From 0 with one mover about, to 1 in a crowd.
  double crowding() const {
    return std::clamp((nearby_mover_count - 1) / (kMoverTuning.crowd - 1), 0.0, 1.0);
  }

  /// Whether the sensor would see the heads of a crowd from just above them, and its way while it slows.
  bool looksDown() const {
    constexpr double kLookingDown = 0.35;  // rad
    return view().down >= kLookingDown;
  }

  /// The height that clears the heads of a crowd, if it is allowed and the sensor would see them from there.
  std::optional<double> overhead() const {
    if (!head_height || !looksDown()) return std::nullopt;
    const double height =
        std::min(*head_height + clearance.bodyRadius() + kMoverTuning.over_heads, innerHeights().high - 0.05);
    return height > *head_height ? std::optional(height) : std::nullopt;
  }

  /// One that has long been out of sight is no likelier to be in the way than one that was never seen, and
  /// would in the end forbid all flight. It is taken to have kept its course until a moment before `time`.
  std::vector<Reach> reaches(double time) const {
    std::vector<Reach> all;
    for (Mover mover : movers) {
      const double stamp = std::max(mover.stamp, time - kMoverTuning.steering_unseen);
      mover.position = mover.at(stamp);
      mover.stamp = stamp;
      all.push_back({mover, mover_limits, tracking_error ? kMoverTuning.soft_lag : 0});
    }
    return all;
  }

  std::vector<Mover> moversAndSuspects() const {
    std::vector<Mover> all = movers;
    all.insert(all.end(), suspects.begin(), suspects.end());
    return all;
  }

  /// How long a plan may be flown before its stop begins, if no other follows. The heading of a wandering
  /// estimate errs by degrees, which misplaces far things by more than the margin.
  double trustedTime() const {
    constexpr double kReach = 0.08;    // m, times the wander in m/s
    constexpr double kShortest = 0.3;  // s, in which the next plan surely comes
    const double run = std::min(wander > 0 ? kReach / wander : kInfinity,
                                sure_range - limits.stoppingDistance(cruise.velocity, 0));
    return std::max(run / cruise.velocity, kShortest);
  }

  /// The heights to aim for, a little inside those that are allowed. A wandering vehicle needs more room.
  HeightBand innerHeights() const {
    const double inset = 0.05 + std::min(wander, (heights.high - heights.low) / 8);
    return {heights.low + inset, heights.high - inset};
  }

  /// Half the height of the slab of voxels that a level body needs.
  double blindHeight() const { return clearance.radius() + 0.8 * resolution; }

  /// How far along a way that rises at `climb` that slab is first all in view: the reach of the near blind
  /// zone.
  double blindReach(double climb = 0) const {
    const FieldOfView& front = view();
    return std::max(reachToClear(-front.offset.z(), front.up - climb),
                    reachToClear(front.offset.z(), front.down + climb)) +
           front.offset.head<2>().norm();
  }

  /// How far from a sensor the edge of its view clears the body's way, if that edge lies at `angle` to the
  /// way, and the sensor sits `offset` metres to the other side.
  double reachToClear(double offset, double angle) const {
    return (clearance.radius() + 1.3 * resolution + offset) / std::tan(std::clamp(angle, 0.15, 1.5));
  }
};

}  // namespace raptor
