// What a mission script can ask for beside a place.
#include "raptor/tools/suites/pairs_file.h"
#include "raptor/tools/tests/command_line.h"
#include "raptor/tools/tests/flights.h"

namespace raptor {
namespace {

TEST(Controls, AGoalEndsAtItsHeadingAndTurnsOnTheSpot) {
  for (const double distance : {5.0, 0.0}) {
    Scenario scenario = course({}, {distance, 0, 1});
    scenario.final_yaw = -2.8;
    const FlightResult result = fly(scenario);
    EXPECT_TRUE(arrives(result));
    EXPECT_NEAR(result.score.end_yaw, -2.8, 0.03);
    EXPECT_NEAR(result.score.distance, distance, 0.2);
  }
}

TEST(Controls, LimitsChangeInFlightWithContinuousCommands) {
  Track track;
  const FlightWatcher watch = track.watcher();
  const FlightResult result = fly(course({pole(9, 0.1)}, {24, 0, 1}), [&](LockStep& loop) {
    watch(loop);
    const long tick = std::lround(loop.time() / LockStep::kTick);
    if (tick == 400) loop.planner().setLimits(1, 1, -kInfinity, kInfinity);
    if (tick == 1400) loop.planner().setLimits(3, 2.5, 0.5, 1.5);
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_GT(track.commands.at(195).velocity.norm(), 2.8);
  for (size_t i = 650; i < 700; ++i) {
    ASSERT_LE(track.commands[i].velocity.norm(), 1.001);
    ASSERT_LE(track.commands[i].acceleration.norm(), 1.001);
  }
  EXPECT_GT(track.commands.at(850).velocity.norm(), 2.5);
}

TEST(Controls, AnAccelerationAboveALoweredLimitEasesIntoItWithoutABrake) {
  Track track;
  const FlightWatcher watch = track.watcher();
  const FlightResult result = fly(course({pole(12, 3)}, {14, 0, 1}), [&](LockStep& loop) {
    watch(loop);
    if (std::lround(loop.time() / LockStep::kTick) == 100)
      loop.planner().setLimits(3, 0.8, -kInfinity, kInfinity);
  });
  EXPECT_TRUE(arrives(result));
  EXPECT_EQ(result.score.brakes, 0);
  EXPECT_GT(track.commands.at(48).acceleration.norm(), 1.5);
  for (size_t i = 120; i < track.commands.size(); ++i)
    ASSERT_LE(track.commands[i].acceleration.norm(), 0.801) << i;
}

TEST(Controls, NewHeightsEndAGoalOutsideThemAndBadLimitsChangeNothing) {
  const FlightResult result = fly(course({}, {9, 0, 1}), [](LockStep& loop) {
    if (std::lround(loop.time() / LockStep::kTick) != 200) return;
    EXPECT_TRUE(mentions(errorOf([&] { loop.planner().setLimits(1, 1, 2, 1); }), "max_height"));
    EXPECT_EQ(loop.planner().limits().max_vel, 3);
    loop.planner().setLimits(3, 2.5, 1.5, 3);
  });
  EXPECT_TRUE(endsAs(result, "invalid_goal"));
}

TEST(Controls, TheFenceIsKept) {
  Scenario scenario = course({}, {0, 6, 1}, 2.5);
  scenario.set("limits.fence", "-1,-1/7,-1/7,7/-1,7/-1,5/5,5/5,1/-1,1");  // a U
  Track track;
  EXPECT_TRUE(arrives(fly(scenario, track.watcher())));
  EXPECT_GT(track.bounds.max().x(), 5.2);

  scenario.waypoints = {{0, 3, 1}};
  EXPECT_TRUE(endsAs(fly(scenario), "invalid_goal"));

  Scenario shut = course({wall(3, -2, 3, 2)}, {6, 0, 1}, 2.5);
  shut.settings.load(Scratch().write("fence.yaml", "limits:\n  fence: [[-2, -2], [8, -2], [8, 2], [-2, 2]]"));
  EXPECT_TRUE(endsAs(fly(shut), "no_route"));

  for (const char* bad : {"0,0/1,1", "0,0/2,2/2,0/0,3", "0,0/1,0/2,0", "0,0/1,0/1"})
    EXPECT_NE(errorOf([&] { scenario.set("limits.fence", bad); }), "") << bad;
}

TEST_F(CommandLine, ItFliesAndMapsAtUtmCoordinates) {
  scratch.write("far.txt", "start 458000 5550000 1 0\ncylinder 458003 5550000.1 0.3 4\n");
  ASSERT_EQ(run("fly --world far.txt --goal 458007,5550000,1,1.5 --save-map far.pcd --json"), 0)
      << out << err;
  const Json figures = Json::parse(out);
  EXPECT_EQ(figures["promise_broken"], "");
  EXPECT_LT(figures["time"], 4.5);
  EXPECT_NEAR(figures["end_yaw"], 1.5, 0.05);
  EXPECT_TRUE(mentions(bytesOfFile(scratch.path("far.pcd")), "SIZE 8 8 8"));
}

TEST_F(CommandLine, TheFacesOfAMeshAreAWall) {
  scratch.write(
      "wall.ply",
      "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
      "element face 1\nproperty list uchar int vertex_indices\nend_header\n3 -2 -2\n3 2 -2\n3 2 4\n3 -2 4\n4 "
      "0 1 2 3\n");
  ASSERT_EQ(
      run("fly --world wall.ply --start 0,0,1 --goal 6,0,1 --json --set sim.width=160 --set sim.height=120"),
      0)
      << err;
  EXPECT_GT(Json::parse(out)["distance"], 7.4);
}

TEST_F(CommandLine, AConfigFileSetsTheSimulatorAndItsTimeLimitBreaksNoPromise) {
  scratch.write("short.yaml", "sim: {time_limit: 0.5}\n");
  EXPECT_EQ(run("fly --world hop.txt --config short.yaml --json"), 1) << err;
  EXPECT_TRUE(mentions(out, "{\"outcome\":\"timeout\",\"time\":"));
  EXPECT_EQ(Json::parse(out)["promise_broken"], "");
}

TEST_F(CommandLine, AWorldIsRefusedAtTheLimitOfItsRows) {
  std::string rows;
  for (int i = 0; i < 100100; ++i) rows += "cylinder 1 1 1 1\n";
  EXPECT_EQ(run("fly --world " + scratch.write("long.txt", rows)), 2);
  EXPECT_TRUE(mentions(err, "long.txt:100001: more than the limit"));
}

TEST(PairsFile, IsReadAsSpreadsheetsWriteIt) {
  const Scratch scratch;
  for (const char* text :
       {"#trial,map_id,start_x,start_y,start_z,end_x,end_y,end_z\n0,7,1.5,2,3,4,5,6\n", "0 7 1.5 2 3 4 5 6",
        "trial,map_id,start_x,start_y,start_z,end_x,end_y,end_z\n0,7,1.5,2,3,4,5,6\n,,,,,,,\n",
        "\"end_x\";\"end_y\";\"end_z\";note;Map_id;start_x;start_y;start_z\r\n4;5;6;\"a; "
        "b\";7;1,5;2;\"3\"\r\n"}) {
    const std::vector<TextRow> pairs = readPairs(scratch.write("p.csv", text));
    ASSERT_EQ(pairs.size(), 1U) << text;
    EXPECT_EQ(pairs[0].words, (std::vector<std::string>{"7", "1.5", "2", "3", "4", "5", "6"}));
  }
  EXPECT_TRUE(mentions(errorOf([&] { readPairs(scratch.write("p.csv", "map_id,x\n1,2\n")); }), "start_x"));
}

}  // namespace
}  // namespace raptor
