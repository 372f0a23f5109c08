#pragma once

#include <deque>
#include <optional>

#include "raptor/common/sensors.h"
#include "raptor/vehicle/response_learner.h"

namespace raptor {

/// Makes up for a soft controller, drag and wind, so that the vehicle flies the motion that was verified. But
/// for the wind, it follows from the command alone, and so closes no loop round the controller.
class FeedForward {
 public:
  explicit FeedForward(const Settings& settings);

  /// The trajectory's command for `now`, with feed-forward.
  Command command(const Trajectory& trajectory, double now);
  /// Learns from where the commands have brought the vehicle.
  void observe(const Odometry& odometry);
  /// For when the vehicle has not been following the commands, or they step to meet it.
  void interrupt();
  /// For when the estimate steps.
  void move(const Pose& change);

  /// Nothing while the vehicle tracks well enough without any.
  std::optional<Response> response() const;

 private:
  struct Sent {
    double time;
    Command command;
    double yaw_acceleration;
  };

  void learn(double stamp, const ResponseLearner::Error& error);
  void followWind(double dt);

  VehicleSettings settings_;
  Response start_;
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
