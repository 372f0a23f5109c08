<!-- A flight with a real autopilot: PX4 in its SIH simulator, or ArduPilot in SITL. Start that and MAVROS first.
     It arms, takes off, flies to the world's goal, lands, and prints the score. Every argument of raptor.launch
     works here too. -->
<launch>
  <arg name="autopilot" doc="px4 or ardupilot"/>
  <arg name="world" default="forest" doc="as for sim.launch"/>
  <arg name="density" default="0.2" doc="trunks a square metre in the forest"/>
  <arg name="seed" default="1"/>
  <arg name="start" default="" doc="x,y,z on the ground, in place of the world's own"/>
  <arg name="fly" default="true" doc="false only renders the world, for flights of your own"/>
  <arg name="mission" default="" doc="a mission file in the world's coordinates, from take_off on, in place of the goal"/>
  <arg name="land" default="true" doc="land after the goal"/>
  <arg name="conditions" default="" doc="sets of faults of the camera, as 'stereo'"/>
  <arg name="sim" default="" doc="settings of the simulator, as 'sim.sensor=lidar sim.stay_for=10'"/>
  <arg name="report" default="" doc="an HTML file to write, with a CSV and a JSON file beside it"/>
  <arg name="rviz" default="false"/>
  <arg name="frame" default="map"/>

  <!-- Those of raptor.launch. A file that includes this one can give only what is declared here. -->
  <arg name="config" default=""/>
  <arg name="set" default=""/>
  <arg name="max_vel" default=""/>
  <arg name="max_acc" default=""/>
  <arg name="min_height" default=""/>
  <arg name="max_height" default=""/>
  <arg name="twist_frame" default=""/>
  <arg name="output" default=""/>
  <arg name="odom_topic" default=""/>
  <arg name="depth_topic" default=""/>
  <arg name="camera_info_topic" default=""/>
  <arg name="camera_pose_topic" default=""/>
  <arg name="cloud_topic" default=""/>
  <arg name="goal_topic" default=""/>
  <arg name="waypoints_topic" default=""/>
  <arg name="command_topic" default=""/>
  <arg name="prior_map" default=""/>
  <arg name="zones" default=""/>
  <arg name="save_map" default=""/>
  <arg name="flight_log" default=""/>

  <arg name="configs" value="$(eval autopilot + (',' + config if config else ''))"/>
  <include file="$(find raptor)/launch/raptor.launch" pass_all_args="true">
    <arg name="config" value="$(arg configs)"/>
    <arg name="set" value="ros.may_arm=true $(arg set)"/>
  </include>

  <node pkg="raptor" type="sitl_node" name="raptor_sitl" output="screen" clear_params="true" required="true">
    <param name="folder" type="str" value="$(optenv PWD)"/>
    <param name="presets" type="str" value="$(find raptor)/config"/>
    <param name="config" type="str" value="$(arg configs)"/>
    <param name="set" type="str" value="$(arg set)"/>
    <param name="limits/max_vel" type="str" value="$(arg max_vel)"/>
    <param name="limits/max_acc" type="str" value="$(arg max_acc)"/>
    <param name="limits/min_height" type="str" value="$(arg min_height)"/>
    <param name="limits/max_height" type="str" value="$(arg max_height)"/>
    <param name="world" type="str" value="$(arg world)"/>
    <param name="density" type="str" value="$(arg density)"/>
    <param name="seed" type="str" value="$(arg seed)"/>
    <param name="start" type="str" value="$(arg start)"/>
    <param name="fly" type="bool" value="$(arg fly)"/>
    <param name="mission" type="str" value="$(arg mission)"/>
    <param name="land" type="bool" value="$(arg land)"/>
    <param name="conditions" type="str" value="$(arg conditions)"/>
    <param name="sim" type="str" value="$(arg sim)"/>
    <param name="report" type="str" value="$(arg report)"/>
  </node>
</launch>
