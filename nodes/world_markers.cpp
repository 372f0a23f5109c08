#include "raptor/nodes/world_markers.h"

#include "raptor/nodes/markers.h"
#include "raptor/nodes/node_setup.h"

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

}  // namespace

visualization_msgs::MarkerArray drawWorld(const World& world, const std_msgs::Header& header) {
  const Colour grey{0.45F, 0.45F, 0.5F, 0.15F};
  visualization_msgs::MarkerArray drawn;
  for (const Solid& solid : world.solids) addSolid(solid, "solids", grey, header, drawn);
  Marker dots = makeMarker(header, "cloud", Marker::POINTS, Vec3::Constant(world.cloud.spacing() / 2), grey);
  for (const auto& bucket : world.cloud.buckets()) {
    for (const Eigen::Vector3f& point : bucket.second) put(dots.points.emplace_back(), point.cast<double>());
  }
  if (!dots.points.empty()) drawn.markers.push_back(dots);
  return drawn;
}

visualization_msgs::MarkerArray drawWalkers(const World& world, double time, const std_msgs::Header& header) {
  visualization_msgs::MarkerArray drawn;
  for (const Walker& walker : world.walkers)
    addSolid(Solid::of(walker, time), "walkers", {0.55F, 0.35F, 0.17F, 0.7F}, header, drawn);
  return drawn;
}

}  // namespace raptor
