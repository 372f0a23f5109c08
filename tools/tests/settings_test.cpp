// Each setting does what its line in the manual says.
#include "raptor/common/mount.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/generated_worlds.h"
#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {
namespace {

using Figures = std::map<std::string, double>;

/// The score of a flight, and more that can be watched in it.
Figures figuresOfFlight(const Scenario& scenario) {
  Figures seen;
  const auto most = [&](const char* name, double value) { seen[name] = std::max(seen[name], value); };
  const FlightResult result = fly(scenario, [&](LockStep& loop) {
    const Mission& mission = loop.planner().mission();
    const PlannerStatus& status = mission.status();
    const OccupancyGrid& grid = mission.mapper().map().grid();
    most("candidates", static_cast<double>(mission.display().guiding_paths.size()));
    most("plan_length", mission.display().plan.empty() ? 0 : length(mission.display().plan));
    most("voxels", static_cast<double>(grid.window().count()));
    most("map_age", status.map_age);
    most("reaction_time", status.reaction_time);
    seen["speed_cap"] = status.speed_cap;
    seen["mapped"] = static_cast<double>(mission.mapper().map().memory().cellCount());
    seen["waiting"] += status.state == FlightState::kWaiting ? 1 : 0;
    seen["unverified"] += status.emergency.empty() ? 0 : 1;
    seen["refined"] += mission.display().refined ? 1 : 0;
    seen["roadmap"] += static_cast<double>(mission.display().roadmap.size());
    seen["turning"] += std::abs(loop.command().yaw_rate);
    const Vec3& velocity = loop.command().velocity;
    if (loop.time() < 3) seen["early_speed"] += velocity.norm();  // before chance has parted the flights
    seen["looking_aside"] += std::abs(velocity.cross(heading(loop.command().yaw)).z());
    seen["plans_into_unknown"] += mission.display().frontier ? 1 : 0;
    seen["on_first_leg"] += status.waypoints_passed == 0 ? 1 : 0;
    if (loop.time() < 0.1)
      seen["free"] = static_cast<double>(grid.centresFrom(odds::kSeenThrough, odds::kTrusted).size());
  });
  for (const auto& [name, value] : result.score.figures()) seen[name] = value;
  return seen;
}

enum Where { kCourse, kWithLidar, kForest };
enum Effect { kRaises, kLowers };

struct Case {
  const char* key;
  const char* value;
  Where where;
  Effect effect;
  const char* figure;
};

const std::vector<Case> kCases{{"limits.max_vel", "1", kCourse, kLowers, "speed"},
                               {"limits.max_acc", "1", kCourse, kLowers, "acceleration"},
                               {"limits.max_jerk", "5", kCourse, kLowers, "jerk"},
                               {"limits.max_yaw_rate", "0.2", kCourse, kLowers, "yaw_rate"},
                               {"limits.max_yaw_acc", "0.5", kCourse, kLowers, "yaw_acceleration"},
                               {"vehicle.body_radius", "0.4", kCourse, kRaises, "clearance"},
                               {"vehicle.tracking_margin", "0.25", kCourse, kRaises, "clearance"},
                               {"vehicle.tracking_limit", "0.1", kCourse, kLowers, "speed_cap"},
                               {"sensor.max_range", "2", kCourse, kLowers, "mapped"},
                               {"sensor.empty_range", "1.5", kCourse, kLowers, "speed_cap"},
                               {"sensor.timeout", "0.11", kCourse, kRaises, "waiting"},
                               {"sensor.start_trust", "0.1", kCourse, kLowers, "distance"},
                               {"lidar.fov_horizontal", "2", kWithLidar, kLowers, "mapped"},
                               {"lidar.fov_up", "0.1", kWithLidar, kLowers, "free"},
                               {"lidar.fov_down", "0.1", kWithLidar, kLowers, "mapped"},
                               {"map.resolution", "0.15", kCourse, kLowers, "voxels"},
                               {"map.width", "30", kCourse, kRaises, "voxels"},
                               {"map.height", "3", kCourse, kLowers, "voxels"},
                               {"map.period", "0.15", kCourse, kLowers, "replans"},
                               {"roadmap.enabled", "false", kCourse, kLowers, "roadmap"},
                               {"roadmap.samples", "10", kForest, kLowers, "roadmap"},
                               {"roadmap.side", "0.5", kForest, kLowers, "roadmap"},
                               {"roadmap.max_paths", "1", kForest, kLowers, "candidates"},
                               {"roadmap.max_length_ratio", "1", kForest, kLowers, "candidates"},
                               {"optimizer.smoothness_weight", "0.5", kCourse, kLowers, "energy"},
                               {"optimizer.comfort_weight", "20", kCourse, kRaises, "clearance"},
                               {"refinement.enabled", "false", kForest, kLowers, "refined"},
                               {"refinement.min_visibility", "0.01", kForest, kLowers, "refined"},
                               {"refinement.stop_preview", "2", kForest, kLowers, "early_speed"},
                               {"yaw.active", "false", kForest, kLowers, "looking_aside"},
                               {"yaw.smoothness_weight", "50", kForest, kLowers, "turning"},
                               {"planner.horizon", "2.5", kForest, kLowers, "plan_length"},
                               {"planner.lead", "0.1", kCourse, kRaises, "reaction_time"},
                               {"planner.waypoint_radius", "3", kCourse, kLowers, "on_first_leg"},
                               {"planner.goal_shift", "0", kCourse, kLowers, "replans"},
                               {"planner.explore", "true", kForest, kLowers, "plans_into_unknown"},
                               {"planner.verified_stop", "false", kCourse, kRaises, "unverified"}};

std::array<Scenario, 3> scenarios() {
  Scenario base = course(
      {pole(2.2, 0.2, 0.5), pole(3.4, -1.6, 0.4), pole(4, 1.6), pole(4.2, -0.4, 0.1), wall(7, -6, 7, 6)},
      Vec3::Zero(), 2.5);
  base.waypoints = {{4.2, -0.3, 1}, {5, 5, 1}};
  base.simulator.camera.width = 160;
  base.simulator.camera.height = 120;
  base.simulator.lidar.points = 3000;
  base.faults.controller_lag = 0.02;
  base.faults.blackout_at = 1.5;
  base.simulator.fault_for = 0.2;
  base.faults.time_limit = 2.5;
  Scenario with_lidar = base;
  with_lidar.simulator.sensor = "both";
  Scenario forest(randomForest(0.4, 1));  // some settings act only at speed, or where there are several ways
  forest.simulator = base.simulator;
  forest.faults.time_limit = 12;
  return {base, with_lidar, forest};
}

/// The least and the most of each figure over flights that differ by millimetres. A flight is chaotic, so
/// only what lies well outside that is an effect.
std::pair<Figures, Figures> rangeOfChance(Scenario scenario) {
  Figures least = figuresOfFlight(scenario);
  Figures most = least;
  for (int i = 0; i < 5; ++i) {
    scenario.start.y() += 0.001;
    for (const auto& [name, value] : figuresOfFlight(scenario)) {
      least[name] = std::min(least[name], value);
      most[name] = std::max(most[name], value);
    }
  }
  for (auto& [name, low] : least) {
    const double spread = most[name] - low;
    low -= spread / 4;
    most[name] += spread / 4;
  }
  return {least, most};
}

TEST(Settings, EachHasTheEffectThatItShould) {
  const std::array<Scenario, 3> usual = scenarios();
  const std::array ranges{rangeOfChance(usual[0]), rangeOfChance(usual[1]), rangeOfChance(usual[2])};
  for (const Case& tried : kCases) {
    Scenario changed = usual.at(tried.where);
    changed.set(tried.key, tried.value);
    const auto& [least, most] = ranges.at(tried.where);
    const double found = figuresOfFlight(changed).at(tried.figure);
    EXPECT_TRUE(tried.effect == kRaises ? found > most.at(tried.figure) : found < least.at(tried.figure))
        << tried.key << " took " << tried.figure << " to " << found << ", and chance takes it from "
        << least.at(tried.figure) << " to " << most.at(tried.figure);
  }
}

/// Settings that describe the vehicle, each with where its value must turn up.
std::map<std::string, double> describedBy(const Settings& settings) {
  std::map<std::string, double> values;
  const auto addAngles = [&](const std::string& prefix, const Mat3& turn) {
    values[prefix + "roll"] = std::atan2(turn(2, 1), turn(2, 2));
    values[prefix + "pitch"] = -std::asin(turn(2, 0));
    values[prefix + "yaw"] = bearing(turn.col(0));
  };
  const Pose camera = cameraMount(settings.sensor) * Pose{opticalToBody().transpose(), Vec3::Zero()};
  for (const auto& [prefix, mount] :
       {std::pair<std::string, Pose>("sensor.", camera), {"lidar.", lidarMount(settings.lidar)}}) {
    for (int axis = 0; axis < 3; ++axis) values[prefix + "xyz"[axis]] = mount.position[axis];
    addAngles(prefix, mount.rotation);
  }
  addAngles("vehicle.odometry_", odometryMount(settings.vehicle).rotation);
  const Response response = responseAtStart(settings);
  const AutopilotLimits limits = AutopilotLimits::of(settings);
  values.insert({{"vehicle.lag", response.lag},
                 {"vehicle.gain", response.gain},
                 {"vehicle.drag", response.drag},
                 {"vehicle.stiffness", response.stiffness},
                 {"vehicle.damping", response.damping},
                 {"vehicle.yaw_lag", response.yaw_lag},
                 {"autopilot.max_vel", limits.speed},
                 {"autopilot.max_climb", limits.climb},
                 {"autopilot.max_sink", limits.sink},
                 {"autopilot.max_tilt", limits.tilt},
                 {"autopilot.max_jerk", limits.jerk},
                 {"autopilot.max_yaw_rate", limits.yaw_rate}});
  return values;
}

TEST(Settings, EachThatDescribesTheVehicleTurnsUpInItsOwnPlaceAlone) {
  const std::map<std::string, double> usual = describedBy(Settings());
  for (const auto& entry : usual) {
    Settings settings;
    settings.set(entry.first, "0.45");
    for (const auto& [key, value] : describedBy(settings)) {
      const double expected = key == entry.first ? 0.45 : usual.at(key);
      EXPECT_TRUE(value == expected || std::abs(value - expected) < 1e-9)
          << entry.first << " made " << key << " " << value;
    }
  }
}

/// The text of a test; empty if there is none of that name.
std::string sourceOfTest(const std::string& file, const std::string& name) {
  const std::string text = bytesOfFile(RAPTOR_SOURCE_DIR "/" + file + "_test.cpp");
  const size_t start = text.find(", " + name + ") {");
  return start == std::string::npos ? "" : text.substr(start, text.find("\n}\n", start) - start);
}

TEST(Settings, EachHasACaseOrIsUsedByTheTestThatIsNamedForIt) {
  const std::string reading = "ros_io/tests/conversions";
  const std::string mapping = "plan_env/tests/mapping";
  const std::string lidar = "plan_env/tests/lidar";
  const std::string ranges = "ItsOwnRangesStandBeforeThoseOfTheCamera";
  const std::string optimizer = "bspline_opt/tests/optimization";
  const std::string perception = "active_perception/tests/perception";
  const std::string link_loss = "StartsByItselfWhenTheLinkIsLostButNotWhenTheClientSignsOff";
  const std::string weights = "EachSettingPullsItsOwnWay";
  const std::string movers = "tools/tests/movers";
  const std::string vehicles = "tools/tests/vehicles";
  const std::string autopilots = "tools/tests/autopilots";
  const std::string intrinsics = "FastPlannersSimulatorNeedsNeitherTfNorCameraInfo";
  const std::map<std::string, std::pair<std::string, std::string>> own{
      {"sensor.min_range", {mapping, "NoGuessReachesIntoTheMinimumRange"}},
      {"lidar.min_range", {lidar, ranges}},
      {"lidar.max_range", {lidar, ranges}},
      {"lidar.empty_range", {lidar, ranges}},
      {"lidar.time_offset", {"tools/tests/check", "ItFindsALidarsMountAndTimeOffset"}},
      {"sensor.depth_scale", {"tools/tests/check", "ItFindsTheScaleOfTheDepth"}},
      {"sensor.noise", {mapping, "AReadingConfirmsAVoxelOnlyFromWhereItsNoiseIsSmall"}},
      {"optimizer.point_spacing", {optimizer, weights}},
      {"optimizer.comfort_distance", {optimizer, weights}},
      {"optimizer.collision_weight", {optimizer, weights}},
      {"optimizer.feasibility_weight", {optimizer, weights}},
      {"optimizer.guide_weight", {optimizer, weights}},
      {"optimizer.evaluations", {optimizer, weights}},
      {"planner.switch_margin", {optimizer, "TheIncumbentIsFavouredByTheMargin"}},
      {"refinement.view_weight", {perception, "RefinementLeavesMoreRoomToStopOnceTheFrontierShows"}},
      {"refinement.stop_weight", {perception, "ItSlowsForLittleRoomAsMuchAsTheWeightSays"}},
      {"yaw.lateral_weight", {perception, "FadesAsideAndAheadAsItsWeightsSay"}},
      {"yaw.longitudinal_weight", {perception, "FadesAsideAndAheadAsItsWeightsSay"}},
      {"sensor.mount", {reading, "TheMountIsTheSameByTfSettingsOrCameraPose"}},
      {"sensor.fx", {reading, intrinsics}},
      {"sensor.fy", {reading, intrinsics}},
      {"sensor.cx", {reading, intrinsics}},
      {"sensor.cy", {reading, intrinsics}},
      {"lidar.frame", {reading, "ACloudInAnotherWorldOrAnUnknownFrameIsRefused"}},
      {"vehicle.twist_frame", {reading, "OdometryThatIsTurnedOnTheAirframeGivesTheAirframesPose"}},
      {"sensor.mask", {"tools/tests/depth", "AMaskHidesPropellersAndTheLogReplaysWithoutIt"}},
      {"sensor.time_offset", {"tools/tests/check", "ItFindsTheOffsetTheMountAndTheTwistTogether"}},
      {"sensor.clear_above",
       {"tools/tests/heights", "AStartOnTheFloorOrATableIsRefusedUnlessTheAirAboveIsVouchedFor"}},
      {"map.memory_cells", {mapping, "TheMemoryKeepsToItsCapAndForgetsTheFarthestFirst"}},
      {"planner.threads", {"tools/tests/sensors", "DoNotChangeAFlight"}},
      {"planner.max_detour", {"tools/tests/routes", "AnEndlessWallIsFollowedNoFurtherThanTheLongestDetour"}},
      {"planner.patience", {"tools/tests/settings", "PatienceBoundsAHopelessSearch"}},
      {"planner.seed", {"tools/tests/settings", "OneSeedGivesOneRoadmap"}},
      {"limits.min_height",
       {"tools/tests/settings", "TheHeightsSendItRoundABarThatItWouldElsePassOverOrUnder"}},
      {"limits.max_height",
       {"tools/tests/settings", "TheHeightsSendItRoundABarThatItWouldElsePassOverOrUnder"}},
      {"limits.fence", {"tools/tests/controls", "TheFenceIsKept"}},
      {"failsafe.on_failure", {"tools/tests/missions", "StartsByItselfAfterAGoalHasFailed"}},
      {"failsafe.on_link_loss", {"tools/tests/missions", link_loss}},
      {"failsafe.link_timeout", {"tools/tests/missions", link_loss}},
      {"limits.max_climb", {autopilots, "ClimbAndSinkKeepTheirOwnLimits"}},
      {"limits.max_sink", {autopilots, "ClimbAndSinkKeepTheirOwnLimits"}},
      {"vehicle.controller", {"plan_manage/tests/arbiter", "FallsSilentOnlyAfterTheLearnedWindHasFaded"}},
      {"vehicle.learning", {vehicles, "ALargeTrackingErrorNeverCostsTheClearance"}},
      {"vehicle.max_feed_forward", {vehicles, "WithoutFeedForwardASoftOneIsSlowerButStaysClear"}},
      {"vehicle.goal_tolerance", {vehicles, "TheToleranceAtTheGoalSuitsTheController"}},
      {"vehicle.take_off_height",
       {"tools/tests/ground", "ItLandsWhereItTookOffThoughItHasNeverSeenThePlace"}},
      {"autopilot.timeout",
       {"vehicle/tests/autopilot", "ATimeOutThatCannotBeReadIsTakenFromTheSettingsOrElseIsStock"}},
      {"movers.enabled", {movers, "TheJudgeTellsABreachFromAContactThatIsNone"}},
      {"movers.max_vel", {"plan_manage/tests/reach", "BrakesSoonerForMoversThatMayBeQuicker"}},
      {"movers.max_acc", {"plan_manage/tests/reach", "BrakesSoonerForMoversThatMayBeQuicker"}},
      {"movers.berth", {movers, "GetTheBerthThatIsSetAndAreNotFlownOver"}},
      {"movers.wait", {movers, "AtABlockedDoorItWaitsBeforeItGoesRound"}},
      {"movers.overhead", {movers, "AmongSeveralACameraRisesAboveTheirHeadsUnlessThatIsSwitchedOff"}}};
  Settings settings;
  const std::map<std::string, double> described = describedBy(settings);
  for (const SettingField& field : settingTable(settings)) {
    const bool has_case =
        std::any_of(kCases.begin(), kCases.end(), [&](const Case& c) { return field.key == c.key; });
    const bool is_further = field.key.rfind("sensor", 0) == 0 && field.key[6] != '.';  // see rig_test.cpp
    if (has_case || is_further || described.count(field.key) > 0 || field.key.rfind("ros.", 0) == 0) continue;
    ASSERT_EQ(own.count(field.key), 1U) << field.key;
    const auto& [file, test] = own.at(field.key);
    EXPECT_TRUE(mentions(sourceOfTest(file, test), field.key.substr(field.key.find('.') + 1))) << field.key;
  }
}

TEST(Settings, TheHeightsSendItRoundABarThatItWouldElsePassOverOrUnder) {
  Scenario scenario = course({Solid::box({5, 0, 1}, {0.3, 5, 0.2})}, {10, 0, 1});
  Track free;
  EXPECT_TRUE(arrives(fly(scenario, free.watcher())));
  EXPECT_GT(free.bounds.sizes().z(), 0.3);
  scenario.settings.limits.min_height = 0.9;
  scenario.settings.limits.max_height = 1.1;
  Track kept;
  EXPECT_TRUE(arrives(fly(scenario, kept.watcher())));
  EXPECT_LE(kept.bounds.sizes().z(), 0.2);
}

TEST(Settings, OneSeedGivesOneRoadmap) {
  const auto roadmapWith = [](int seed) {
    Scenario scenario = scenarios()[kForest];
    scenario.settings.planner.seed = seed;
    scenario.faults.time_limit = 1;
    LockStep loop(scenario);
    fly(loop);
    return loop.planner().mission().display().roadmap;
  };
  EXPECT_TRUE(roadmapWith(1) == roadmapWith(1));
  EXPECT_FALSE(roadmapWith(1) == roadmapWith(2));
}

TEST(Settings, PatienceBoundsAHopelessSearch) {
  Scenario scenario = course({wall(3, -60, 3, 60)}, {6, 0, 1}, 2.5);
  scenario.settings.planner.patience = 5;
  const FlightResult result = fly(scenario);
  EXPECT_TRUE(endsAs(result, "no_route"));
  EXPECT_LT(result.score.time, 15);
}

}  // namespace
}  // namespace raptor
