#pragma once

#include <visualization_msgs/MarkerArray.h>

#include <optional>

#include "raptor/common/path.h"

namespace raptor {

using Colour = std::array<float, 4>;

/// How far above the vehicle the map and the true world are cut off, in metres, so that no ceiling hides it.
constexpr double kDrawnHeadroom = 0.6;

visualization_msgs::Marker makeMarker(const std_msgs::Header& header, const std::string& name, int type,
                                      const Vec3& scale, const Colour& colour);

/// Collects markers. Each `name` is a namespace in RViz. An empty shape takes away the last one of its name.
class Sketch {
 public:
  /// What is drawn is in a frame that `to_world` takes to the header's.
  Sketch(const std_msgs::Header& header, const Pose& to_world) : header_(header), to_world_(to_world) {}

  void lines(const std::string& name, const std::vector<Path>& paths, double width, const Colour& colour);
  void balls(const std::string& name, const Path& places, double size, const Colour& colour);
  void ball(const std::string& name, const std::optional<Vec3>& place, double size, const Colour& colour);
  /// Texts of one name differ by their `id`.
  void text(const std::string& name, const Vec3& place, const std::string& text, int id = 0);

  visualization_msgs::MarkerArray drawn;

 private:
  visualization_msgs::Marker& add(const std::string& name, int type, const Vec3& scale, const Colour& colour);

  std_msgs::Header header_;
  Pose to_world_;
};

}  // namespace raptor
