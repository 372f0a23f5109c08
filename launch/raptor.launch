<!-- The onboard stack: the planner and the trajectory server. An argument left empty keeps the value of the
     config files, or the default. docs/topics.md describes each. -->
<launch>
  <arg name="config" default="" doc="YAML files or preset names, parted by commas; later ones win"/>
  <arg name="set" default="" doc="further settings, as 'key=value key=value'"/>
  <arg name="max_vel" default="" doc="m/s"/>
  <arg name="max_acc" default="" doc="m/s^2"/>
  <arg name="min_height" default="" doc="m"/>
  <arg name="max_height" default="" doc="m"/>
  <arg name="twist_frame" default="" doc="world, body or none"/>
  <arg name="output" default="" doc="position_command, px4ctrl, mavros or multi_dof"/>
  <arg name="odom_topic" default=""/>
  <arg name="depth_topic" default=""/>
  <arg name="camera_info_topic" default=""/>
  <arg name="camera_pose_topic" default=""/>
  <arg name="cloud_topic" default=""/>
  <arg name="goal_topic" default=""/>
  <arg name="waypoints_topic" default=""/>
  <arg name="command_topic" default=""/>
  <arg name="prior_map" default="" doc="a PCD, PLY or OctoMap .bt file of obstacles known beforehand"/>
  <arg name="zones" default="" doc="a YAML file of zones that hold from the start"/>
  <arg name="save_map" default="" doc="a PCD file, written on exit and by raptor/save_map"/>
  <arg name="flight_log" default="" doc="a new file, for 'raptor replay'"/>
  <arg name="rviz" default="false"/>
  <arg name="frame" default="world" doc="the odometry's frame, for RViz"/>
  <arg name="replay" default="false" doc="set by replay.launch"/>

  <!-- These go to both nodes, so that the server, whose exit ends the launch, refuses what the planner does. -->
  <param name="~folder" type="str" value="$(optenv PWD)"/>
  <param name="~presets" type="str" value="$(find raptor)/config"/>
  <param name="~replay" type="bool" value="$(arg replay)"/>
  <param name="~config" type="str" value="$(arg config)"/>
  <param name="~set" type="str" value="$(arg set)"/>
  <param name="~limits/max_vel" type="str" value="$(arg max_vel)"/>
  <param name="~limits/max_acc" type="str" value="$(arg max_acc)"/>
  <param name="~limits/min_height" type="str" value="$(arg min_height)"/>
  <param name="~limits/max_height" type="str" value="$(arg max_height)"/>
  <param name="~vehicle/twist_frame" type="str" value="$(arg twist_frame)"/>
  <param name="~ros/output" type="str" value="$(arg output)"/>
  <param name="~ros/odom_topic" type="str" value="$(arg odom_topic)"/>
  <param name="~ros/depth_topic" type="str" value="$(arg depth_topic)"/>
  <param name="~ros/camera_info_topic" type="str" value="$(arg camera_info_topic)"/>
  <param name="~ros/camera_pose_topic" type="str" value="$(arg camera_pose_topic)"/>
  <param name="~ros/cloud_topic" type="str" value="$(arg cloud_topic)"/>
  <param name="~ros/goal_topic" type="str" value="$(arg goal_topic)"/>
  <param name="~ros/waypoints_topic" type="str" value="$(arg waypoints_topic)"/>
  <param name="~ros/command_topic" type="str" value="$(arg command_topic)"/>

  <!-- A replay's nodes have other names, or they would shut down those of a live vehicle. -->
  <arg name="prefix" value="$(eval 'replay_' if replay else 'raptor_')"/>
  <node pkg="raptor" type="traj_server" name="$(arg prefix)traj_server" output="screen" clear_params="true"
        required="true"/>
  <node pkg="raptor" type="planner_node" name="$(arg prefix)planner" output="screen" clear_params="true">
    <param name="prior_map" type="str" value="$(arg prior_map)"/>
    <param name="zones" type="str" value="$(arg zones)"/>
    <param name="save_map" type="str" value="$(arg save_map)"/>
    <param name="flight_log" type="str" value="$(arg flight_log)"/>
  </node>
  <node if="$(arg rviz)" pkg="rviz" type="rviz" name="$(arg prefix)rviz"
        args="-d '$(find raptor)/config/raptor.rviz' -f $(arg frame)">
    <remap if="$(arg replay)" from="/tf" to="/bag/tf"/>
    <remap if="$(arg replay)" from="/tf_static" to="/bag/tf_static"/>
    <remap if="$(arg replay)" from="/move_base_simple/goal" to="/bag/move_base_simple/goal"/>
  </node>
</launch>
