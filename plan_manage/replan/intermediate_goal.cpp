#include "raptor/plan_manage/replan/intermediate_goal.h"

namespace raptor {
namespace {

struct IntermediateGoalTuning {
  int samples = 150;      ///< places tried in one replan
  double gain_worth = 1;  ///< m nearer to the goal that the gain of information is worth
  double loyalty = 0.2;   ///< m in favour of the place chosen before
};
constexpr IntermediateGoalTuning kIntermediateGoalTuning;

/// The unknown share of what a sensor at `place` would face, by a few samples and ignoring what hides them.
double unknownShare(const Vec3& place, double yaw, const OccupancyGrid& grid, const FieldOfView& view) {
  int unknown = 0;
  for (int ray = -2; ray <= 2; ++ray) {
    for (int metres = 1; metres <= 4; ++metres) {
      const Vec3 sample = place + metres * heading(yaw + view.half_width * ray / 2);
      unknown += static_cast<int>(grid.at(sample) == odds::kUnknown);
    }
  }
  return unknown / 20.0;
}

}  // namespace

Leg IntermediateGoal::choose(const Leg& leg, const OccupancyGrid& grid, const Verifier& verifier,
                             const Envelope& envelope) {
  const Vec3& here = leg.path.front();
  const Vec3& target = leg.target.position;
  if (leg.target.stops() && verifier.hasRoomAt(target)) return leg;

  const auto worth = [&](const Vec3& place) {
    const Projection on_leg = project(leg.path, place);
    const double nearness = on_leg.along - on_leg.away * (leg.guided ? 1 : 0.4);
    return nearness + kIntermediateGoalTuning.gain_worth *
                          unknownShare(place, bearing(target - here), grid, envelope.view());
  };
  if (place_ && !verifier.hasRoomAt(*place_)) place_.reset();
  double best = place_ ? worth(*place_) + kIntermediateGoalTuning.loyalty : -kInfinity;
  for (int i = 0; i < kIntermediateGoalTuning.samples; ++i) {
    const Vec3 aside{random_.normal(), random_.normal(), 0.1 * random_.normal()};
    const Vec3 place = pointAlong(leg.path, random_.uniform(0, length(leg.path))) + aside;
    const double value = worth(place);
    if (value <= best || !verifier.hasRoomAt(place)) continue;
    best = value;
    place_ = place;
  }
  if (!place_ || (*place_ - here).norm() < envelope.clearance.radius()) return leg;
  return {{here, *place_}, {*place_}, false};
}

}  // namespace raptor
