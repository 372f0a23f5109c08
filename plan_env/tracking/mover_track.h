#pragma once

#include <deque>

#include "raptor/plan_env/tracking/cluster.h"
#include "raptor/plan_env/tracking/mover.h"

namespace raptor {

/// Follows one cluster from frame to frame, with a Kalman filter of constant velocity.
class MoverTrack {
 public:
  struct Past {
    double stamp;
    Vec3 position;  ///< of its front
    Vec3 reading;
    int sensor;
  };

  /// Its velocity is held within `top_speed`, as more comes only of taking one cluster for another.
  MoverTrack(double stamp, const Cluster& cluster, double top_speed);

  void update(double stamp, const Cluster& cluster);
  /// It has turned out to be part of another.
  void end() {
    mover_.stamp = -kInfinity;
    confirmed = suspected = beyond_doubt = false;
  }

  const Mover& mover() const { return mover_; }
  bool isYoung() const { return static_cast<int>(past_.size()) < kMoverTuning.alone.sightings; }
  /// How far from where it is expected it may be found.
  double leeway(double stamp) const;
  /// Where it was seen in the last second or so, oldest first.
  const std::deque<Past>& past() const { return past_; }
  /// How far it has steadily gone in that time; 0 if it is too slow to be told from drift.
  double travel() const;

  int evidence = 0;            ///< frames that showed it where there was nothing, or nothing where it was
  int absences = 0;            ///< frames in a row that showed nothing where it should be
  bool has_shown_top = false;  ///< a blank patch over its head, or the edge of the view, may hide that again
  bool suspected = false;
  bool confirmed = false;
  bool beyond_doubt = false;  ///< so that it counts among the nearby movers
  bool was_met = false;       ///< and has been counted
  std::vector<Vec3> trail;    ///< places at which it may have entered the map

 private:
  void resize(double stamp, const Cluster& cluster);
  void noteStanding(double stamp);

  double top_speed_;
  Mover mover_;
  Eigen::Matrix2d covariance_;  ///< of position and velocity, on either axis
  int floating_ = 0;            ///< sightings that showed it in the air, less those that did not
  std::deque<Past> past_;
};

}  // namespace raptor
