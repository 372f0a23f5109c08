#pragma once

#include <deque>
#include <optional>

#include "raptor/common/sensors.h"
#include "raptor/vehicle/response_learner.h"
#include "raptor/vehicle/wander_estimator.h"

namespace raptor {

/// Makes up for a soft controller, drag, wind and an estimate whose velocity is off, so that the vehicle
/// flies the motion that was verified. Only the wind's term depends on how the vehicle moves, and so closes a
/// loop round the controller.
class FeedForward {
 public:
  explicit FeedForward(const Settings& settings);

  /// The trajectory's command for `now`, with that `share` of the feed-forward.
  Command command(const Trajectory& trajectory, double now, double share = 1);
  /// Learns from where the commands have brought the vehicle. The velocity is in the world's frame.
  void observe(const Odometry& odometry);
  /// False while the ground may hold it.
  void setLearning(bool is_free) { is_free_ = is_free; }
  /// For when the vehicle has not been following the commands, or they step to meet it.
  void interrupt();
  /// For when someone else has flown it, perhaps into other air.
  void forgetWind();
  /// For when the estimate steps.
  void move(const Pose& change);

  /// Nothing while the vehicle tracks well enough without any.
  std::optional<Response> response() const;
  /// The push that is being offset, in m/s².
  const Vec3& wind() const { return wind_; }

 private:
  struct Sent {
    double time;
    Command command;  ///< without the part of the feed-forward that only cancels the estimate's error
    double yaw_acceleration;
  };

  void learn(double stamp, const ResponseLearner::Error& error);
  void followWind(double dt);

  VehicleSettings settings_;
  Response start_;
  double bound_;
  bool learns_;
  bool is_free_ = true;
  bool offsets_wander_;  ///< whether the controller flies on the odometry's velocity
  WanderEstimator wander_;
  /// Of the wind that is offset. An autopilot's integrator must be left a part, or the two drift apart, each
  /// cancelling the other.
  double wind_share_;
  double tolerable_error_;  ///< m, of a vehicle that needs none
  ResponseLearner learner_;
  std::deque<std::pair<double, ResponseLearner>>
      checkpoints_;        ///< to go back to, if it has learned from a mishap
  std::deque<Sent> sent_;  ///< since the last that was learned from
  std::optional<double> learned_until_;
  double lasting_error_ = 0;
  bool is_needed_;
  double share_;  ///< of the feed-forward that is sent: it fades in
  Vec3 wind_ = Vec3::Zero();
};

}  // namespace raptor
