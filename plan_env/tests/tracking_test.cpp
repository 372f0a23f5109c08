#include <gtest/gtest.h>

#include "raptor/plan_env/tracking/mover_tracker.h"

namespace raptor {
namespace {

/// Of a person at `x`, straight ahead. It sees past nothing in that direction, so it cannot say where they
/// have come or gone.
Scan scanOfPersonAt(double stamp, double x) {
  const auto sees_past = [](const Vec3& place) { return std::abs(place.y()) > 0.4 || place.z() > 1.9; };
  Scan scan{stamp, {0, 0, 1}, {}, 0, sees_past};
  for (double y = -0.25; y < 0.26; y += 0.05) {
    for (double z = -0.9; z < 0.8; z += 0.1) scan.points.emplace_back(x, y, z);
  }
  return scan;
}

TEST(Tracking, APersonIsAMoverByTravelAloneOnceThatIsFurtherThanAnEstimateWanders) {
  for (const auto& [speed, movers] : {std::pair(0.45, 0U), std::pair(1.2, 1U)}) {
    OccupancyGrid grid{MapSettings()};
    MoverTracker tracker{Settings()};
    for (double time = 0; time < 1.5; time += 0.067)
      tracker.observe(scanOfPersonAt(time, 2 + speed * time), grid);
    EXPECT_EQ(tracker.movers().size(), movers) << speed;
  }
}

}  // namespace
}  // namespace raptor
