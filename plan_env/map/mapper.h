#pragma once

#include <deque>
#include <optional>
#include <string>

#include "raptor/common/field_of_view.h"
#include "raptor/common/path.h"
#include "raptor/plan_env/map/world_map.h"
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

  /// A prior map, in the estimator's frame.
  void addObstacles(const std::vector<Vec3>& points) {
    map_.addObstacles(transformed(points, frame_.toEstimate().inverse()));
  }

  /// Forgets the odometry and all that was seen. A prior map stays.
  void restart();
  int restarts() const { return restarts_; }

  void setLimits(const LimitSettings& limits) {
    settings_.limits = limits;
    map_.suitLimits(limits);
  }

  /// Fuses the newest image and the newest cloud whose poses are known, and drops older ones, so that the map
  /// never falls behind. Frames within `map.period` of the last one fused are dropped too. Returns whether it
  /// fused anything.
  bool fuseNewest();

  WorldMap& map() { return map_; }
  const WorldMap& map() const { return map_; }
  const SteadyFrame& frame() const { return frame_; }
  /// As WorldMap::obstacles(), in the estimator's frame.
  std::vector<Vec3> savedMap() const { return transformed(map_.obstacles(), frame_.toEstimate()); }
  const PoseHistory& poses() const { return frame_.poses(); }
  /// As WanderEstimator::level().
  double wander() const { return wander_.level(); }
  /// As WanderEstimator::observeTracking(), at the newest pose.
  void observeTracking(double error, double speed) {
    wander_.observeTracking(poses().latest().stamp, error, speed);
  }
  /// An autopilot's estimate is still settling before it has flown, so it then counts as wandering badly.
  void setSettling(bool is_settling) { is_settling_ = is_settling; }

  /// The stamps of the newest frame that came, and of the newest that was fused.
  double receivedStamp() const { return received_stamp_; }
  double fusedStamp() const { return std::max(images_.fused_stamp, clouds_.fused_stamp); }

  /// The widest view among the sensors fused so far.
  const std::optional<FieldOfView>& view() const { return view_; }

 private:
  template <class Frame>
  struct Stream {
    std::deque<Frame> waiting;
    double taken_stamp = -kInfinity;  ///< of the last frame that was looked at
    double fused_stamp = -kInfinity;  ///< and of the last that was of use
  };

  void restartMap();
  template <class Frame>
  void enqueue(Stream<Frame>& stream, Frame frame);
  template <class Frame>
  bool fuseNewest(Stream<Frame>& stream);
  void makeSteady(DepthFrame& /*frame*/) const {}
  void makeSteady(CloudFrame& frame) const;

  Settings settings_;
  SteadyFrame frame_;
  WanderEstimator wander_;
  bool is_settling_ = false;
  WorldMap map_;
  Stream<DepthFrame> images_;
  Stream<CloudFrame> clouds_;
  std::optional<FieldOfView> view_;
  double view_stamp_ = -kInfinity;
  double received_stamp_ = -kInfinity;
  int restarts_ = 0;
};

}  // namespace raptor
