#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

/// Across the way from x = 8 to 12.
std::string zoneAcross(const std::string& rule) {
  return "zones: [{polygon: [[8, -2], [12, -2], [12, 2], [8, 2]], " + rule + "}]\n";
}

Scenario openField() { return course({}, {22, 0, 1}, 4); }

/// The least distance of a command from the zone, seen from above.
double distanceFromZone(const Track& track) {
  double least = kInfinity;
  for (const Command& command : track.commands)
    least = std::min(least, Box(Vec3(8, -2, -9), Vec3(12, 2, 9)).exteriorDistance(command.position));
  return least;
}

TEST(Zones, AKeepOutIsFlownRoundOrOverAndAWaypointInOneIsRefusedOrSkipped) {
  const std::string leg = "steps: [go: [22, 0, 1]]\n";
  Track round;
  EXPECT_TRUE(arrives(fly(withMission(leg + zoneAcross("keep_out: true"), openField()), round.watcher())));
  EXPECT_GT(distanceFromZone(round), 0.2);
  Track over;
  EXPECT_TRUE(arrives(
      fly(withMission(leg + zoneAcross("keep_out: true, max_height: 1.2"), openField()), over.watcher())));
  EXPECT_EQ(distanceFromZone(over), 0);

  EXPECT_TRUE(
      endsAs(fly(withMission("steps: [go: [10, 0, 1]]\n" + zoneAcross("keep_out: true"), openField())),
             "invalid_goal"));
  const FlightResult skipped = fly(withMission(
      "steps: [{go: [10, 0, 1], if_blocked: skip}, go: [3, 0, 1]]\n" + zoneAcross("keep_out: true"),
      openField()));
  EXPECT_TRUE(arrives(skipped));
  EXPECT_LT(skipped.score.distance, 3.5);
}

TEST(Zones, ASlowOneIsEnteredAtItsSpeedAndLeftBehind) {
  Track track;
  const FlightResult result = fly(
      withMission("steps: [go: [22, 0, 1]]\n" + zoneAcross("max_vel: 0.8"), openField()), track.watcher());
  EXPECT_TRUE(arrives(result));
  for (const double x : {8, 10, 12}) EXPECT_NEAR(track.speedAt(x), 0.7, 0.1) << x;
  for (const double x : {3, 18}) EXPECT_GT(track.speedAt(x), 2) << x;
  EXPECT_EQ(result.score.exceptions.at(static_cast<size_t>(Exception::kEmergency)), 0);
}

TEST(Zones, ChangeInFlight) {
  const auto flyWith = [](const std::string& rule, double time, Track& track) {
    return fly(openField(),
               at(
                   time, [&](LockStep& loop) { loop.link().setZones(parseZones(zoneAcross(rule), "z")); },
                   track.watcher()));
  };
  Track in_time;
  EXPECT_TRUE(arrives(flyWith("keep_out: true", 2, in_time)));
  EXPECT_GT(distanceFromZone(in_time), 0.2);

  Track too_late;  // it brakes at once, and leaves by the way that it came
  const FlightResult result = flyWith("keep_out: true", 3.1, too_late);
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(result.score.strayed, 2);

  Track slowed;
  EXPECT_TRUE(arrives(flyWith("max_vel: 1", 3.1, slowed)));
  EXPECT_LE(slowed.speedAt(11), 1);

  Scenario covered = openField();
  covered.waypoints = {{10, 0, 1}};
  EXPECT_TRUE(endsAs(
      fly(covered,
          at(1, [](LockStep& loop) { loop.link().setZones(parseZones(zoneAcross("keep_out: true"), "z")); })),
      "goal_blocked"));
}

TEST(Zones, AMissionsOwnAreAddedToTheOthersUntilTheNextGoal) {
  const Scenario scenario =
      withMission("steps: [go: [1, 0, 1]]\n" + zoneAcross("keep_out: true"), openField());
  LockStep loop(scenario);
  loop.link().setZones(parseZones(zoneAcross("max_vel: 1"), "z"));
  EXPECT_TRUE(arrives(fly(loop)));
  EXPECT_EQ(loop.planner().mission().zones().size(), 2U);
  loop.link().setGoal({{10, 0, 1}}, loop.clock());
  EXPECT_EQ(toYaml(loop.planner().mission().zones()), toYaml(parseZones(zoneAcross("max_vel: 1"), "z")));
  EXPECT_TRUE(mentions(errorOf([&] { loop.link().setZones({Zone()}); }), "polygon"));
}

TEST(Zones, AClearOneLetsItClimbStraightUpBesideAChimneyButAReadingOverridesIt) {
  const std::string clear = "zones: [{polygon: [[-1, -1], [1, -1], [1, 1], [-1, 1]], clear: true}]\n";
  const FlightResult climb = fly(withMission("steps: [go: [0, 0, 12], home]\n" + clear,
                                             course({Solid::cylinder(2.5, 0, 1, 15)}, {0, 0, 12})));
  EXPECT_TRUE(arrives(climb));
  EXPECT_LT(climb.score.strayed, 0.3);
  EXPECT_LT(climb.score.time, 18);
  EXPECT_GT(climb.score.exceptions.at(static_cast<size_t>(Exception::kVouchedSpace)), 0);

  EXPECT_TRUE(arrives(fly(withMission("steps: [go: [22, 0, 1]]\n" + zoneAcross("clear: true"),
                                      course({pole(10, 0)}, {22, 0, 1})))));
}

TEST(Zones, AClearOneDoesNotVouchForTheGround) {
  Track track;
  const FlightResult result = fly(
      withMission(
          "steps: [go: [0, 0, -1.5]]\nzones: [{polygon: [[-1, -1], [1, -1], [1, 1], [-1, 1]], clear: true}]",
          openField()),
      track.watcher());
  EXPECT_EQ(result.broken, "");
  EXPECT_GT(track.bounds.min().z(), 0.2);
}

}  // namespace
}  // namespace raptor
