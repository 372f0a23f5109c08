#include "raptor/common/settings.h"

#include "raptor/common/setting_table.h"
#include "raptor/common/tests/scratch.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

std::string refusal(const std::string& key, const std::string& value) {
  return errorOf([&] {
    Settings settings;
    settings.set(key, value);
    settings.validate();
  });
}

TEST(Settings, RefusalsNameTheKeyTheValueAndWhatIsAllowed) {
  EXPECT_TRUE(mentions(refusal("limits.max_vell", "2"), "did you mean limits.max_vel"));
  EXPECT_EQ(refusal("limits.max_vel", "-1"), "limits.max_vel is '-1'; allowed: 0.05 to 30 m/s");
  EXPECT_TRUE(mentions(refusal("planner.horizon", "30"), "planner.horizon is 30; allowed: at most"));
  EXPECT_TRUE(mentions(refusal("map.resolution", "0.02"), "map.resolution is 0.02; allowed: at least"));
  EXPECT_TRUE(mentions(refusal("vehicle.twist_frame", "world|body"), "allowed: world, body, none"));
  EXPECT_TRUE(mentions(refusal("ros.odom_topic", "my odom"), "allowed: a ROS name"));
  for (const char* value : {"nan", "", "3 m/s", "2,5", "inf"})
    EXPECT_NE(refusal("limits.max_vel", value), "") << value;
  EXPECT_NE(refusal("roadmap.samples", "1.5"), "");
}

TEST(Settings, EveryValueSurvivesItsText) {
  Settings settings;
  settings.limits.max_vel = 1.0 / 3;
  Settings copy;
  for (const SettingField& field : settingTable(settings)) copy.set(field.key, field.text());
  EXPECT_EQ(copy.limits.max_vel, settings.limits.max_vel);
  EXPECT_EQ(markdownTable(settingTable(copy)), markdownTable(settingTable(settings)));
}

TEST(Settings, FilesLoadHoweverTheyWereSaved) {
  const Scratch scratch;
  for (const char* text :
       {"limits:\n  max_vel: 2\n", "limits.max_vel: 2", "\xEF\xBB\xBFlimits:\r\n\r\n\tmax_vel:\t2\r\n",
        "# slow\nlimits: {max_vel: '2'}\n"}) {
    Settings settings;
    settings.load(scratch.write("a.yaml", text));
    EXPECT_EQ(settings.limits.max_vel, 2) << text;
  }
}

TEST(Settings, ABadFileNamesItsLineAndChangesNothing) {
  const Scratch scratch;
  Settings settings;
  const auto load = [&](const char* text) {
    return errorOf([&] { settings.load(scratch.write("a.yaml", text)); });
  };
  EXPECT_TRUE(mentions(load("limits:\n  max_vel: 2\n  max_ac: 1\n"), "a.yaml:3: unknown setting"));
  EXPECT_TRUE(mentions(load("limits.max_vel: 2\nlimits.max_vel: 1\n"), "a.yaml:2:"));
  EXPECT_TRUE(mentions(load("limits: [\n"), "not YAML"));
  EXPECT_TRUE(mentions(load(""), "empty"));
  EXPECT_EQ(settings.limits.max_vel, Settings().limits.max_vel);
}

TEST(Settings, EveryPresetIsValid) {
  int presets = 0;
  for (const auto& entry : std::filesystem::directory_iterator(RAPTOR_SOURCE_DIR "/config")) {
    if (entry.path().extension() != ".yaml") continue;
    Settings settings;
    EXPECT_EQ(errorOf([&] { settings.load(entry.path()), settings.validate(); }), "");
    ++presets;
  }
  EXPECT_GE(presets, 6);
}

Settings withPresets(const std::vector<std::string>& names) {
  Settings settings;
  for (const std::string& name : names) settings.load(RAPTOR_SOURCE_DIR "/config/" + name + ".yaml");
  settings.validate();
  return settings;
}

TEST(Presets, OfDifferentPartsGiveTheSameInAnyOrder) {
  for (const char* measuring : {"d435_vins", "livox_fast_lio", "gazebo", "fast_planner_sim", "d435,vins",
                                "mid360,fast_lio", "d435,mavros_odometry"}) {
    for (const char* autopilot : {"mavros", "px4", "px4ctrl", "ardupilot"}) {
      for (const char* place : {"indoor", "outdoor"}) {
        std::vector<std::string> names =
            parseRow("", std::string(measuring) + "," + autopilot + "," + place).words;
        std::sort(names.begin(), names.end());
        Settings first = withPresets(names);
        while (std::next_permutation(names.begin(), names.end())) {
          Settings other = withPresets(names);
          ASSERT_TRUE(markdownTable(settingTable(other)) == markdownTable(settingTable(first)))
              << testing::PrintToString(names);
        }
      }
    }
  }
}

TEST(Presets, TheSensorAndTheOdometryHaveTheLastWordOnThemselves) {
  const Settings lidar = withPresets({"livox_fast_lio", "mavros"});
  EXPECT_EQ(lidar.ros.odom_topic, "/Odometry");
  EXPECT_EQ(lidar.vehicle.twist_frame, "none");
  EXPECT_EQ(lidar.ros.output, "mavros");
  EXPECT_EQ(lidar.vehicle.tracking_margin, 0.15);
  EXPECT_EQ(withPresets({"gazebo", "outdoor"}).sensor.max_range, 4.9);
  EXPECT_EQ(withPresets({"mavros"}).ros.odom_topic, "/mavros/local_position/odom");
  EXPECT_EQ(withPresets({"px4ctrl", "mavros"}).ros.command_topic, "auto");

  const Scratch scratch;
  Settings own = withPresets({"gazebo"});
  own.load(scratch.write("own.yaml", "sensor.max_range: 3"));
  EXPECT_EQ(own.sensor.max_range, 3);
}

TEST(Settings, EveryDocumentOfAFileIsApplied) {
  const Scratch scratch;
  Settings settings;
  settings.load(
      scratch.write("a.yaml", "%YAML 1.2\n---\nlimits.max_vel: 1\n...\n---\nlimits.max_acc: 1\n---\n"));
  EXPECT_EQ(settings.limits.max_vel, 1);
  EXPECT_EQ(settings.limits.max_acc, 1);
  EXPECT_TRUE(
      mentions(errorOf([&] { settings.load(scratch.write("a.yaml", "limits.max_vel: 1\n---\nbad: 1")); }),
               "a.yaml:3:"));
}

}  // namespace
}  // namespace raptor
