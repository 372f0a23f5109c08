#include "raptor/nodes/sketch.h"

#include "raptor/ros_io/message_writer.h"

namespace raptor {

using visualization_msgs::Marker;

Marker makeMarker(const std_msgs::Header& header, const std::string& name, int type, const Vec3& scale,
                  const Colour& colour) {
  Marker marker;
  marker.header = header;
  marker.ns = name;
  marker.type = type;
  marker.pose.orientation.w = 1;
  put(marker.scale, scale);
  marker.color.r = colour[0];
  marker.color.g = colour[1];
  marker.color.b = colour[2];
  marker.color.a = colour[3];
  return marker;
}

void Sketch::lines(const std::string& name, const std::vector<Path>& paths, double width,
                   const Colour& colour) {
  Marker& marker = add(name, Marker::LINE_LIST, {width, 0, 0}, colour);
  for (const Path& path : paths) {
    for (size_t i = 1; i < path.size(); ++i) {
      put(marker.points.emplace_back(), to_world_ * path[i - 1]);
      put(marker.points.emplace_back(), to_world_ * path[i]);
    }
  }
  if (marker.points.empty()) marker.action = Marker::DELETE;
}

void Sketch::balls(const std::string& name, const Path& places, double size, const Colour& colour) {
  Marker& marker = add(name, Marker::SPHERE_LIST, Vec3::Constant(size), colour);
  for (const Vec3& place : places) put(marker.points.emplace_back(), to_world_ * place);
  if (places.empty()) marker.action = Marker::DELETE;
}

void Sketch::ball(const std::string& name, const std::optional<Vec3>& place, double size,
                  const Colour& colour) {
  Marker& marker = add(name, Marker::SPHERE, Vec3::Constant(size), colour);
  put(marker.pose.position, to_world_ * place.value_or(Vec3::Zero()));
  if (!place) marker.action = Marker::DELETE;
}

void Sketch::text(const std::string& name, const Vec3& place, const std::string& text, int id) {
  Marker& marker = add(name, Marker::TEXT_VIEW_FACING, {0, 0, 0.3}, {0.1F, 0.1F, 0.1F, 1});
  put(marker.pose.position, to_world_ * place);
  marker.id = id;
  marker.text = text;
  if (text.empty()) marker.action = Marker::DELETE;
}

Marker& Sketch::add(const std::string& name, int type, const Vec3& scale, const Colour& colour) {
  return drawn.markers.emplace_back(makeMarker(header_, name, type, scale, colour));
}

}  // namespace raptor
