#include "raptor/plan_manage/mission/progress.h"

#include <gtest/gtest.h>

namespace raptor {
namespace {

TEST(StallDetector, OnlyTheTimeOutsideAPauseCountsAsStanding) {
  Envelope envelope;
  envelope.cruise = Limits::ofPosition(Settings().limits);
  for (const bool pauses : {false, true}) {
    StallDetector detector;
    const auto standAt = [&](double time) {
      return detector.observe(time, Vec3::Zero(), 10, false, envelope);
    };
    for (const double time : {0.0, 0.4, 0.8}) EXPECT_EQ(standAt(time), 0);
    if (pauses) detector.pause();
    EXPECT_EQ(standAt(1.2), pauses ? 0 : 1);
    EXPECT_EQ(standAt(1.6), pauses ? 1 : 0);
  }
}

}  // namespace
}  // namespace raptor
