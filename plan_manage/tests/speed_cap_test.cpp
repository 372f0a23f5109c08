#include "raptor/plan_manage/mission/speed_cap.h"

#include <gtest/gtest.h>

namespace raptor {
namespace {

TEST(SpeedCap, TheMoreTheEstimateWandersTheShorterTheStop) {
  const Settings settings;
  const WorldMap map(settings);
  const TrackingMonitor tracking(settings);
  FieldOfView view{Vec3::Zero(), 0, 0.7, 0.5, 0.5};
  view.range = 9;
  Envelope envelope;
  envelope.limits = Limits::ofPosition(settings.limits);
  envelope.rig = Rig({view});
  for (const auto& [wander, stop] : {std::pair(0.0, 9.0), {0.09, 5.0}, {0.3, 3.5}}) {
    envelope.wander = wander;
    const SpeedCap cap = speedCapOf(envelope, 9, map, tracking);
    EXPECT_NEAR(envelope.limits.stoppingDistance(cap.speed, 0), stop, 0.05) << wander;
    EXPECT_EQ(std::string(cap.reason).find("wanders") != std::string::npos, wander > 0);
  }
}

}  // namespace
}  // namespace raptor
