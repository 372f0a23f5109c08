#include "raptor/active_perception/gaze_planner.h"

namespace raptor {
namespace {

struct GazeTuning {
  double foresight = 3;          ///< s of the course that are watched
  double near = 1.3;             ///< m from the course, within which a mover is worth a look
  int headings = 12;             ///< from which an unseen walker may come
  double urgency = 0.9;          ///< s, the time constant of a meeting's worth
  double glance_interval = 0.1;  ///< s between two glances that are remembered
  double finding = 0.25;         ///< the chance that one glance finds a walker
  double turning = 1.2;          ///< s, in which the walker may have turned since
};
constexpr GazeTuning kGazeTuning;

/// It is worth more the nearer it may come, and the longer it has not been seen.
GazeTarget targetFor(const Mover& mover, const Curve<3>& course, double time) {
  const double unseen = time - mover.stamp;
  GazeTarget target{mover.at(time), mover.velocity, 0, 0};
  for (double ahead = 0; ahead < kGazeTuning.foresight; ahead += 0.2) {
    const double gap = mover.gapTo(course.at(time + ahead).position, time + ahead) - 0.3;
    const double reach = kGazeTuning.near + kMoverTuning.widening * std::min(ahead + unseen, 2.5);
    const double worth = square(std::max(1 - gap / reach, 0.0)) * std::exp(-ahead / kGazeTuning.foresight);
    if (worth > target.worth) std::tie(target.worth, target.until) = std::pair(worth, ahead + 0.3);
  }
  target.worth *= kMoverTuning.look_at_known + kMoverTuning.look_at_lost * std::min(unseen, 1.0);
  return target;
}

/// Walkers who would meet the course, at a few times and from all sides. The sooner, the more each is worth.
std::vector<GazeTarget> possibleWalkers(const Curve<3>& course, double time) {
  std::vector<GazeTarget> walkers;
  for (double ahead = 0.8; ahead < kGazeTuning.foresight; ahead += 0.5) {
    const State<3> meeting = course.at(time + ahead);
    for (int i = 0; i < kGazeTuning.headings; ++i) {
      const double speed = i % 2 == 0 ? 1.65 : 1.25;  // a brisk walk, and a common one
      const Vec3 velocity = speed * heading(2 * kPi * i / kGazeTuning.headings + ahead);  // staggered
      const double worth = kMoverTuning.look_at_unseen * (meeting.velocity - velocity).norm() *
                           std::exp(-ahead / kGazeTuning.urgency);
      walkers.push_back({meeting.position - velocity * ahead, velocity, worth, ahead - 0.4});
    }
  }
  return walkers;
}

}  // namespace

std::vector<GazeTarget> GazePlanner::watch(const Curve<3>& course, double time, double yaw, const Rig& rig,
                                           const std::vector<Mover>& movers, double nearby_mover_count) {
  const Vec3 here = course.at(time).position;
  while (!glances_.empty() && std::abs(time - glances_.front().time) > kGazeTuning.foresight)
    glances_.pop_front();
  if (glances_.empty() || time > glances_.back().time + kGazeTuning.glance_interval)
    glances_.push_back({time, here, yaw});

  std::vector<GazeTarget> gaze_targets;
  if (rig.front().seesAllRound()) return gaze_targets;
  for (const Mover& mover : movers) {
    if (const GazeTarget target = targetFor(mover, course, time); target.worth > 0)
      gaze_targets.push_back(target);
  }
  if (nearby_mover_count == 0) return gaze_targets;
  for (GazeTarget& walker : possibleWalkers(course, time)) {
    if ((walker.place - here).norm() > 0.85 * rig.front().range) continue;
    walker.worth *= std::min(square(nearby_mover_count / 2), 1.0) * chanceUnseen(walker, time, rig);
    gaze_targets.push_back(walker);
  }
  return gaze_targets;
}

/// One glance may miss a walker, who may also have turned since.
double GazePlanner::chanceUnseen(const GazeTarget& walker, double time, const Rig& rig) const {
  double chance = 1;
  for (const Glance& glance : glances_) {
    const double age = std::max(time - glance.time, 0.0);
    const Vec3 towards = walker.place - walker.velocity * age - glance.place;
    if (towards.norm() < 0.9 * rig.front().range && rig.faces(glance.yaw, bearing(towards), 0.05))
      chance *= 1 - kGazeTuning.finding * std::exp(-age / kGazeTuning.turning);
  }
  return chance;
}

}  // namespace raptor
