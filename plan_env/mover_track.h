#pragma once

#include <bitset>
#include <deque>
#include <functional>

#include "raptor/plan_env/mover.h"
#include "raptor/plan_env/uprights.h"

namespace raptor {

/// A group of uprights, taken as the near side of one cylinder.
struct Figure {
  Figure(std::vector<Upright> group, const Vec3& eye, double noise);

  std::vector<Upright> parts;
  Vec3 front;    ///< the middle of the readings, at the height of the lowest
  Vec3 away;     ///< level, from the sensor
  Vec3 reading;  ///< one that is well inside it
  double range;
  double error;  ///< of the front, in metres
  double width = 0;
  double depth = 0;
  double height = 0;

  bool couldBeAPerson() const;
  Vec3 axis(double radius) const { return front + 0.8 * radius * away; }
};

/// Follows one figure from frame to frame, with a Kalman filter of constant velocity.
class MoverTrack {
 public:
  struct Past {
    double stamp;
    Vec3 position;  ///< of its front
    Vec3 reading;
  };

  /// Its velocity is held within `top_speed`, as more comes only of taking one figure for another.
  MoverTrack(double stamp, const Figure& figure, double top_speed);

  void update(double stamp, const Figure& figure);

  const Mover& mover() const { return mover_; }
  /// How far from where it is expected it may be found.
  double leeway(double stamp) const;
  /// Where it was seen in the last second or so, oldest first.
  const std::deque<Past>& past() const { return past_; }
  /// How far it has steadily gone in that time; 0 if it is too slow to be told from drift.
  double travel() const;

  /// Where it may have gone since it was last seen: after a turn, a stop or a start, and if asked for,
  /// straight on.
  std::vector<Mover> guesses(bool with_straight_on) const;
  bool hasGuesses() const { return open_guesses_.any(); }
  /// Drops the guesses for which `is_wrong(guess)`.
  void ruleOut(const std::function<bool(const Mover&)>& is_wrong);

  int evidence = 0;  ///< frames that showed it where there was nothing, or nothing where it was
  int absences = 0;  ///< frames in a row that showed nothing where it should be
  bool suspected = false;
  bool confirmed = false;
  bool beyond_doubt = false;  ///< so that it counts as company
  std::vector<Vec3> trail;    ///< places at which it may have entered the map

 private:
  void noteStanding(double stamp);
  Mover guess(size_t index) const;

  double top_speed_;
  Mover mover_;
  Eigen::Matrix2d covariance_;  ///< of position and velocity, on either axis
  std::deque<Past> past_;
  std::bitset<7> open_guesses_;  ///< straight on, and a change of velocity in each of six directions
};

}  // namespace raptor
