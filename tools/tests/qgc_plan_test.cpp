#include "raptor/tools/cli/qgc_plan.h"

#include "raptor/tools/tests/command_line.h"

namespace raptor {
namespace {

// At 47 degrees north and 400 m up, 0.0001 degrees are 11.118 m northwards and 7.606 m eastwards.

Json planItem(int command, const Json& params, int frame = 3) {
  return {{"type", "SimpleItem"},
          {"autoContinue", true},
          {"command", command},
          {"frame", frame},
          {"params", params}};
}

Json surveyPlan() {
  const Json items{
      planItem(22, {0, 0, 0, nullptr, 47, 8, 2}), planItem(16, {0, 0, 0, nullptr, 47.0001, 8, 2}),
      planItem(178, {1, 1.5, -1, 0, 0, 0, 0}, 2), planItem(16, {1, 0.3, 0, 180, 47.0001, 8.0001, 403}, 0),
      planItem(20, {0, 0, 0, 0, 0, 0, 0}, 2)};
  return {
      {"fileType", "Plan"},
      {"mission",
       {{"firmwareType", 12}, {"hoverSpeed", 5}, {"plannedHomePosition", {47, 8, 400}}, {"items", items}}},
      {"geoFence", Json::parse(R"({
              "polygons": [{"inclusion": true, "polygon": [[46.9999, 7.9999], [47.0002, 7.9999], [47.0002, 8.0002], [46.9999, 8.0002]]}],
              "circles": [{"inclusion": false, "circle": {"center": [47, 8.0001], "radius": 2}}]})")},
      {"rallyPoints", {{"points", Json::array()}}}};
}

using QgcPlan = CommandLine;

TEST_F(QgcPlan, BecomesStepsAndZonesAboutItsOrigin) {
  const std::string path = scratch.write("a.plan", surveyPlan().dump());
  const MissionPlan plan = readQgcPlan(path, GeoOrigin{47.0001, 8, {0, 0, 0.5}});
  ASSERT_EQ(plan.steps.size(), 5U);
  EXPECT_EQ(describe(plan.steps[0]), "take off to 2 m");
  EXPECT_EQ(describe(plan.steps[1]), "go to (0, 0, 2.5)");
  EXPECT_EQ(plan.steps[1].leg.max_vel, 5);
  EXPECT_EQ(describe(plan.steps[2]), "go to (7.61, 0, 3.5)");
  EXPECT_NEAR(plan.steps[2].leg.heading.value(), -kPi / 2, 1e-9);
  EXPECT_EQ(plan.steps[2].leg.max_vel, 1.5);
  EXPECT_EQ(plan.steps[2].wait, 1);
  EXPECT_EQ(describe(plan.steps[3]) + describe(plan.steps[4]), "go homeland");
  ASSERT_EQ(plan.zones.size(), 2U);
  EXPECT_EQ(plan.zones[0].kind, Zone::kKeepIn);
  EXPECT_EQ(plan.zones[1].kind, Zone::kKeepOut);
  EXPECT_LT((plan.zones[1].polygon[0] - Vec<2>(9.61, -11.118)).norm(), 0.01);
}

TEST_F(QgcPlan, WhatCannotBeFlownIsRefusedByName) {
  const std::vector<std::tuple<std::string, Json, std::string>> cases{
      {"/mission/items/2", planItem(206, {5, 0, 0, 0, 0, 0, 0}),
       "item 3 (DO_SET_CAM_TRIGG_DIST, MAV_CMD 206)"},
      {"/mission/items/2", planItem(31010, {0, 0, 0, 0, 0, 0, 0}), "item 3 (MAV_CMD 31010)"},
      {"/mission/items/1",
       {{"type", "ComplexItem"}, {"complexItemType", "survey"}},
       "item 2: raptor cannot fly the pattern 'survey'"},
      {"/mission/items/1/frame", 10, "MAV_FRAME 10"},
      {"/mission/items/1/params/4", 91, "not a latitude"},
      {"/mission/items/1/params", Json::array(), "item 2 (NAV_WAYPOINT"},
      {"/mission/items/1/autoContinue", false, "continue"},
      {"/mission/items/2/params/0", 2, "level speed only"},
      {"/rallyPoints/points/0", {47, 8, 5}, "rally points"},
      {"/fileType", "Mission", "not a plan"}};
  for (const auto& [place, value, message] : cases) {
    Json plan = surveyPlan();
    plan[Json::json_pointer(place)] = value;
    EXPECT_TRUE(
        mentions(errorOf([&] { readQgcPlan(scratch.write("a.plan", plan.dump()), std::nullopt); }), message));
  }
}

TEST_F(QgcPlan, IsFlownAndPrintedByTheCommands) {
  scratch.write("a.plan", surveyPlan().dump(2));
  EXPECT_EQ(run("fly --world hop.txt --mission a.plan --set sim.width=160 --set sim.height=120"), 0)
      << out << err;
  EXPECT_TRUE(mentions(out, "step 5 of 5, land: reached"));
  EXPECT_EQ(run("mission a.plan --print --origin 47,8"), 0) << err;
  EXPECT_EQ(MissionPlan::parse(out, "printed").steps.at(1).place, Vec3(0, 11.118, 2));
  scratch.write("b.yaml", "steps:\n  - go: [1, 2]\n");
  EXPECT_EQ(run("mission b.yaml"), 2);
  EXPECT_TRUE(mentions(err, "b.yaml:2: go needs three numbers"));
}

}  // namespace
}  // namespace raptor
