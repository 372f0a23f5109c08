// The reports of simulated flights and of flight logs, and the other commands that read a log.
#include "raptor/cloud_io/cloud_file.h"
#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/tools/report/episodes.h"
#include "raptor/tools/tests/command_line.h"

namespace raptor {
namespace {

struct Reports : CommandLine {
  int fly(const std::string& flags) {
    return run("fly --world lane.txt --set sim.width=160 --set sim.height=120 " + flags);
  }

  /// What the page's script is given.
  Json pageData(const std::string& name) const {
    const std::string page = bytesOfFile(scratch.path(name));
    const size_t start = page.find("const data = ") + 13;
    return Json::parse(page.substr(start, page.find(";\n", start) - start));
  }

  /// Copies a log, with each record as `change` leaves it.
  void rewriteLog(const std::string& from, const std::string& to,
                  const std::function<void(LogRecord&)>& change) const {
    FlightLogReader reader(scratch.path(from));
    FlightRecorder writer(scratch.path(to), reader.settings());
    while (std::optional<LogRecord> record = reader.next()) {
      change(*record);
      writer.write(*record);
    }
  }

  std::string lane =
      scratch.write("lane.txt", "start 0 0 1 0\ngoal 10 0 1\ncylinder 5 0.3 0.3 3\nbox 6 3 1.5 14 0.2 3 0\n");
};

double sumOf(const Json& figures) {
  double sum = 0;
  for (const Json& figure : figures) sum += figure.get<double>();
  return sum;
}

TEST(Episodes, NotesThatFollowCloselyAreJoinedAndKeepTheWorstText) {
  Episodes episodes;
  episodes.note(1, "0.4 m", "error", 0.4);
  episodes.note(1.2, "other");
  episodes.note(1.5, "0.9 m", "error", 0.9);
  episodes.note(2, "0.5 m", "error", 0.5);
  episodes.note(4, "0.3 m", "error", 0.3);
  ASSERT_EQ(episodes.list().size(), 3U);
  const Episode& first = episodes.list().front();
  EXPECT_EQ(std::tuple(first.from, first.to, first.text), std::tuple(1.0, 2.0, std::string("0.9 m")));
  EXPECT_EQ(episodes.list().back().text, "0.3 m");
}

TEST_F(Reports, ARoundTripAccountsForItsTimeAndShowsItsFenceAndStatus) {
  ASSERT_EQ(fly("--goal 10,0,1 --goal 0,0,1 --set limits.fence=-2,-2/12,-2/12,2/-2,2 --report r.html"), 0)
      << err;
  const Json data = pageData("r.html");
  EXPECT_NEAR(sumOf(data["time_lost"]), data["figures"]["time"].get<double>() - 20 / 3.0, 0.9);
  EXPECT_GT(sumOf(data["time_lost"]), 2);
  EXPECT_EQ(data["moments"][0]["zones"],
            Json::parse(R"([{"kind":"fence","corners":[[-2,-2],[12,-2],[12,2],[-2,2]]}])"));
  EXPECT_EQ(data["statuses"].back()["text"], "idle; goal 1: reached");
  EXPECT_TRUE(data["troubles"].empty()) << data["troubles"];
}

TEST_F(Reports, AMissionThatEndsAtHomeAccountsForItsTime) {
  scratch.write("m.yaml", "steps:\n  - go: [4, -1, 1]\n  - home\n");
  ASSERT_EQ(fly("--mission m.yaml --report r.html"), 0) << err;
  const Json summary = jsonFile("r.json");
  EXPECT_NEAR(sumOf(summary["time_lost"]), summary["figures"]["time"].get<double>() - 8.25 / 3, 1.5);
}

TEST_F(Reports, ALogShowsItsPathItsMapItsImagesAndWhatWentWrongAndWhen) {
  ASSERT_EQ(fly("--set sim.blackout_at=1.5 --record f.log --json"), 0) << err;
  const Json flown = Json::parse(out);
  ASSERT_EQ(run("replay f.log --report r.html"), 0) << out << err;
  const Json data = pageData("r.html");
  EXPECT_NEAR(data["figures"]["distance"].get<double>(), flown["distance"].get<double>(), 0.4);
  EXPECT_NEAR(data["figures"]["tracking"].get<double>(), flown["tracking"].get<double>(), 0.02);
  ASSERT_EQ(data["troubles"].size(), 1U) << data["troubles"];
  EXPECT_TRUE(mentions(data["troubles"][0]["text"], "depth has stopped"));
  EXPECT_NEAR(data["troubles"][0]["from"].get<double>(), 0.3 + 1.5 + 0.5,
              0.15);  // the wait for the goal, and the timeout
  EXPECT_EQ(data["moments"].back()["depth"]["width"], 80);
  EXPECT_EQ(data["world"]["waypoints"], Json::parse("[[10,0,1]]"));
  const Json& points = data["world"]["points"];
  EXPECT_TRUE(std::any_of(points.begin(), points.end(), [](const Json& point) {
    return (Vec3(point[0], point[1], point[2]) - Vec3(4.7, 0.3, 1)).norm() < 0.15;
  }));
  EXPECT_EQ(data.count("differences"), 0U);
}

TEST_F(Reports, ALidarsLogShowsItsSweepsAndOneThatIsCutShortSaysSo) {
  ASSERT_EQ(fly("--set sim.sensor=lidar --record f.log"), 0) << err;
  std::filesystem::resize_file(scratch.path("f.log"), std::filesystem::file_size(scratch.path("f.log")) / 2);
  ASSERT_EQ(run("replay f.log --report r.html"), 0) << out << err;
  const Json data = pageData("r.html");
  EXPECT_NE(data["moments"].back()["depth"]["pixels"].get<std::string>().find_first_not_of('0'),
            std::string::npos);
  EXPECT_TRUE(mentions(data["troubles"].back()["text"], "cut short"));
}

TEST_F(Reports, OtherSettingsAreShownWhereTheyDecideOtherwise) {
  ASSERT_EQ(fly("--record f.log"), 0) << err;
  EXPECT_EQ(run("replay f.log --set limits.max_vel=3 --report r.html"), 0);
  EXPECT_EQ(jsonFile("r.json")["differences"], Json::array());

  EXPECT_EQ(run("replay f.log --set limits.max_vel=1.5 --report r.html"), 1);
  EXPECT_TRUE(mentions(out, "1.5 m/s in place of"));
  EXPECT_FALSE(mentions(out, "tracking"));  // as there would be, were that planner not kept with the vehicle
  EXPECT_EQ(jsonFile("r.json")["figures"]["outcome"], "goal 1: reached");

  EXPECT_EQ(run("replay f.log --set limits.max_height=0.8 --set limits.min_height=0.3"), 1);
  EXPECT_TRUE(mentions(out, "goal 1: invalid_goal"));
  EXPECT_EQ(run("replay f.log --set limits.max_vel=fast"), 2);
}

TEST_F(Reports, TheLogOfAnotherBuildIsShownAsItWasFlownAndItsTextStaysText) {
  const std::string hostile = "</script><b>";
  ASSERT_EQ(fly("--record f.log"), 0) << err;
  rewriteLog("f.log", "<i>.log", [&](LogRecord& record) {
    if (auto* const status = std::get_if<PlannerStatus>(&record)) status->warning = hostile;
    if (auto* const goal = std::get_if<call::SetGoal>(&record)) goal->waypoints = {{3, -2, 1}};
  });
  EXPECT_EQ(run("replay '<i>.log' --report r.html"), 1) << err;
  const Json data = pageData("r.html");
  EXPECT_EQ(data["troubles"].size(), 1U) << data["troubles"];
  EXPECT_EQ(data["troubles"][0]["text"], hostile);
  EXPECT_LT(data["figures"]["tracking"].get<double>(), 0.1);
  EXPECT_FALSE(data["differences"].empty());
  const std::string page = bytesOfFile(scratch.path("r.html"));
  EXPECT_FALSE(mentions(page, "<b>") || mentions(page, "<i>"));
}

TEST_F(Reports, ALogWithoutOdometryAndABadPathAreErrors) {
  FlightRecorder(scratch.path("empty.log"), Settings()).close();
  EXPECT_EQ(run("replay empty.log --report r.html"), 2);
  EXPECT_TRUE(mentions(err, "no usable odometry"));
  EXPECT_EQ(run("replay empty.log --report no/such.html"), 2);
  EXPECT_EQ(run("map empty.log empty.log --out m.pcd"), 2);
  EXPECT_TRUE(mentions(err, "one flight log"));
  EXPECT_EQ(run("check empty.log --odom-topic /odom"), 2);
  EXPECT_TRUE(mentions(err, "do not apply"));
}

TEST_F(Reports, CheckFindsAWrongMountInALogAndItsMendsThenApplyToCheckAndToMap) {
  ASSERT_EQ(fly("--goal 10,0,1 --goal 0,-1,1 --set sensor.mount=settings --record f.log"), 0) << err;
  EXPECT_EQ(run("check f.log"), 0) << out;
  const std::string wrong = "--set sensor.pitch=0.12 --set sensor.time_offset=0.04";
  EXPECT_EQ(run("check f.log " + wrong), 1);
  scratch.write("mends.yaml", out.substr(out.rfind("\n\n")));
  Settings mended;
  mended.load(scratch.path("mends.yaml"));
  EXPECT_TRUE(mentions(out, "sensor.pitch: ") && mentions(out, "sensor.time_offset: ")) << out;
  EXPECT_NEAR(mended.sensor.pitch, 0, 0.01);
  EXPECT_NEAR(mended.sensor.time_offset, 0, 0.005);

  const auto lowest = [&](const std::string& flags) {
    EXPECT_EQ(run("map f.log --out m.pcd " + flags), 0) << err;
    return readCloud(scratch.path("m.pcd")).front().z();
  };
  EXPECT_GT(lowest("--config mends.yaml"), -0.2);
  EXPECT_LT(lowest(wrong), -0.3);
}

TEST_F(Reports, PresetsAreFoundByNameAndAFileOfThatNameWins) {
  EXPECT_EQ(fly("--config d435,indoor --record f.log"), 0) << err;
  Settings expected;
  expected.load(RAPTOR_SOURCE_DIR "/config/indoor.yaml");
  EXPECT_EQ(FlightLogReader(scratch.path("f.log")).settings().limits.max_vel, expected.limits.max_vel);
  EXPECT_EQ(fly("--config d455"), 2);
  EXPECT_TRUE(mentions(err, "no preset 'd455'; the presets are ardupilot, d435,"));
  scratch.write("d435", "limits.max_vel: fast\n");
  EXPECT_EQ(fly("--config d435"), 2);
  EXPECT_TRUE(mentions(err, "d435:1:"));
}

}  // namespace
}  // namespace raptor
