#include "raptor/plan_manage/mission/progress.h"

#include <utility>

#include "raptor/plan_manage/mission/goal_tuning.h"

namespace raptor {
namespace {

/// A slow vehicle is given longer, in proportion.
double paceOf(const Limits& cruise) { return std::min({1.0, cruise.velocity, cruise.acceleration}); }

}  // namespace

bool Deadline::hasPassed(double now, int waypoint, double distance, const Limits& cruise) {
  waited_ += std::max(now - std::exchange(last_time_, now), 0.0) * paceOf(cruise);
  if (std::exchange(waypoint_, waypoint) != waypoint || distance < nearest_ - kGoalTuning.progress) {
    nearest_ = distance;
    waited_ = 0;
  }
  return waited_ > patience_;
}

int StallDetector::observe(double time, const Vec3& here, double to_go, bool turning,
                           const Envelope& envelope) {
  const double pace = paceOf(envelope.cruise);
  constexpr double kLongestFrame = 0.5;  // s
  const double elapsed = std::clamp(time - std::exchange(last_time_, time), 0.0, kLongestFrame);
  const double counted = turning ? elapsed * std::min(0.3, envelope.yaw.velocity / (2 * kPi)) : elapsed;
  standing_.add(here, 0.2 * pace, counted);
  dithering_.add(here, 1.2, counted * pace);
  if (to_go < least_to_go_ - kGoalTuning.progress) {  // a tight ramp gets nearer without leaving the place
    least_to_go_ = to_go;
    dithering_.duration = 0;
  }
  if (standing_.duration < kGoalTuning.stall && dithering_.duration < 3 * kGoalTuning.stall) return 0;

  standing_.duration = dithering_.duration = 0;
  if (!((here - stall_place_).norm() < kGoalTuning.same_place)) {
    stall_place_ = here;
    stalls_ = 0;
  }
  return ++stalls_;
}

bool CirclingDetector::observe(const Vec3& way) {
  const double turn = wrapAngle(bearing(way) - angle_);
  angle_ += turn;
  swept_ += std::abs(turn);
  if (way.norm() < kGoalTuning.nearer_share * distance_ ||
      way.head<2>().norm() < std::max(kGoalTuning.least_radius, std::abs(way.z()))) {
    distance_ = way.norm();
    least_angle_ = most_angle_ = angle_;
    swept_ = 0;
  }
  least_angle_ = std::min(least_angle_, angle_);
  most_angle_ = std::max(most_angle_, angle_);
  return most_angle_ - least_angle_ > 2 * kPi && swept_ > 3.5 * kPi;
}

}  // namespace raptor
