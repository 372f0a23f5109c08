#include "raptor/nodes/markers.h"

#include "raptor/nodes/sketch.h"

namespace raptor {
namespace {

void outlineView(const Pose& body, const FieldOfView& view, std::vector<Path>& outline) {
  constexpr int kSteps = 12;
  const Vec3 eye = body * view.offset;
  for (const double elevation : {view.up, -view.down}) {
    Path& rim = outline.emplace_back(Path{eye});
    for (int i = -kSteps; i <= kSteps; ++i) {
      const Vec3 level = heading(view.yaw + view.half_width * i / kSteps);
      rim.push_back(eye +
                    body.rotation * (std::cos(elevation) * level + std::sin(elevation) * Vec3::UnitZ()));
    }
    rim.push_back(eye);
  }
}

/// A cage round where it is taken to be, and a line to where it is going.
std::vector<Path> outlineOfMovers(const std::vector<Mover>& movers, double now) {
  std::vector<Path> outline;
  for (const Mover& mover : movers) {
    for (const double share : {0.0, 0.5, 1.0}) {
      const Vec3 middle = mover.at(now) + share * mover.height * Vec3::UnitZ();
      Path& ring = outline.emplace_back();
      for (int i = 0; i <= 16; ++i)
        ring.emplace_back(middle + (mover.radius + mover.position_error) * heading(i * kPi / 8));
      if (share == 0.5) outline.push_back({middle, middle + kMoverTuning.memory * mover.velocity});
    }
  }
  return outline;
}

std::vector<Path> outlineOfVehicle(const Pose& body, double radius) {
  std::vector<Path> outline;
  for (int rotor = 0; rotor < 4; ++rotor) {
    const Vec3 hub = 0.6 * radius * heading(kPi / 4 + rotor * kPi / 2);
    outline.push_back({body.position, body * hub});
    Path& ring = outline.emplace_back();
    for (int i = 0; i <= 12; ++i) ring.push_back(body * Vec3(hub + 0.4 * radius * heading(i * kPi / 6)));
  }
  return outline;
}

}  // namespace

visualization_msgs::MarkerArray drawMission(const Mission& mission, const std_msgs::Header& header,
                                            double body_radius) {
  const ReplanDisplay& display = mission.display();
  const PlannerStatus& status = mission.status();
  const Pose& to_estimate = mission.mapper().frame().toEstimate();
  Sketch sketch(header, to_estimate);
  sketch.lines("roadmap", display.roadmap, 0.012, {0.5F, 0.5F, 0.5F, 0.6F});
  sketch.lines("candidates", display.candidates, 0.03, {0.48F, 0.17F, 0.75F, 0.8F});
  sketch.lines("guide", {display.guide}, 0.05, {0.88F, 0.53F, 0, 1});
  sketch.ball("frontier", display.frontier, 0.2, {0.9F, 0, 0.64F, 1});
  sketch.ball(
      "goal",
      status.waypoints > 0 ? std::optional(to_estimate.inverse() * status.goal_position) : std::nullopt, 0.3,
      {0.04F, 0.56F, 0.24F, 0.7F});
  if (const auto& held = mission.held()) {
    const auto [committed, brake] = traceParts(*held, header.stamp.toSec());
    sketch.lines("committed", {committed}, 0.08, {0.04F, 0.7F, 0.24F, 1});
    sketch.lines("brake", {brake}, 0.08, {0.84F, 0.16F, 0.16F, 1});
  }

  const Mapper& mapper = mission.mapper();
  sketch.lines("movers", outlineOfMovers(mapper.map().movers(), header.stamp.toSec()), 0.04,
               {1, 0.33F, 0, 1});
  const Pose body = mapper.poses().empty() ? Pose() : mapper.poses().latest().pose;
  sketch.lines("vehicle", outlineOfVehicle(body, body_radius), 0.035, {0, 0, 0, 1});
  if (mapper.rig()) {
    std::vector<Path> views;
    for (const FieldOfView& view : mapper.rig()->views()) outlineView(body, view, views);
    sketch.lines("view", views, 0.012, {0.1F, 0.1F, 0.1F, 0.8F});
  }
  sketch.text("status", body.position + Vec3(0, 0, 1.5), describe(status));
  return sketch.drawn;
}

}  // namespace raptor
