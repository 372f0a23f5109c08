#include "raptor/nodes/site_markers.h"

namespace raptor {
namespace {

/// The polygon at the zone's lower and upper end, with posts between. An end that it lacks is drawn a little
/// way from the vehicle's `height`.
void outlineZone(const Zone& zone, double height, std::vector<Path>& outline) {
  constexpr double kReach = 1;  // m
  const double low =
      std::isfinite(zone.min_height) ? zone.min_height : std::min(height, zone.max_height) - kReach;
  const double high =
      std::isfinite(zone.max_height) ? zone.max_height : std::max(height, zone.min_height) + kReach;
  for (const double z : {low, high}) {
    Path& ring = outline.emplace_back();
    for (const Vec<2>& corner : zone.polygon) ring.emplace_back(corner.x(), corner.y(), z);
    ring.push_back(Vec3(ring.front()));
  }
  for (const Vec<2>& corner : zone.polygon)
    outline.push_back({{corner.x(), corner.y(), low}, {corner.x(), corner.y(), high}});
}

void drawZones(const Mission& mission, double height, Sketch& sketch) {
  const std::vector<Zone> zones =
      zonesWithFence(mission.zones(), mission.settings().limits, mission.mapper().siteToEstimate());
  const auto draw = [&](Zone::Kind kind, const char* name, const Colour& colour) {
    std::vector<Path> outline;
    for (const Zone& zone : zones) {
      if (zone.kind == kind) outlineZone(zone, height, outline);
    }
    sketch.lines(name, outline, 0.05, colour);
  };
  draw(Zone::kKeepIn, "fence", {0.5F, 0.05F, 0.05F, 1});
  draw(Zone::kKeepOut, "keep_out", {0.95F, 0.1F, 0.1F, 1});
  draw(Zone::kSlow, "slow", {1, 0.6F, 0, 1});
  draw(Zone::kClear, "clear", {0.3F, 0.75F, 0.3F, 1});
}

Pose trailToSteady(const Mapper& mapper) { return mapper.map().site() ? mapper.siteToSteady() : Pose(); }

}  // namespace

void SiteMarkers::follow(const Mapper& mapper) {
  constexpr double kStride = 0.2;  // m
  constexpr size_t kMostPlaces = 2000;
  if (std::exchange(restarts_, mapper.restarts()) != mapper.restarts()) trail_.clear();
  if (mapper.poses().empty() || mapper.awaitsSite()) return;
  const Vec3 here = trailToSteady(mapper).inverse() * mapper.poses().latest().pose.position;
  if (trail_.empty() || (here - trail_.back()).norm() > kStride) trail_.push_back(here);
  if (trail_.size() > kMostPlaces) trail_ = resample(trail_, kMostPlaces / 2);
}

visualization_msgs::MarkerArray SiteMarkers::draw(const Mission& mission, const MissionProgress& progress,
                                                  const std_msgs::Header& header) {
  const Mapper& mapper = mission.mapper();
  const Path trail = transformed(trail_, mapper.frame().toEstimate() * trailToSteady(mapper));
  Sketch sketch(header, Pose());
  sketch.lines("trail", {trail}, 0.04, {0.9F, 0.1F, 0.55F, 0.8F});
  drawZones(mission, trail.empty() ? 0 : trail.back().z(), sketch);
  drawWaypoints(mission, progress, sketch);
  return sketch.drawn;
}

/// Those of a mission bear the numbers of their steps.
void SiteMarkers::drawWaypoints(const Mission& mission, const MissionProgress& progress, Sketch& sketch) {
  Path places;
  std::vector<size_t> numbers;
  for (size_t i = 0; i < progress.steps.size() && progress.result == GoalResult::kUnderWay; ++i) {
    if (progress.steps[i].step.kind != MissionStep::kGo) continue;
    places.push_back(mission.mapper().siteToEstimate() * progress.steps[i].step.place);
    numbers.push_back(i + 1);
  }
  if (places.empty()) places = mission.standingGoal();
  sketch.balls("waypoints", places, 0.2, {0.04F, 0.56F, 0.24F, 1});
  sketch.lines("legs", {places}, 0.02, {0.04F, 0.56F, 0.24F, 0.6F});
  most_numbers_ = std::max(most_numbers_, numbers.size());
  for (size_t i = 0; i < most_numbers_; ++i) {
    const bool is_used = i < numbers.size();
    sketch.text("steps", is_used ? Vec3(places[i] + 0.4 * Vec3::UnitZ()) : Vec3::Zero(),
                is_used ? std::to_string(numbers[i]) : "", static_cast<int>(i));
  }
}

}  // namespace raptor
