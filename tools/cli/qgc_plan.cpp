#include "raptor/tools/cli/qgc_plan.h"

#include <GeographicLib/LocalCartesian.hpp>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "raptor/common/input_error.h"
#include "raptor/common/mission_rules.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

using nlohmann::json;

/// MAVLink's MAV_CMD.
enum MavCommand {
  kWaypoint = 16,
  kReturnToLaunch = 20,
  kLandThere = 21,
  kTakeOffThere = 22,
  kChangeSpeed = 178
};

std::string nameOfCommand(int command) {
  static const std::map<int, std::string> names{{kWaypoint, "NAV_WAYPOINT"},
                                                {17, "NAV_LOITER_UNLIM"},
                                                {18, "NAV_LOITER_TURNS"},
                                                {19, "NAV_LOITER_TIME"},
                                                {kReturnToLaunch, "NAV_RETURN_TO_LAUNCH"},
                                                {kLandThere, "NAV_LAND"},
                                                {kTakeOffThere, "NAV_TAKEOFF"},
                                                {31, "NAV_LOITER_TO_ALT"},
                                                {82, "NAV_SPLINE_WAYPOINT"},
                                                {84, "NAV_VTOL_TAKEOFF"},
                                                {85, "NAV_VTOL_LAND"},
                                                {93, "NAV_DELAY"},
                                                {112, "CONDITION_DELAY"},
                                                {115, "CONDITION_YAW"},
                                                {177, "DO_JUMP"},
                                                {kChangeSpeed, "DO_CHANGE_SPEED"},
                                                {183, "DO_SET_SERVO"},
                                                {189, "DO_LAND_START"},
                                                {195, "DO_SET_ROI_LOCATION"},
                                                {197, "DO_SET_ROI_NONE"},
                                                {201, "DO_SET_ROI"},
                                                {203, "DO_DIGICAM_CONTROL"},
                                                {205, "DO_MOUNT_CONTROL"},
                                                {206, "DO_SET_CAM_TRIGG_DIST"},
                                                {530, "SET_CAMERA_MODE"},
                                                {1000, "DO_GIMBAL_MANAGER_PITCHYAW"},
                                                {2000, "IMAGE_START_CAPTURE"},
                                                {2001, "IMAGE_STOP_CAPTURE"},
                                                {2500, "VIDEO_START_CAPTURE"},
                                                {2501, "VIDEO_STOP_CAPTURE"}};
  const auto found = names.find(command);
  return (found == names.end() ? "" : found->second + ", ") + "MAV_CMD " + std::to_string(command);
}

void checkCoordinates(double latitude, double longitude) {
  if (!(std::abs(latitude) <= 90 && std::abs(longitude) <= 180))
    throw InputError(toText(latitude) + ", " + toText(longitude) + " is not a latitude and a longitude");
}

class PlanReader {
 public:
  PlanReader(const json& mission, const GeoOrigin& origin)
      : origin_(origin),
        projection_(origin.latitude, origin.longitude, mission.at("plannedHomePosition").at(2)),
        home_(placeOf(mission.at("plannedHomePosition"))),
        heeds_yaw_(mission.value("firmwareType", 0) != kArduPilot),
        usual_speed_(mission.value("hoverSpeed", kInfinity)),
        speed_(usual_speed_) {}

  void readItem(const json& item) {
    if (!item.value("autoContinue", true)) throw InputError("raptor cannot wait for a word to continue");
    const auto parameter = [&](int number) {
      const json& value = item.at("params").at(number - 1);
      return value.is_null() ? 0 : value.get<double>();
    };
    switch (item.at("command").get<int>()) {
      case kTakeOffThere:
        add({MissionStep::kTakeOff, Vec3::Zero(), {}, 0, heightOf(item)});
        here_ = home_ + heightOf(item) * Vec3::UnitZ();
        return goOver(parameter(5), parameter(6));
      case kWaypoint:
        if (parameter(3) != 0) throw InputError("raptor has no pass radius");
        return addWaypoint(item, parameter(1), parameter(2));
      case kChangeSpeed:
        if (parameter(1) > 1 || parameter(3) > 0) throw InputError("raptor changes the level speed only");
        if (parameter(2) != -1) speed_ = parameter(2) == -2 ? usual_speed_ : parameter(2);
        return;
      case kReturnToLaunch:
        add({MissionStep::kHome, Vec3::Zero(), {{}, {}, speed_}});
        return add({MissionStep::kLand});
      case kLandThere:
        goOver(parameter(5), parameter(6));
        return add({MissionStep::kLand});
      default:
        throw InputError("raptor flies only take-off, waypoints, changes of speed, return and landing");
    }
  }

  void readFence(const json& fence) {
    if (fence.contains("breachReturn")) throw InputError("raptor has no breach return point");
    if (!fence.value("polygon", json::array()).empty()) addPolygon(fence.at("polygon"), true);  // version 1
    for (const json& part : fence.value("polygons", json::array()))
      addPolygon(part.at("polygon"), part.at("inclusion"));
    for (const json& part : fence.value("circles", json::array())) {
      const json& circle = part.at("circle");
      addCircle(part.value("homeCentered", false) ? home_ : placeOf(circle.at("center")), circle.at("radius"),
                part.at("inclusion"));
    }
  }

  MissionPlan plan;

 private:
  static constexpr int kArduPilot = 3;  // MAV_AUTOPILOT; it passes over a waypoint's yaw

  /// At the origin's height.
  Vec3 placeOf(double latitude, double longitude) const {
    checkCoordinates(latitude, longitude);
    Vec3 offset;
    projection_.Forward(latitude, longitude, projection_.HeightOrigin(), offset.x(), offset.y(), offset.z());
    const auto rounded = [](double metres) { return std::round(1000 * metres) / 1000 + 0.0; };
    return {rounded(origin_.place.x() + offset.x()), rounded(origin_.place.y() + offset.y()),
            origin_.place.z()};
  }
  Vec3 placeOf(const json& pair) const { return placeOf(pair.at(0), pair.at(1)); }

  /// Over home. The numbers are MAVLink's MAV_FRAME.
  double heightOf(const json& item) const {
    const int frame = item.at("frame");
    const double altitude = item.at("params").at(6);
    if (frame == 3 || frame == 6) return altitude;
    if (frame == 0 || frame == 5) return altitude - projection_.HeightOrigin();
    throw InputError("its altitude is in MAV_FRAME " + std::to_string(frame) +
                     "; allowed: over home, or over sea level");
  }

  void add(const MissionStep& step) {
    if (const auto fault = faultOf(step, plan.steps.empty() ? nullptr : &plan.steps.back()))
      throw InputError(fault->text);
    plan.steps.push_back(step);
    if (step.kind == MissionStep::kGo) here_ = step.place;
  }

  void addWaypoint(const json& item, double hold, double acceptance) {
    constexpr double kUsualAcceptance = 1;  // m
    const json& params = item.at("params");
    if (params.at(4) == 0 && params.at(5) == 0) throw InputError("it has no latitude and longitude");
    MissionStep step{MissionStep::kGo, placeOf(params.at(4), params.at(5)) + heightOf(item) * Vec3::UnitZ()};
    if (heeds_yaw_ && !params.at(3).is_null())
      step.leg.heading = wrapAngle((90 - params.at(3).get<double>()) * kPi / 180);
    step.leg.max_vel = speed_;
    step.leg.tolerance = acceptance > 0 ? acceptance : kUsualAcceptance;
    step.wait = hold;
    add(step);
  }

  /// Level, to the place of a take-off or a landing. Zeros stand for where the vehicle is.
  void goOver(double latitude, double longitude) {
    constexpr double kSamePlace = 0.5;  // m
    if (latitude == 0 && longitude == 0) return;
    if (!here_) throw InputError("nothing before it gives the height at which to fly there");
    Vec3 place = placeOf(latitude, longitude);
    place.z() = here_->z();
    if ((place - *here_).norm() > kSamePlace) add({MissionStep::kGo, place, {{}, {}, speed_}});
  }

  void add(const Zone& zone) {
    if (const auto fault = faultOf(zone)) throw InputError(fault->text);
    plan.zones.push_back(zone);
  }

  void addPolygon(const json& corners, bool keeps_in) {
    Zone zone{keeps_in ? Zone::kKeepIn : Zone::kKeepOut};
    for (const json& corner : corners) zone.polygon.emplace_back(placeOf(corner).head<2>());
    add(zone);
  }

  /// As a polygon that errs on the safe side.
  void addCircle(const Vec3& centre, double radius, bool keeps_in) {
    constexpr int kCorners = 48;
    Zone zone{keeps_in ? Zone::kKeepIn : Zone::kKeepOut};
    const double to_corners = keeps_in ? radius : radius / std::cos(kPi / kCorners);
    for (int i = 0; i < kCorners; ++i)
      zone.polygon.emplace_back((centre + to_corners * heading(2 * kPi * i / kCorners)).head<2>());
    add(zone);
  }

  GeoOrigin origin_;
  GeographicLib::LocalCartesian projection_;
  Vec3 home_;
  bool heeds_yaw_;
  double usual_speed_;
  double speed_;
  std::optional<Vec3> here_;  ///< after the steps so far
};

}  // namespace

bool isQgcPlan(const std::string& path) {
  const auto extension = std::filesystem::path(path).extension();
  return extension == ".plan" || extension == ".PLAN";
}

MissionPlan readQgcPlan(const std::string& path, const std::optional<GeoOrigin>& origin, const Vec3& home) {
  const std::string text = readText(path);
  std::string part = path;  // that is being read
  try {
    const json file = json::parse(text);
    if (!file.is_object() || file.value("fileType", "") != "Plan")
      throw InputError("not a plan of QGroundControl");
    const json& mission = file.at("mission");
    const json& planned = mission.at("plannedHomePosition");
    const GeoOrigin anchor = origin ? *origin : GeoOrigin{planned.at(0), planned.at(1), home};
    checkCoordinates(anchor.latitude, anchor.longitude);
    PlanReader reader(mission, anchor);
    int number = 0;
    for (const json& item : mission.at("items")) {
      part = path + ": item " + std::to_string(++number);
      if (item.at("type") != "SimpleItem")
        throw InputError("raptor cannot fly the pattern " + quote(item.value("complexItemType", "")) +
                         "; use waypoints");
      part += " (" + nameOfCommand(item.at("command")) + ")";
      reader.readItem(item);
    }
    part = path + ": geoFence";
    reader.readFence(file.value("geoFence", json::object()));
    part = path;
    if (!file.value("rallyPoints", json::object()).value("points", json::array()).empty())
      throw InputError("raptor has no rally points; delete them");
    if (reader.plan.steps.empty()) throw InputError("it has nothing to fly");
    reader.plan.name = path;
    return reader.plan;
  } catch (const json::exception& error) {
    const std::string what = error.what();
    throw InputError(part + ": " + what.substr(what.find("] ") + 2, 200));
  } catch (const InputError& error) {
    throw InputError(part + ": " + error.what());
  }
}

}  // namespace raptor
