#include "raptor/common/airspace.h"
#include "raptor/common/mission_rules.h"
#include "raptor/common/random.h"
#include "raptor/common/tests/scratch.h"

namespace raptor {
namespace {

constexpr const char* kEveryKey = R"(frame: map
steps:
  - take_off: 1.5
  - go: [1, -2.25, 3]
    heading: 0.5
    max_vel: 1
    within: 0.3
    tolerance: 0.2
    wait: 2
    if_blocked: skip
  - go: [458000.125, 5550000.5, 3]
    look_at: [4, 5, 6]
  - home:
    max_vel: 2
  - home
  - land
zones:
  - polygon: [[0, 0], [2, 0], [0, 2]]
    min_height: 1
    max_height: 2
    keep_out: true
  - polygon: [[0, 0], [2, 0], [0, 2]]
    keep_in: true
  - polygon: [[0, 0], [2, 0], [0, 2]]
    clear: true
  - polygon: [[0, 0], [2, 0], [0, 2]]
    max_vel: 0.5
)";

TEST(MissionFile, EveryKeyIsReadAndWrittenBack) {
  const MissionPlan plan = MissionPlan::parse(kEveryKey, "m.yaml");
  EXPECT_EQ(toYaml(plan), kEveryKey);
  EXPECT_EQ(plan.steps.at(1).place, Vec3(1, -2.25, 3));
  EXPECT_EQ(plan.steps.at(1).leg.within, 0.3);
  EXPECT_EQ(nameOfStep(plan, 2), "step 3 (line 11)");
  EXPECT_EQ(plan.zones.at(3).kind, Zone::kSlow);
  EXPECT_EQ(toYaml(parseZones(toYaml(plan.zones), "z")), toYaml(plan.zones));
  EXPECT_TRUE(parseZones("zones: []", "z").empty());
}

TEST(MissionFile, IsReadAsWindowsSavesItAndAsJson) {
  const std::string expected = "steps:\n  - go: [1, 2, 3]\n  - home\n";
  const Scratch scratch;
  for (const char* const text :
       {"\xEF\xBB\xBF---\r\nsteps:\r\n\t- go: [1, 2, 3]  # here\r\n\r\n\t- home:\r\n...\r\n",
        R"({"steps": [{"go": [1.0, 2, 3e0]}, "home"], "zones": null})"})
    EXPECT_EQ(toYaml(MissionPlan::load(scratch.write("m.yaml", text))), expected);
}

TEST(MissionFile, AFaultIsNamedWithItsLine) {
  const std::string go = "steps:\n  - go: [1, 2, 3]\n";
  const std::string zone = go + "zones:\n  - polygon: [[0, 0], [2, 0], [0, 2]]\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"# nothing", "m: there is nothing in it"},
      {"- home", "m:1: expected 'steps:'"},
      {"steps: []", "m:1: a mission needs steps"},
      {"steps: home", "m:1: steps needs a list"},
      {"step:\n  - home", "m:1: 'step' is not part of a mission"},
      {go + "  - hoem", "m:3: 'hoem' is not part of a step"},
      {go + "  - [1, 2, 3]", "m:3: a step is"},
      {go + "    go: [1, 2, 4]", "m:3: 'go' is given twice"},
      {go + "    speed: 2", "m:3: 'speed' is not part of go; allowed: go, heading"},
      {go + "    heading: 90", "m:3: heading is 90; allowed: -6.3 to 6.3 radians"},
      {go + "    heading: 1\n    look_at: [0, 0, 0]", "m:4: give heading or look_at"},
      {go + "    max_vel: 1,5", "m:3: max_vel is '1,5', which is not a number"},
      {go + "    within: 0", "m:3: within is 0"},
      {go + "    wait: -1", "m:3: wait is -1"},
      {go + "    if_blocked: retry", "m:3: if_blocked is 'retry'"},
      {go + "  - go: [1, 2]", "m:3: go needs three numbers"},
      {go + "  - go: [1, 2, .inf]", "m:3: go is not finite"},
      {go + "  - go: [1, 2, 3", "not YAML"},
      {"steps:\n\t- go: [1, 2, 3]\n\t\twait: 1", "spaces in place of its tabs"},
      {go + "  - take_off: 1", "m:3: take_off must come first"},
      {go + "  - land\n  - home", "m:4: only take_off can follow land"},
      {go + "  - land: [1, 2]", "m:3: land takes no value"},
      {"steps:\n  - take_off", "m:2: take_off needs a height"},
      {go + "---\n" + go, "m:4: a second YAML document"},
      {zone, "m:4: a zone needs just one of"},
      {zone + "    clear: true\n    keep_out: true", "m:4: a zone needs just one of"},
      {zone + "    clear: true\n    min_height: 2\n    max_height: 1", "m:7: max_height is not above"},
      {go + "zones:\n  - keep_out: true\n    polygon: [[0, 0], [2, 2], [2, 0], [0, 3]]",
       "m:5: the polygon needs"}};
  for (const auto& each : cases)
    EXPECT_TRUE(mentions(errorOf([&] { MissionPlan::parse(each.first, "m"); }), each.second)) << each.first;
}

TEST(Prism, MeasuresAsABoxDoesWhicheverWayItIsWoundAndMoved) {
  const Box box(Vec3(1, 2, 0.5), Vec3(4, 3, 2));
  const Pose change{rotationFromAngles(0, 0, 1), {458000, 5550000, -3}};
  std::vector<Vec<2>> corners{{1, 2}, {4, 2}, {4, 3}, {1, 3}};
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    std::reverse(corners.begin(), corners.end());
    const Vec3 point{random.uniform(0, 5), random.uniform(1, 4), random.uniform(0, 3)};
    const double expected = box.contains(point) ? (point - box.min()).cwiseMin(box.max() - point).minCoeff()
                                                : -box.exteriorDistance(point);
    EXPECT_NEAR(Prism::over(corners, 0.5, 2).value().moved(change).depthAt(change * point), expected, 1e-6);
  }
}

TEST(Fence, ASlitMayLeadToAHoleAndALineMustPassOverAKeepOutZone) {
  Fence fence = Fence::parse("0,0/9,0/9,9/0,9/0,0/3,3/3,6/6,6/6,3/3,3").value();
  EXPECT_NEAR(fence.depthAt({4.5, 4.5, 0}), -1.5, 1e-9);
  EXPECT_NEAR(fence.depthAt({8, 4.5, 0}), 1, 1e-9);
  fence.keepOut(Prism::over({{6, 4}, {9, 4}, {9, 5}, {6, 5}}, -kInfinity, 2).value());
  EXPECT_FALSE(fence.holds({8, 1, 1}, {8, 8, 1}));
  EXPECT_TRUE(fence.holds({8, 1, 3}, {8, 8, 3}));
}

}  // namespace
}  // namespace raptor
