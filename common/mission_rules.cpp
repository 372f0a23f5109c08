#include "raptor/common/mission_rules.h"

#include "raptor/common/prism.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

struct Range {
  const char* key;
  std::optional<double> value;  ///< nothing if it is not given
  double low;
  double high;
  const char* unit;
};

std::optional<double> unlessInfinite(double value) {
  return value == kInfinity ? std::nullopt : std::optional(value);
}

std::optional<KeyFault> firstOutside(std::initializer_list<Range> ranges) {
  for (const auto& [key, value, low, high, unit] : ranges) {
    if (value && !(*value >= low && *value <= high))
      return {{key, key + (" is " + toText(*value)) + "; allowed: " + toText(low) + " to " + toText(high) +
                        " " + unit}};
  }
  return std::nullopt;
}

Range speedRange(std::optional<double> max_vel) { return {"max_vel", max_vel, 0.1, 30, "m/s"}; }

std::optional<KeyFault> faultOfPlace(const std::string& key, const Vec3& place) {
  if (place.norm() < kFarthestPlace) return std::nullopt;
  return {{key, key + " is not finite, or over 10000 km from the origin"}};
}

}  // namespace

std::optional<KeyFault> faultOf(const Zone& zone) {
  if (!Prism::over(zone.polygon))
    return {
        {"polygon", "the polygon needs 3 to 200 corners that enclose an area, and edges that do not cross"}};
  if (!(zone.min_height < zone.max_height)) return {{"max_height", "max_height is not above min_height"}};
  return zone.kind == Zone::kSlow ? firstOutside({speedRange(zone.max_vel)}) : std::nullopt;
}

std::optional<KeyFault> faultOf(const LegOptions& leg) {
  if (leg.heading && leg.look_at) return {{"look_at", "give heading or look_at, not both"}};
  if (auto fault = faultOfPlace("look_at", leg.look_at.value_or(Vec3::Zero()))) return fault;
  return firstOutside({{"heading", leg.heading, -6.3, 6.3, "radians"},
                       speedRange(unlessInfinite(leg.max_vel)),
                       {"within", unlessInfinite(leg.within), 0.2, 1000, "m"},
                       {"tolerance", leg.tolerance, 0.05, 100, "m"}});
}

std::optional<KeyFault> faultOf(const MissionStep& step, const MissionStep* before) {
  const bool takes_off = step.kind == MissionStep::kTakeOff;
  if (before != nullptr && takes_off != (before->kind == MissionStep::kLand))
    return {{"", takes_off ? "take_off must come first, or after land" : "only take_off can follow land"}};
  if (takes_off) return firstOutside({{"take_off", step.height, 0.3, 120, "m"}});
  if (auto fault = faultOfPlace("go", step.place)) return fault;
  if (auto fault = faultOf(step.leg)) return fault;
  return firstOutside({{"wait", step.wait, 0, 3600, "s"}});
}

std::string nameOfStep(const MissionPlan& plan, size_t index) {
  const int line = plan.steps.at(index).line;
  return "step " + std::to_string(index + 1) + (line > 0 ? " (line " + std::to_string(line) + ")" : "");
}

std::string describe(const MissionStep& step) {
  if (step.kind == MissionStep::kTakeOff) return "take off to " + toText(step.height) + " m";
  if (step.kind == MissionStep::kGo) return "go to " + toText(step.place);
  return step.kind == MissionStep::kHome ? "go home" : "land";
}

LegOptions moved(LegOptions leg, const Pose& change) {
  if (leg.heading) leg.heading = wrapAngle(*leg.heading + bearing(change.rotation.col(0)));
  if (leg.look_at) leg.look_at = change * *leg.look_at;
  return leg;
}

MissionPlan moved(MissionPlan plan, const Pose& change) {
  for (MissionStep& step : plan.steps) {
    step.place = change * step.place;
    step.leg = moved(step.leg, change);
  }
  for (Zone& zone : plan.zones) {
    for (Vec<2>& corner : zone.polygon) corner = (change * Vec3(corner.x(), corner.y(), 0)).head<2>();
    zone.min_height += change.position.z();
    zone.max_height += change.position.z();
  }
  return plan;
}

}  // namespace raptor
