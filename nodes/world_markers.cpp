#include "raptor/nodes/world_markers.h"

#include "raptor/nodes/sketch.h"

namespace raptor {
namespace {

using visualization_msgs::Marker;

void addSolid(const Solid& solid, const char* name, const Colour& colour, const std_msgs::Header& header,
              visualization_msgs::MarkerArray& drawn) {
  Marker marker =
      makeMarker(header, name, solid.round ? Marker::CYLINDER : Marker::CUBE, 2 * solid.half, colour);
  marker.id = static_cast<int>(drawn.markers.size());
  put(marker.pose.position, solid.centre);
  putRotation(marker.pose.orientation, solid.axes);
  drawn.markers.push_back(marker);
}

/// Nothing if all of it is above `top`. One that leans is left whole.
std::optional<Solid> cutOff(Solid solid, double top) {
  const double reach = solid.axes.row(2).cwiseAbs().dot(solid.half);
  if (solid.centre.z() - reach >= top) return std::nullopt;
  const double excess = solid.axes(2, 2) > 0.999 ? std::max(solid.centre.z() + reach - top, 0.0) : 0;
  solid.centre.z() -= excess / 2;
  solid.half.z() -= excess / 2;
  return solid;
}

visualization_msgs::MarkerArray drawWorld(const World& world, double top, const std_msgs::Header& header) {
  const Colour grey{0.45F, 0.45F, 0.5F, 0.15F};
  visualization_msgs::MarkerArray drawn;
  drawn.markers.emplace_back().action = Marker::DELETEALL;
  for (const Solid& solid : world.solids) {
    if (const auto rest = cutOff(solid, top)) addSolid(*rest, "solids", grey, header, drawn);
  }
  Marker dots = makeMarker(header, "cloud", Marker::POINTS, Vec3::Constant(world.cloud.spacing() / 2), grey);
  for (const auto& bucket : world.cloud.buckets()) {
    for (const Eigen::Vector3f& point : bucket.second) put(dots.points.emplace_back(), point.cast<double>());
  }
  if (!dots.points.empty()) drawn.markers.push_back(dots);
  return drawn;
}

}  // namespace

WorldMarkers::WorldMarkers(NodeSetup& setup, const World& world, const std::string& frame)
    : world_(world),
      header_(headerOf(ros::Time(), frame)),
      still_(setup.node().advertise<visualization_msgs::MarkerArray>("raptor/sim/world", 1, true)),
      walkers_(setup.node().advertise<visualization_msgs::MarkerArray>("raptor/sim/walkers", 1)) {}

void WorldMarkers::publish(double height, double time) {
  constexpr double kStep = 0.5;  // m
  if (!period_.due()) return;
  // To draw a large cloud again would hold up the simulation, so a cloud is drawn once, and whole.
  const bool is_cut = world_.cloud.buckets().empty();
  if (drawn_for_ == kInfinity ||
      (is_cut && std::abs(height - drawn_for_) > kStep && still_.getNumSubscribers() > 0)) {
    drawn_for_ = height;
    still_.publish(drawWorld(world_, is_cut ? height + kDrawnHeadroom : kInfinity, header_));
  }
  if (world_.walkers.empty()) return;
  visualization_msgs::MarkerArray drawn;
  for (const Walker& walker : world_.walkers)
    addSolid(Solid::of(walker, time), "walkers", {0.55F, 0.35F, 0.17F, 0.7F}, header_, drawn);
  walkers_.publish(drawn);
}

}  // namespace raptor
