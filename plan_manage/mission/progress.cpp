#include "raptor/plan_manage/mission/progress.h"

#include <utility>

namespace raptor {
namespace {

/// A slow vehicle is given longer, in proportion.
double paceOf(const Limits& cruise) { return std::min({1.0, cruise.velocity, cruise.acceleration}); }

}  // namespace

bool Deadline::hasPassed(double now, int waypoint, double distance, const Limits& cruise) {
  constexpr double kNearer = 0.5;  // m
  waited_ += std::max(now - std::exchange(last_time_, now), 0.0) * paceOf(cruise);
  if (std::exchange(waypoint_, waypoint) != waypoint || distance < nearest_ - kNearer) {
    nearest_ = distance;
    waited_ = 0;
  }
  return waited_ > patience_;
}

int StallDetector::observe(double time, const Vec3& here, bool turning, const Envelope& envelope) {
  constexpr double kStall = 1;      // s
  constexpr double kSamePlace = 3;  // m
  const double pace = paceOf(envelope.cruise);
  const double elapsed = std::clamp(time - std::exchange(last_time_, time), 0.0, 0.5);
  const double counted = turning ? elapsed * std::min(0.3, envelope.yaw.velocity / (2 * kPi)) : elapsed;
  standing_.add(here, 0.2 * pace, counted);
  dithering_.add(here, 1.2, counted * pace);
  if (standing_.duration < kStall && dithering_.duration < 3 * kStall) return 0;

  standing_.duration = dithering_.duration = 0;
  if (!((here - stall_place_).norm() < kSamePlace)) {
    stall_place_ = here;
    stalls_ = 0;
  }
  return ++stalls_;
}

}  // namespace raptor
