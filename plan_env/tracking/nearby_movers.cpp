#include "raptor/plan_env/tracking/nearby_movers.h"

#include "raptor/common/statistics.h"

namespace raptor {

void NearbyMovers::observe(const std::vector<Mover>& walking, int newcomers, double elapsed) {
  constexpr double kNobody = 0.15;
  count_ =
      std::max(count_ * std::exp(-elapsed / kMoverTuning.count_fading), static_cast<double>(walking.size()));
  met_ += newcomers;
  if (count_ < kNobody) *this = {};

  std::vector<double> heads;
  for (const Mover& mover : walking) {
    if (!mover.is_airborne && mover.radius < kMoverTuning.largeRadius())
      heads.push_back(mover.position.z() + mover.height);
  }
  if (heads.empty()) return;
  const double usual = median(std::move(heads));  // as the view cuts some off
  head_height_ = usual + std::exp(-elapsed) * (head_height_.value_or(usual) - usual);
}

}  // namespace raptor
