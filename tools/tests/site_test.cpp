#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

Scenario onSite(Scenario scenario) {
  scenario.settings.ros.site_frame = "map";
  return scenario;
}

/// The estimate steps by 0.5 m, and the localiser's transform with it. Without a site, the goal moves.
TEST(Site, TheGoalStaysInItsPlaceWhenTheOdometryDoesNot) {
  Scenario scenario = slalom();
  scenario.simulator.estimator.jump_at = 2;
  scenario.simulator.estimator.jump_by = 0.5;
  for (const bool has_site : {true, false}) {
    LockStep loop(has_site ? onSite(scenario) : scenario);
    EXPECT_TRUE(arrives(fly(loop)));
    EXPECT_NEAR((loop.vehicle().pose.position - scenario.waypoints.back()).norm(), has_site ? 0 : 0.5, 0.15);
  }
}

TEST(Site, TheGoalTheFenceTheZonesAndThePriorMapFollowACorrection) {
  Scenario scenario = onSite(course({}, {18, 0, 1}, 2.5));
  scenario.set("limits.fence", "-2,-4/20,-4/20,0.6/-2,0.6");
  scenario.prior_map = {{30.05, 0.05, 1.05}};
  scenario.simulator.estimator.localiser_error = 0;
  const Pose corrected{Mat3::Identity(), {0, -0.5, 0}};
  LockStep loop(scenario);
  loop.link().setZones(
      parseZones("zones: [{polygon: [[11, -1], [13, -1], [13, 1], [11, 1]], keep_out: true}]", "z"));
  double gap = kInfinity;
  const FlightResult result = fly(loop, [&](LockStep& flown) {
    if (flown.time() > 1) flown.planner().setSite(corrected);  // which has the last word
    gap = std::min(gap, Box(Vec3(11, -1.5, 0), Vec3(13, 0.5, 9)).exteriorDistance(flown.command().position));
  });
  EXPECT_EQ(result.goal.result, GoalResult::kReached);
  EXPECT_LT(result.score.jump, 0.002);
  EXPECT_LE(result.score.jerk, 20.02);
  EXPECT_LT((loop.command().position - Vec3(18, -0.5, 1)).norm(), 0.1);
  EXPECT_GT(gap, 0.15);
  const ObstacleMemory& memory = loop.planner().mission().mapper().map().memory();
  EXPECT_TRUE(memory.isNear({30.05, -0.45, 1.05}, 0.15));
  EXPECT_FALSE(memory.isNear({30.05, 0.05, 1.05}, 0.3));
  loop.link().setGoal({{18, 0.4, 1}}, loop.clock());
  EXPECT_TRUE(mentions(loop.planner().status().goal.detail, "outside limits.fence"));
}

TEST(Site, GoalsAreRefusedUntilItIsLocatedAndATransformOnItsSideIsDropped) {
  Planner planner(onSite(slalom()).settings);
  planner.addOdometry({});
  planner.setSite({rotationFromAngles(kPi / 2, 0, 0), Vec3::Zero()});
  EXPECT_TRUE(mentions(planner.status().fault, "its z is not up"));
  planner.setGoal({{1, 0, 1}}, 0);
  EXPECT_EQ(planner.status().goal.result, GoalResult::kNotReady);
  EXPECT_TRUE(mentions(planner.status().goal.detail, "'map'"));
}

TEST(Site, AMapThatWasSavedUnderDriftServesAFlightFromAnotherOrigin) {
  const Scenario pocket =
      onSite(course({wall(11, -5, 11, 5), wall(4, 5, 11, 5), wall(4, -5, 11, -5)}, {14, 0, 1}, 2.5));
  Scenario first = withMission("steps: [go: [9, 0, 1], home, go: [14, 0, 1], home]", pocket);
  first.simulator.estimator.drift = 0.015;
  LockStep survey(first);
  EXPECT_TRUE(arrives(fly(survey)));
  EXPECT_LT((survey.vehicle().pose.position - first.start).norm(), 0.2);
  EXPECT_GT((survey.observe().estimate.pose.position - first.start).norm(), 0.5);

  Scenario second = pocket;
  second.prior_map = survey.planner().mission().mapper().savedMap();
  const auto is_true = [&](const Vec3& point) { return pocket.world->distance(point) < 0.3; };
  EXPECT_GT(std::count_if(second.prior_map.begin(), second.prior_map.end(), is_true),
            0.95 * static_cast<double>(second.prior_map.size()));
  second.start = {-3, 0.5, 1};
  second.start_yaw = 0.3;
  second.simulator.estimator.origin_at_start = true;
  const FlightResult with_map = fly(second);
  second.prior_map.clear();
  EXPECT_TRUE(arrives(with_map));
  EXPECT_LT(with_map.score.distance, fly(second).score.distance - 2);
}

TEST(Site, AMissionWithZonesAndAPauseReplaysFromItsLog) {
  const Scenario scenario = withMission(
      "steps: [{go: [3, 0, 1], look_at: [3, 3, 1], within: 1, tolerance: 0.2}, {go: [5, 0, 1], heading: 0}]\n"
      "zones: [{polygon: [[1, -1], [2, -1], [2, 1]], max_vel: 1}]",
      onSite(course({}, {5, 0, 1})));
  const Scratch scratch;
  LockStep loop(scenario, scratch.path("log"));
  EXPECT_TRUE(arrives(fly(loop, at(
                                    2, [](LockStep& flown) { flown.planner().pause(); },
                                    at(3, [](LockStep& flown) { flown.planner().resume(); })))));
  loop.planner().endRecording();
  FlightLogReader log(scratch.path("log"));
  Planner again(log.settings());
  while (const std::optional<LogRecord> record = log.next()) {
    const double answer = fingerprint(repeat(*record, again));
    if (const auto* const update = std::get_if<call::Update>(&*record)) {
      ASSERT_EQ(answer, update->answer) << update->now;
    }
  }
  EXPECT_EQ(describe(again.status().goal), "goal 2: reached");
}

}  // namespace
}  // namespace raptor
