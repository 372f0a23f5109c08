#pragma once

#include "raptor/plan_manage/safety/envelope.h"

namespace raptor {

/// What it costs to be among movers, in seconds for each second flown.
class Hazard {
 public:
  /// `ahead` counts from `time`, when the vehicle is `here`, at that `yaw`. `patience`, from 1 down to 0, is
  /// how much room beyond what it needs the vehicle still holds out for.
  Hazard(const Envelope& envelope, double time, const Vec3& here, double yaw, double patience);

  /// From the movers that are known or suspected.
  double ofKnown(const Vec3& place, const Vec3& velocity, double ahead) const;

  /// From those that are not. A walker can reach a fast vehicle only from the front, so one is safest that
  /// keeps its speed and flies where it looks.
  double ofUnseen(const Vec3& velocity, double ahead) const;

  /// From 0 with one mover about, to 1 in a crowd.
  double wariness() const { return wariness_; }

 private:
  struct Forecast {
    Vec<2> place;
    Vec<2> velocity;
    double radius;
    double position_error;
    double velocity_error;
    double out_of_view;  ///< s
    double weight;
    bool is_guess;
  };

  double ofNearness(const Forecast& mover, const Vec<2>& towards, const Vec<2>& velocity, double ahead) const;
  double ofBraking(const Forecast& mover, const Vec<2>& towards, const Vec<2>& forward, double speed) const;

  const Envelope& envelope_;
  Vec3 front_;  ///< where the sensor looks
  double wariness_;
  double patience_;
  double berth_;  ///< m from a mover, where its cost begins
  double berth_weight_;
  std::vector<Forecast> movers_;
};

}  // namespace raptor
