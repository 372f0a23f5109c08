// Every setting and its default. `limits.max_vel` here is the key `limits.max_vel` in a file or a flag.
// Units, ranges and meanings are in setting_table.cpp, from which docs/settings.md is generated.
#pragma once

#include <limits>
#include <map>
#include <string>

namespace raptor {

/// The value of a setting that could name a file, and does not.
constexpr const char* kNoFile = "none";

/// The value of a setting that is left to `vehicle.controller`.
constexpr double kAsController = -1;

/// The value of a lidar's setting that is left to `sensor`.
constexpr double kAsSensor = -1;

struct LimitSettings {
  double max_vel = 3;
  double max_acc = 2.5;
  double max_jerk = 0;
  double max_yaw_rate = 2;
  double max_yaw_acc = 6;
  double min_height = -std::numeric_limits<double>::infinity();
  double max_height = std::numeric_limits<double>::infinity();
  std::string fence = "none";
  double max_climb = std::numeric_limits<double>::infinity();
  double max_sink = std::numeric_limits<double>::infinity();
};

struct VehicleSettings {
  double body_radius = 0.2;
  double tracking_margin = 0.04;
  double tracking_limit = 0.6;
  std::string twist_frame = "world";
  double odometry_roll = 0;
  double odometry_pitch = 0;
  double odometry_yaw = 0;
  std::string controller = "generic";
  std::string learning = "learn";
  double max_feed_forward = 6;
  double lag = kAsController;
  double gain = kAsController;
  double drag = kAsController;
  double stiffness = kAsController;
  double damping = kAsController;
  double yaw_lag = kAsController;
  double goal_tolerance = kAsController;
  double take_off_height = 1.2;
};

/// What the autopilot can do, for where its parameters cannot be read.
struct AutopilotSettings {
  double max_vel = kAsController;
  double max_climb = kAsController;
  double max_sink = kAsController;
  double max_tilt = kAsController;
  double max_jerk = kAsController;
  double max_yaw_rate = kAsController;
  double timeout = kAsController;
};

struct SensorSettings {
  double min_range = 0.2;
  double max_range = 9;
  double empty_range = 9;
  double noise = 0.004;
  double timeout = 0.5;
  std::string mount = "tf";
  double x = 0;
  double y = 0;
  double z = 0;
  double roll = 0;
  double pitch = 0;
  double yaw = 0;
  std::string mask = kNoFile;
  double start_trust = 0.8;
  double fx = 0;
  double fy = 0;
  double cx = 0;
  double cy = 0;
  double time_offset = 0;
  double clear_above = 0;
  double depth_scale = 1;
};

/// A camera beside the first. Its `start_trust` and `clear_above` are not used.
struct FurtherCameraSettings : SensorSettings {
  bool enabled = false;
  std::string topic;
};

struct LidarSettings {
  double fov_horizontal = 6.2832;
  double fov_up = 0.5;
  double fov_down = 0.5;
  double x = 0;
  double y = 0;
  double z = 0;
  double roll = 0;
  double pitch = 0;
  double yaw = 0;
  std::string frame = "auto";
  double min_range = kAsSensor;
  double max_range = kAsSensor;
  double empty_range = kAsSensor;
  double time_offset = 0;
};

struct MapSettings {
  double resolution = 0.1;
  double width = 22;
  double height = 6;
  int memory_cells = 300000;
  double period = 0.055;
};

struct RoadmapSettings {
  bool enabled = true;
  int samples = 100;
  double side = 4.5;
  int max_paths = 3;
  double max_length_ratio = 1.6;
};

struct OptimizerSettings {
  double point_spacing = 0.4;
  double comfort_distance = 0.3;
  double smoothness_weight = 0.013;
  double collision_weight = 150;
  double comfort_weight = 0.2;
  double feasibility_weight = 120;
  double guide_weight = 2.5;
  int evaluations = 35;
};

struct RefinementSettings {
  bool enabled = true;
  double min_visibility = 0.18;
  double view_weight = 2;
  double stop_weight = 2;
  double stop_preview = 0.15;
};

struct YawSettings {
  bool active = true;
  double lateral_weight = 2.6;
  double longitudinal_weight = 0.7;
  double smoothness_weight = 0.6;
};

struct PlannerSettings {
  double horizon = 9;

  double lead = 0.03;
  double switch_margin = 0.02;
  double waypoint_radius = 1;
  double goal_shift = 0.7;
  double patience = 120;
  bool explore = false;
  bool verified_stop = true;
  int threads = 2;
  int seed = 1;
  double max_detour = 30;
};

struct MoverSettings {
  bool enabled = true;
  double max_vel = 2;
  double max_acc = 1.5;
  double berth = 0.5;
  double wait = 8;
  bool overhead = true;
};

/// For the ROS nodes alone. Names without a leading slash follow the nodes' namespace.
struct RosSettings {
  std::string output = "position_command";
  std::string odom_topic = "odom";
  std::string depth_topic = "camera/depth/image_rect_raw";
  std::string camera_info_topic = "camera/depth/camera_info";
  std::string camera_pose_topic = "camera/pose";
  std::string cloud_topic = "lidar/points";
  std::string goal_topic = "move_base_simple/goal";
  std::string waypoints_topic = "raptor/waypoints";
  std::string command_topic = "auto";
  std::string mavros_namespace = "mavros";
  std::string same_frames = "none";
  bool goal_heading = false;
  bool may_arm = false;
  std::string site_frame = "none";

  bool hasSite() const { return site_frame != "none"; }
};

struct FailsafeSettings {
  std::string on_failure = "hover";
  std::string on_link_loss = "continue";
  double link_timeout = 5;
};

struct Settings {
  LimitSettings limits;
  VehicleSettings vehicle;
  SensorSettings sensor;
  LidarSettings lidar;
  MapSettings map;
  RoadmapSettings roadmap;
  OptimizerSettings optimizer;
  RefinementSettings refinement;
  YawSettings yaw;
  PlannerSettings planner;
  RosSettings ros;
  MoverSettings movers;

  /// The kind of preset that last gave each key, for load() to combine the next with.
  std::map<std::string, std::string> from_presets;

  AutopilotSettings autopilot{};
  FurtherCameraSettings sensor2{{}, false, "camera2/depth/image_rect_raw"};
  FurtherCameraSettings sensor3{{}, false, "camera3/depth/image_rect_raw"};
  FurtherCameraSettings sensor4{{}, false, "camera4/depth/image_rect_raw"};
  FailsafeSettings failsafe{};

  /// Sets one key from text. Throws InputError, which names the key, the value and what is allowed.
  void set(const std::string& key, const std::string& value);

  /// Sets the keys of a YAML file, nested (`limits: {max_vel: 2}`) or dotted. Throws InputError.
  /// A file that it names is looked for beside it. Later files win, but what a sensor's or an odometry's
  /// preset says stands against the presets of autopilots and places.
  void load(const std::string& path);

  /// Throws InputError unless every value is in range and they fit together.
  void validate() const;
};

}  // namespace raptor
