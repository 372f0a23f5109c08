#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>

#include "raptor/common/rig_settings.h"
#include "raptor/vehicle/odometry_filter.h"
#include "raptor/vehicle/pose_history.h"

namespace raptor {

/// Without a leading slash, as tf2 wants it.
inline std::string frameName(const std::string& name) { return name.substr(name.rfind('/', 0) == 0 ? 1 : 0); }

/// Of the airframe, however the odometry's own axes are turned on it.
Odometry ofAirframe(Odometry odometry, const VehicleSettings& vehicle);

/// Multiplies each reading of a surface.
void scaleDepths(std::vector<uint16_t>& millimetres, double scale);

/// The rules of mounts and coordinate frames. It gives each image and cloud its mount and its calibration, by
/// the settings and by the name of the frame that it is sent in.
class FramePlacer {
 public:
  struct Transform {
    Pose pose;  ///< of the child in the parent
    double stamp;
  };
  /// Asks tf: at a stamp, or with none for the newest.
  using Lookup = std::function<std::optional<Transform>(const std::string& parent, const std::string& child,
                                                        std::optional<double> stamp)>;

  FramePlacer(Settings settings, Lookup lookup)
      : settings_(std::move(settings)), lookup_(std::move(lookup)) {}

  /// Makes it the airframe's. Returns whether it begins anew, as when a bag starts again.
  bool place(Odometry& odometry, const std::string& world_frame, const std::string& body_frame);
  /// The first camera's optical frame in the world, as Fast-Planner takes it. With the odometry, it gives the
  /// mount.
  void addCameraPose(double stamp, const Pose& pose);

  /// These throw InputError for a frame that cannot be placed.
  void place(DepthFrame& image, const std::string& frame) const;
  void place(CloudFrame& cloud, const std::string& frame) const;
  /// Takes `frame` to the odometry's. An empty name stands for the odometry's.
  Pose toWorld(const std::string& frame) const;

  /// The odometry's frame; "world" until there is any.
  std::string worldFrame() const { return world_frame_.empty() ? "world" : world_frame_; }

 private:
  Pose mountFromTf(const std::string& frame, double stamp) const;
  Pose lookUp(const std::string& parent, const std::string& child, std::optional<double> stamp) const;
  bool isWorld(const std::string& frame) const;
  void matchCameraPose();

  Settings settings_;
  Lookup lookup_;
  bool has_odometry_ = false;
  std::string world_frame_;
  std::string body_frame_;
  OdometryFilter filter_{"none"};
  PoseHistory poses_;
  std::deque<std::pair<double, Pose>> camera_poses_;  ///< waiting for the odometry to reach them
  std::optional<Pose> mount_from_pose_;
};

}  // namespace raptor
