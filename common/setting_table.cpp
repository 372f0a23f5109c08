#include "raptor/common/setting_table.h"

#include <algorithm>

#include "raptor/common/geometry.h"
#include "raptor/common/rig_settings.h"

namespace raptor {

namespace {

// NOLINTNEXTLINE(bugprone-macro-parentheses): a member's name cannot be parenthesised
#define KEY(member) #member, &s.member

std::vector<SettingField> cameraFields(SensorSettings& s) {
  return {
      {KEY(min_range), 0, 5, "m", "The sensor measures nothing nearer"},
      {KEY(max_range), 1, 40, "m", "Readings are fused out to here. It also caps the speed"},
      {KEY(empty_range), 0, 40, "m",
       "How far pixels with no reading may be guessed to be free; 0 for never. Beyond 6 m, only as much is "
       "used as "
       "`limits.max_vel` and the view need"},
      {KEY(noise), 0, 0.05, "1/m", "Depth noise: one standard deviation is this times depth squared"},
      {KEY(timeout), 0.05, 10, "s", "The vehicle stops when odometry or the map is older than this"},
      {KEY(mount), 0, 0, "tf|settings|pose",
       "Where the ROS nodes take the sensor's mount from; `pose` is the camera-pose topic"},
      {KEY(x), -2, 2, "m", "With `mount: settings`, and in the simulator: the camera ahead of the body"},
      {KEY(y), -2, 2, "m", "The same, to the left"},
      {KEY(z), -2, 2, "m", "The same, above"},
      {KEY(roll), -3.1416, 3.1416, "rad", "The camera's roll; all three angles are 0 when it looks ahead"},
      {KEY(pitch), -1.5708, 1.5708, "rad", "Its pitch; positive looks down"},
      {KEY(yaw), -3.1416, 3.1416, "rad", "Its yaw; positive looks left"},

      {KEY(mask), 0, 0, "file",
       "A PNG of the depth image's shape, black where the camera sees the vehicle itself"},
      {KEY(start_trust), 0, 5, "m",
       "The most unknown space, beyond the body, that is trusted to be free at the start"},
      {KEY(clear_above), 0, 10, "m",
       "Vouches that this much air above the start is free, so that the vehicle may lift straight up"},
      {KEY(fx), 0, 100000, "pixels",
       "The horizontal focal length. Above 0, these four replace the CameraInfo"},
      {KEY(fy), 0, 100000, "pixels", "The vertical focal length"},
      {KEY(cx), 0, 8192, "pixels", "The principal point's column"},
      {KEY(cy), 0, 8192, "pixels", "Its row"},
      {KEY(time_offset), -1, 1, "s", "Added to the stamp of each depth image; `raptor check` finds it"},
      {KEY(depth_scale), 0.0005, 2000, "", "Each depth is multiplied by this; `raptor check` finds it"},
  };
}

std::vector<SettingField> otherFields(Settings& s) {
  return {
      {KEY(limits.max_vel), 0.05, 30, "m/s", "Speed limit, in magnitude"},
      {KEY(limits.max_acc), 0.1, 30, "m/s²", "Acceleration limit, in magnitude"},
      {KEY(limits.max_jerk), 0, 1000, "m/s³",
       "Jerk limit, in magnitude; 0 means 8 times `max_acc` a second, but at most 50"},
      {KEY(limits.max_yaw_rate), 0.1, 10, "rad/s", "Yaw rate limit"},
      {KEY(limits.max_yaw_acc), 0.1, 50, "rad/s²", "Yaw acceleration limit"},
      {KEY(limits.min_height), -kInfinity, kInfinity, "m", "Lowest z of the body's centre"},
      {KEY(limits.max_height), -kInfinity, kInfinity, "m", "Highest z of the body's centre"},
      {KEY(limits.fence), 0, 0, "polygon",
       "A polygon that the body stays inside. In a file, also a list of pairs"},
      {KEY(limits.max_climb), 0.05, kInfinity, "m/s", "Limit on the upward speed"},
      {KEY(limits.max_sink), 0.05, kInfinity, "m/s", "Limit on the downward speed"},

      {KEY(vehicle.body_radius), 0.02, 2, "m",
       "Radius of a ball that holds the vehicle, propellers included"},
      {KEY(vehicle.tracking_margin), 0, 1, "m",
       "Room kept round the body for tracking error; it grows in flight if the measured error is larger"},
      {KEY(vehicle.tracking_limit), 0.1, 10, "m",
       "Distance from the command at which tracking counts as lost"},
      {KEY(vehicle.twist_frame), 0, 0, "world|body|none",
       "Frame of the odometry's linear twist; `none` differentiates the pose"},
      {KEY(vehicle.odometry_roll), -3.1416, 3.1416, "rad",
       "How the odometry's body axes are turned on the airframe, whose own are forward, left, up"},
      {KEY(vehicle.odometry_pitch), -1.5708, 1.5708, "rad", "Their pitch"},
      {KEY(vehicle.odometry_yaw), -3.1416, 3.1416, "rad", "Their yaw"},
      {KEY(vehicle.controller), 0, 0, "generic|px4|px4ctrl|ardupilot",
       "Selects the initial model of the vehicle's response. In the keys below, -1 takes that model's value"},
      {KEY(vehicle.learning), 0, 0, "learn|freeze|off",
       "`freeze` keeps that model as it starts; `off` also sends no feed-forward"},
      {KEY(vehicle.max_feed_forward), 0, 20, "m/s²", "The most that is added to the commanded acceleration"},
      {KEY(vehicle.lag), -1, 0.6, "s", "How late the thrust follows what the controller asks for"},
      {KEY(vehicle.gain), -1, 2, "", "Acceleration to ask for, for each m/s² that is wanted"},
      {KEY(vehicle.drag), -1, 3, "1/s", "Acceleration to add for each m/s of speed"},
      {KEY(vehicle.stiffness), -1, 30, "1/s²", "The controller's gain on the position error"},
      {KEY(vehicle.damping), -1, 12, "1/s", "Its gain on the velocity error"},
      {KEY(vehicle.yaw_lag), -1, 0.8, "s", "How late the yaw rate follows"},
      {KEY(vehicle.goal_tolerance), -1, 2, "m",
       "A goal is reached at rest within this: 0.1 for `generic`, and 0.25 for the others"},
      {KEY(vehicle.take_off_height), 0.4, 30, "m", "How far a take-off rises"},

      {KEY(autopilot.max_vel), -1, 100, "m/s",
       "The autopilot's own limit on speed. A parameter that is read wins over this group, and -1 means the "
       "stock value"},
      {KEY(autopilot.max_climb), -1, 100, "m/s", "Its limit on the upward speed"},
      {KEY(autopilot.max_sink), -1, 100, "m/s", "Its limit on the downward speed"},
      {KEY(autopilot.max_tilt), -1, 1.57, "rad", "Its limit on tilt"},
      {KEY(autopilot.max_jerk), -1, 1000, "m/s³", "The jerk to which it filters setpoints"},
      {KEY(autopilot.max_yaw_rate), -1, 100, "rad/s", "Its limit on the yaw rate"},
      {KEY(autopilot.timeout), -1, 60, "s", "How long it goes on with its last setpoint"},

      {KEY(lidar.fov_horizontal), 0.3, 6.2832, "rad", "Width of the lidar's view"},
      {KEY(lidar.fov_up), 0.05, 1.5, "rad", "How far above its own horizon the lidar sees"},
      {KEY(lidar.fov_down), 0.05, 1.5, "rad", "How far below"},
      {KEY(lidar.x), -2, 2, "m", "The lidar ahead of the body, wherever tf does not say"},
      {KEY(lidar.y), -2, 2, "m", "The same, to the left"},
      {KEY(lidar.z), -2, 2, "m", "The same, above"},
      {KEY(lidar.roll), -3.1416, 3.1416, "rad", "The lidar's roll"},
      {KEY(lidar.pitch), -1.5708, 1.5708, "rad", "Its pitch; positive looks down"},
      {KEY(lidar.yaw), -3.1416, 3.1416, "rad", "Its yaw; positive looks left"},
      {KEY(lidar.frame), 0, 0, "",
       "The lidar's own frame, wherever tf does not say; `auto` for any that is not named like a world"},
      {KEY(lidar.min_range), -1, 5, "m",
       "The lidar, or whatever passes its clouds on, drops all that is nearer. This and the next two: -1 for "
       "the value of `sensor`"},
      {KEY(lidar.max_range), -1, 40, "m", "Returns are fused out to here"},
      {KEY(lidar.empty_range), -1, 40, "m", "How far a direction with no return may be guessed to be free"},
      {KEY(lidar.time_offset), -1, 1, "s",
       "Added to the stamp of each cloud that is not in the world's frame; `raptor check` finds it"},

      {KEY(map.resolution), 0.02, 0.5, "m", "Edge of a voxel"},
      {KEY(map.width), 6, 200, "m", "Length and width of the grid that slides with the vehicle"},
      {KEY(map.height), 3, 100, "m", "Its height"},
      {KEY(map.memory_cells), 1000, 20000000, "",
       "Cap on the long-term memory, in cells of 4 x 4 x 4 voxels of about 50 bytes; the farthest go first"},

      {KEY(map.period), 0, 0.3, "s",
       "Least time between fused frames of one sensor, each of which is followed by a replan"},
      {KEY(roadmap.enabled), 0, 0, "",
       "Guiding paths from the roadmap; otherwise one optimisation on the ESDF alone"},
      {KEY(roadmap.samples), 1, 20000, "", "Samples in each roadmap (the paper's N_max)"},
      {KEY(roadmap.side), 0.5, 10, "m", "How far to each side of the reference the roadmap reaches"},
      {KEY(roadmap.max_paths), 1, 16, "", "Guiding paths optimised in a replan (K_max)"},
      {KEY(roadmap.max_length_ratio), 1, 10, "",
       "Paths this much longer than the shortest are dropped (r_max)"},

      {KEY(optimizer.point_spacing), 0.1, 1.5, "m", "Distance between control points"},
      {KEY(optimizer.comfort_distance), 0, 1, "m",
       "Preferred distance from obstacles, beyond the safety margin"},
      {KEY(optimizer.smoothness_weight), 0.0001, 10, "", "Cost of squared jerk, against flight time"},
      {KEY(optimizer.collision_weight), 0.1, 10000, "", "Cost of nearing the safety margin"},
      {KEY(optimizer.comfort_weight), 0, 100, "", "Cost of coming inside `comfort_distance`"},
      {KEY(optimizer.feasibility_weight), 1, 10000, "", "Cost of exceeding a limit"},
      {KEY(optimizer.guide_weight), 0.001, 1000, "",
       "Pull of the guiding path in the warm-up, against smoothness"},
      {KEY(optimizer.evaluations), 5, 5000, "", "Cost evaluations in each optimisation"},

      {KEY(refinement.enabled), 0, 0, "", "Risk-aware refinement"},
      {KEY(refinement.min_visibility), 0.01, 1, "m", "Clearance of a reliable line of sight (psi_min)"},
      {KEY(refinement.view_weight), 0, 1000, "", "Cost of seeing the frontier point too late (lambda_r)"},
      {KEY(refinement.stop_weight), 0, 1000, "", "Cost of flying so fast that the brake will be needed"},
      {KEY(refinement.stop_preview), 0.05, 2, "s", "How far ahead that is judged"},

      {KEY(yaw.active), 0, 0, "", "Plan yaw for information gain; otherwise face along the velocity"},
      {KEY(yaw.lateral_weight), 0.5, 20, "1/m", "How fast gain fades away from the trajectory (w_l)"},
      {KEY(yaw.longitudinal_weight), 0, 20, "1/m", "How fast it fades along it (w_s)"},
      {KEY(yaw.smoothness_weight), 0, 100, "", "Cost of turning, against gain (mu)"},

      {KEY(planner.horizon), 2, 40, "m", "Length of the local trajectory"},
      {KEY(planner.lead), 0.005, 0.5, "s",
       "A plan starts this far ahead, or further if plans have lately taken longer to reach the server"},
      {KEY(planner.switch_margin), 0, 5, "s",
       "How much time a new candidate must save to replace the present plan"},
      {KEY(planner.waypoint_radius), 0.2, 10, "m", "A waypoint before the last counts as passed within this"},
      {KEY(planner.goal_shift), 0, 3, "m", "How far a goal may be moved to get it clear of an obstacle"},
      {KEY(planner.patience), 5, 36000, "s",
       "A goal is given up after this long without getting nearer (longer, in proportion, below 1 m/s)"},
      {KEY(planner.max_detour), 2, 1000, "m",
       "How far, seen from above, a route may stray from the straight line to its waypoint"},
      {KEY(planner.explore), 0, 0, "",
       "The paper's baseline: fly to intermediate goals in seen space, chosen for gain"},
      {KEY(planner.verified_stop), 0, 0, "",
       "False takes unknown space for free, as the paper did. For benchmarks only: the ROS nodes refuse it"},
      {KEY(planner.threads), 1, 64, "", "Threads for optimisation and yaw. The flight does not depend on it"},
      {KEY(planner.seed), 0, 2147483647, "", "Seed of the roadmap's samples"},

      {KEY(movers.enabled), 0, 0, "", "Find things that move, and keep clear of where they could be"},
      {KEY(movers.max_vel), 0.3, 10, "m/s", "The greatest speed of a mover for which the promise holds"},
      {KEY(movers.max_acc), 0, 10, "m/s²", "And its greatest acceleration"},
      {KEY(movers.berth), 0, 5, "m", "Extra distance to keep from a mover, where there is room"},
      {KEY(movers.wait), 0, 600, "s",
       "How long to wait for a mover that stands in the way, before going round"},
      {KEY(movers.overhead), 0, 0, "",
       "In a crowd, fly above their heads where the heights allow it. `movers.berth` still applies"},

      {KEY(ros.output), 0, 0, "position_command|px4ctrl|mavros|multi_dof",
       "The kind of command that is sent"},
      {KEY(ros.odom_topic), 0, 0, "",
       "nav_msgs/Odometry, or geometry_msgs/PoseStamped or PoseWithCovarianceStamped"},
      {KEY(ros.depth_topic), 0, 0, "", "sensor_msgs/Image, or CompressedImage as compressedDepth"},
      {KEY(ros.camera_info_topic), 0, 0, "",
       "sensor_msgs/CameraInfo. While this is left alone, the one beside the depth topic is preferred"},
      {KEY(ros.camera_pose_topic), 0, 0, "",
       "With `sensor.mount: pose`: PoseStamped or Odometry of the optical frame"},
      {KEY(ros.cloud_topic), 0, 0, "", "sensor_msgs/PointCloud2 from a lidar"},
      {KEY(ros.goal_topic), 0, 0, "", "geometry_msgs/PoseStamped"},
      {KEY(ros.waypoints_topic), 0, 0, "", "nav_msgs/Path"},
      {KEY(ros.command_topic), 0, 0, "", "Where commands go; `auto` is the usual topic for `ros.output`"},
      {KEY(ros.mavros_namespace), 0, 0, "", "With `ros.output: mavros`: where MAVROS runs"},
      {KEY(ros.same_frames), 0, 0, "names", "Frames that are the odometry's by another name, and need no tf"},
      {KEY(ros.goal_heading), 0, 0, "",
       "Whether the orientation of a goal, or of the last waypoint, gives the final heading"},
      {KEY(ros.may_arm), 0, 0, "",
       "Whether raptor may arm the autopilot and change its mode, to take off and to land"},
      {KEY(ros.site_frame), 0, 0, "",
       "The frame in which goals, the fence, the zones and the maps stand; with `none`, the odometry's"},
      {KEY(failsafe.on_failure), 0, 0, "hover|home|home_and_land",
       "What follows a goal or a mission that ends as `goal_blocked` or `no_route`"},
      {KEY(failsafe.on_link_loss), 0, 0, "continue|home|home_and_land",
       "What follows when a client that was heard on `raptor/link` falls silent"},
      {KEY(failsafe.link_timeout), 1, 3600, "s", "How long that silence must last"},
  };
}

#undef KEY

/// A further camera has the fields of the first, but for those about the start.
void addFurtherCamera(Settings& settings, int camera, std::vector<SettingField>& table) {
  FurtherCameraSettings& own = furtherCamera(settings, camera);
  const std::string group = groupOf(camera);
  table.push_back({group + ".enabled", &own.enabled, 0, 0, "", "Whether the vehicle carries this camera"});
  table.push_back(
      {group + ".topic", &own.topic, 0, 0, "", "Its depth images, with their `camera_info` beside them"});
  for (SettingField& field : cameraFields(own)) {
    if (field.key == "start_trust" || field.key == "clear_above") continue;
    if (field.key == "mount") field.unit = "tf|settings";
    field.key = group + "." + field.key;
    table.push_back(std::move(field));
  }
}

}  // namespace

std::vector<SettingField> settingTable(Settings& settings) {
  std::vector<SettingField> table = otherFields(settings);
  std::vector<SettingField> first = cameraFields(settings.sensor);
  for (SettingField& field : first) field.key = "sensor." + field.key;
  const auto is_lidars = [](const SettingField& field) { return field.key.rfind("lidar.", 0) == 0; };
  table.insert(std::find_if(table.begin(), table.end(), is_lidars), first.begin(), first.end());
  for (int camera = 1; camera < kCameraCount; ++camera) addFurtherCamera(settings, camera, table);
  return table;
}

std::string markdownTable(const std::vector<SettingField>& fields) {
  std::string table = "| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n";
  for (const SettingField& field : fields) {
    table +=
        "| `" + field.key + "` | " + field.text() + " | " + field.allowed() + " | " + field.meaning + " |\n";
  }
  return table;
}

}  // namespace raptor
