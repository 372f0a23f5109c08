#include "raptor/tools/replay/shadow_planner.h"

namespace raptor {

void ShadowPlanner::repeat(LogRecord record) {
  if (const auto* const adopted = std::get_if<Trajectory>(&record)) decided_ = *adopted;
  raptor::repeat(std::move(record), planner_);
}

std::optional<Trajectory> ShadowPlanner::update(double now, const std::optional<Trajectory>& flown,
                                                const std::optional<Trajectory>& answer) {
  constexpr double kLongestStray = 0.2;  // s
  // After a step of the estimate, `flown` is in coordinates that no longer hold.
  const bool is_due = answer ? !answer->restarts : std::abs(now - put_back_at_) > kLongestStray;
  if (has_strayed_ && flown && is_due) {
    decided_ = flown;
    decided_->restarts = false;
    planner_.adopt(*decided_);
    has_strayed_ = false;
    put_back_at_ = now;
  }
  std::optional<Trajectory> own = planner_.update(now);
  if (own) decided_ = own;
  has_strayed_ |= fingerprint(own) != fingerprint(answer);
  return own;
}

}  // namespace raptor
