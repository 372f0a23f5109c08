#include "raptor/cloud_io/cloud_file.h"
#include "raptor/tools/suites/suite_report.h"
#include "raptor/tools/tests/command_line.h"

namespace raptor {
namespace {

TEST_F(CommandLine, BadInputGetsOneLineAndExit2) {
  scratch.write("empty.txt", "");
  scratch.write("junk.pcd", "junk");
  scratch.write("junk.bag", "junk");
  for (const char* flags : {"",
                            "hover",
                            "fly",
                            "fly --world none.txt",
                            "fly --world empty.txt",
                            "fly --world junk.pcd",
                            "fly --world .",
                            "fly --world hop.txt --fast",
                            "fly --world hop.txt --max-vel nan",
                            "fly --world hop.txt --goal 1,2",
                            "fly --world hop.txt --set nothing=1",
                            "fly --world hop.txt --config empty.txt",
                            "fly --world hop.txt --planner E",
                            "fly --world hop.txt --report no/such.html",
                            "fly --world hop.txt --start 1.5,0.3,1",
                            "fly --world hop.txt --conditions stereo fog",
                            "fly --world hop.txt --set sensor.mask=junk.pcd",
                            "map . --out m.pcd",
                            "map . --out m.pcd --free ./m.pcd",
                            "map junk.bag --out m.pcd",
                            "map junk.bag",
                            "bench nothing",
                            "bench quick --shard 3/2",
                            "bench pairs",
                            "bench quick --merge",
                            "replay hop.txt"}) {
    EXPECT_EQ(run(flags), 2) << flags;
    EXPECT_EQ(std::count(err.begin(), err.end(), '\n'), 1) << flags << ": " << err;
    EXPECT_EQ(out, "") << flags;
  }
}

TEST_F(CommandLine, FlyExitsByTheOutcomeAndItsLogReplays) {
  ASSERT_EQ(run("fly --world hop.txt --json --record log"), 0) << err;
  EXPECT_EQ(Json::parse(out)["outcome"], "reached");
  EXPECT_EQ(run("replay log"), 0);
  EXPECT_TRUE(mentions(out, "goal 1: reached"));
  std::filesystem::resize_file(scratch.path("log"), std::filesystem::file_size(scratch.path("log")) / 2);
  EXPECT_EQ(run("replay log"), 0);
  EXPECT_TRUE(mentions(out, "cut short"));
  EXPECT_EQ(run("fly --world hop.txt --set sim.cancel_at=0.5"), 1);
}

TEST_F(CommandLine, EveryPlannerArrives) {
  for (const std::string planner : {"A", "B", "C", "sle", "gto", "D --set planner.verified_stop=false"}) {
    EXPECT_EQ(run("fly --world hop.txt --goal 6,0,1 --planner " + planner), 0) << planner << ": " << out;
  }
}

TEST_F(CommandLine, ASavedMapLoadsAsAPrior) {
  ASSERT_EQ(run("fly --world hop.txt --save-map m.pcd"), 0);
  const std::vector<Vec3> points = readCloud(scratch.path("m.pcd"));
  EXPECT_TRUE(std::any_of(points.begin(), points.end(),
                          [](const Vec3& p) { return (p - Vec3(1.3, 0.3, 1)).norm() < 0.1; }));
  EXPECT_EQ(run("fly --world hop.txt --prior-map m.pcd"), 0);
}

TEST_F(CommandLine, HostileNamesStayText) {
  std::filesystem::copy(hop, scratch.path("<script>.txt"));
  ASSERT_EQ(run("fly --world '<script>.txt' --report r.html"), 0);
  const std::string page = bytesOfFile(scratch.path("r.html"));
  EXPECT_FALSE(mentions(page.substr(page.find("const data")), "<script>"));
  EXPECT_EQ(jsonFile("r.json")["world"], "<script>");
  EXPECT_EQ(toCsv(Json::array({Json{{"world", "=1+1"}, {"x", -1}}}), {"world", "x"}),
            "world,x\n\"'=1+1\",-1\n");
}

TEST_F(CommandLine, ShardsMergeAndAnInterruptedRunResumes) {
  const std::string bench = "bench scenes --planner A --trials 1 --set sim.time_limit=1 --out b ";
  EXPECT_EQ(run(bench + "--shard 2/2"), 0);
  EXPECT_EQ(run(bench + "--merge"), 2);
  EXPECT_TRUE(mentions(err, "2 of 4 flights are missing"));
  const std::string journal = scratch.path("b/flights-2-of-2.jsonl");
  std::filesystem::resize_file(journal, std::filesystem::file_size(journal) - 9);
  run(bench + "--shard 2/2");
  EXPECT_TRUE(mentions(err, "1 of 4 flights are already"));
  run(bench + "--shard 1/2");
  EXPECT_EQ(run(bench + "--merge"), 1);  // no flight had the time to get a result
  const Json report = jsonFile("b/report.json");
  EXPECT_EQ(report["flights"].size(), 4U);

  Json flight = report["flights"][3];
  run(flight["command"].get<std::string>().substr(7) + " --json");
  EXPECT_EQ(Json::parse(out)["energy"], flight["energy"]);
}

TEST_F(CommandLine, TheQuickSuiteArrives) { EXPECT_EQ(run("bench quick --jobs 1"), 0) << out; }

TEST_F(CommandLine, RandomFlightsKeepThePromise) {
  EXPECT_EQ(run("bench soak --trials 16 --jobs 1 --set sim.width=320 --set sim.height=240"), 0) << out;
}

TEST_F(CommandLine, ConditionsChangeAFlightAndTheFieldSuiteFliesThem) {
  ASSERT_EQ(run("fly --world hop.txt --json"), 0);
  const double tracking = Json::parse(out)["tracking"];
  ASSERT_EQ(run("fly --world hop.txt --conditions stereo tuned --json"), 0) << err;
  EXPECT_GT(Json::parse(out)["tracking"], 1.5 * tracking);
  run("bench field --trials 1 --conditions vio tuned --set sim.time_limit=0.2 --out b");
  const Json flights = jsonFile("b/report.json")["flights"];
  ASSERT_EQ(flights.size(), 4U);
  EXPECT_TRUE(mentions(flights[3]["command"], "--world flat --conditions vio tuned"));
}

TEST_F(CommandLine, TheSettingsPageIsCurrent) {
  ASSERT_EQ(run("settings"), 0);
  EXPECT_TRUE(mentions(bytesOfFile(RAPTOR_SOURCE_DIR "/docs/settings.md"), out))
      << "paste in 'raptor settings'";
}

TEST_F(CommandLine, FarNoiseDoesNotTurnItBackInTheRealCorridor) {
  const std::string folder = publicData("freiburg_offices");
  if (folder.empty()) GTEST_SKIP() << "needs the data set freiburg_offices; set RAPTOR_DATA";
  EXPECT_EQ(run("fly --world '" + folder +
                "/geb079.pcd' --min-height 0.3 --max-height 2 --start -5,0,1 "
                "--goal 25,0,1 --set sim.time_limit=20"),
            0)
      << out;
}

TEST_F(CommandLine, TheRealCabinetStandsOnAFlatFloor) {
  const std::string folder = publicData("tum_cabinet");
  if (folder.empty()) GTEST_SKIP() << "needs the data set tum_cabinet; set RAPTOR_DATA";
  ASSERT_EQ(run("map '" + folder + "' --out m.pcd"), 0) << err;
  std::array<int, 3> counts{};  // under the floor, on it, and the cabinet's top
  for (const Vec3& point : readCloud(scratch.path("m.pcd"))) {
    if (point.z() < 0.1) ++counts.at(point.z() < -0.1 ? 0 : 1);
    counts[2] += static_cast<int>(point.z() > 0.4 && (point.head<2>() - Vec<2>(-1.5, 0.5)).norm() < 1);
  }
  EXPECT_LT(counts[0], counts[1] / 10);
  EXPECT_GT(counts[1], 1000);
  EXPECT_GT(counts[2], 50);
}

TEST(Statistics, WilsonsIntervalHasItsTextbookValues) {
  EXPECT_NEAR(wilsonInterval(20, 20).first, 0.8389, 1e-4);
  EXPECT_NEAR(wilsonInterval(5, 10).second, 0.7634, 1e-4);
}

}  // namespace
}  // namespace raptor
