#pragma once

#include "raptor/trajectory/trajectory.h"
#include "raptor/vehicle/response.h"

namespace raptor {

/// Finds a Response, and the wind, from the commands and the poses that follow them, by two extended Kalman
/// filters: one for the level motion and one for yaw. It needs neither the twist nor the tilt.
class ResponseLearner {
 public:
  /// The surer `start` is, the less a flight will change it.
  ResponseLearner(const Response& start, bool is_sure);

  /// Each is the vehicle's less its command's.
  struct Error {
    Vec<2> position;
    double yaw;
  };
  /// Forgets the motion, but not what has been learned from it.
  void restart(const Error& error);
  /// `sent` has been in force for `dt` seconds. `yaw_acceleration` is that of its motion.
  void predict(const Command& sent, double yaw_acceleration, double dt);
  /// Returns whether the error is one that a vehicle in free flight could have. If not, nothing is learned.
  bool correct(const Error& error);
  void forgetWind();
  /// For when the frame turns about z.
  void turn(double angle);

  Response response() const;
  /// The steady push that the controller does not answer by itself, in m/s².
  Vec3 wind() const;

 private:
  template <int Size>
  struct Belief {
    Eigen::Matrix<double, Size, 1, Eigen::DontAlign> mean = Eigen::Matrix<double, Size, 1>::Zero();
    Eigen::Matrix<double, Size, Size, Eigen::DontAlign> covariance =
        Eigen::Matrix<double, Size, Size>::Zero();
  };

  /// The first four have an x and a y. The gains are kept as logarithms, as they are known to a factor.
  enum Level {
    kError = 0,
    kErrorRate = 2,
    kAcceleration = 4,
    kWind = 6,
    kLag = 8,
    kGain,
    kDrag,
    kStiffness,
    kDamping,
    kLevelSize
  };
  enum Yaw { kYawError, kYawErrorRate, kYawLag, kYawSize };

  void predictLevel(const Command& sent, double dt);
  void predictYaw(const Command& sent, double yaw_acceleration, double dt);

  Belief<kLevelSize> level_;
  Belief<kYawSize> yaw_;
};

}  // namespace raptor
