#pragma once

#include <deque>
#include <optional>
#include <string>

#include "raptor/common/path.h"
#include "raptor/plan_env/map/sensor_health.h"
#include "raptor/plan_env/map/world_map.h"
#include "raptor/vehicle/site_frame.h"
#include "raptor/vehicle/steady_frame.h"
#include "raptor/vehicle/wander_estimator.h"

namespace raptor {

/// Builds the map from streams of odometry and frames, which may come late, out of step or broken. The map
/// and the poses are in a steady frame, so that a step of the estimate leaves them whole.
class Mapper {
 public:
  explicit Mapper(const Settings& settings);

  /// As OdometryFilter::add(). When the odometry begins anew, so does the map.
  OdometryFilter::Verdict add(const Odometry& odometry, const Vec3& commanded = Vec3::Zero());
  /// Each returns the fault for which the frame was dropped, if it was.
  std::optional<std::string> add(DepthFrame frame);
  std::optional<std::string> add(CloudFrame frame);

  /// A prior map, in the site's frame. Without `ros.site_frame`, that is the estimator's own.
  void addObstacles(const std::vector<Vec3>& points) {
    map_.addObstacles(transformed(points, mapToSite().inverse()));
  }

  /// Takes a localiser's answer. Returns the fault for which it was dropped, if it was.
  std::optional<std::string> locateSite(const Pose& site_to_estimate);
  /// Call it often. Returns how the site has moved in the steady frame, if it has.
  std::optional<Pose> followSite(double now);
  bool awaitsSite() const { return settings_.ros.hasSite() && !site_.toSteady(); }
  Pose siteToSteady() const { return site_.toSteady() ? *site_.toSteady() : frame_.toEstimate().inverse(); }
  Pose siteToEstimate() const { return site_.toSteady() ? frame_.toEstimate() * *site_.toSteady() : Pose(); }

  /// Forgets the odometry and all that was seen. A prior map stays.
  void restart();
  int restarts() const { return restarts_; }

  void setLimits(const LimitSettings& limits) {
    settings_.limits = limits;
    map_.suitLimits(limits);
  }

  /// Fuses each sensor's newest frame whose pose is known, and drops older ones, so that the map
  /// never falls behind. Frames within `map.period` of the last one fused are dropped too. Returns whether it
  /// fused anything.
  bool fuseNewest();

  WorldMap& map() { return map_; }
  const WorldMap& map() const { return map_; }
  const SteadyFrame& frame() const { return frame_; }
  /// As WorldMap::obstacles() and accountsFor(), in the site's frame.
  std::vector<Vec3> savedMap() const { return transformed(map_.obstacles(), mapToSite()); }
  bool accountsFor(const Vec3& point) const { return map_.accountsFor(mapToSite().inverse() * point); }
  const PoseHistory& poses() const { return frame_.poses(); }
  /// As WanderEstimator::level().
  double wander() const { return wander_.level(); }
  /// As WanderEstimator::observeTracking(), at the newest pose.
  void observeTracking(double error, double speed) {
    wander_.observeTracking(poses().latest().stamp, error, speed);
  }
  /// An autopilot's estimate is still settling before it has flown, so it then counts as wandering badly.
  void setSettling(bool is_settling) { is_settling_ = is_settling; }

  const SensorHealth& health() const { return health_; }
  double fusedStamp() const { return health_.fusedStamp(); }
  const std::optional<Rig>& rig() const { return health_.rig(); }
  /// Names the sensors that have failed while others work, and those that disagree with the odometry.
  std::string warning(double now) const;

 private:
  /// For the points that WorldMap takes and gives.
  Pose mapToSite() const { return settings_.ros.hasSite() ? Pose() : frame_.toEstimate(); }
  void restartMap();
  template <class Frame>
  void enqueue(int sensor, Frame frame, std::deque<Frame>& queue);
  template <class Frame>
  bool fuseNewest(std::deque<Frame>& queue);
  /// Whether the odometry covers the frame. If so, it is given to the map.
  bool tryToFuse(const DepthFrame& frame);
  bool tryToFuse(CloudFrame& frame);

  Settings settings_;
  SteadyFrame frame_;
  SiteFrame site_;
  WanderEstimator wander_;
  bool is_settling_ = false;
  WorldMap map_;
  SensorHealth health_;
  std::array<std::deque<DepthFrame>, kCameraCount> images_;  ///< these and the next wait for their poses
  std::deque<CloudFrame> clouds_;
  int restarts_ = 0;
};

}  // namespace raptor
