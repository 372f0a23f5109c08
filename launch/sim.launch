<!-- The simulator, the onboard stack and RViz. Click a goal with 3D Goal. Every argument of raptor.launch
     works here too. -->
<launch>
  <arg name="world" default="forest" doc="forest, wood, flat, crowd, hidden_row, blind_corner, clutter, or a text, PCD, PLY or .bt file"/>
  <arg name="density" default="0.2" doc="trunks a square metre in the forest"/>
  <arg name="seed" default="1"/>
  <arg name="start" default="" doc="x,y,z, in place of the world's own"/>
  <arg name="fly" default="false" doc="send the world's goal as soon as the planner is ready"/>
  <arg name="conditions" default="" doc="sets of faults, as 'stereo vio tuned'"/>
  <arg name="sim" default="" doc="settings of the simulator, as 'sim.sensor=lidar sim.noise=0'"/>
  <arg name="record" default="" doc="a bag to write, for replay.launch and 'raptor map'"/>
  <arg name="rviz" default="true"/>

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
  <arg name="frame" default="world"/>

  <include file="$(find raptor)/launch/raptor.launch" pass_all_args="true"/>

  <node pkg="raptor" type="simulator_node" name="raptor_simulator" output="screen" clear_params="true"
        required="true">
    <param name="folder" type="str" value="$(optenv PWD)"/>
    <param name="presets" type="str" value="$(find raptor)/config"/>
    <param name="config" type="str" value="$(arg config)"/>
    <param name="set" type="str" value="$(arg set)"/>
    <param name="vehicle/twist_frame" type="str" value="$(arg twist_frame)"/>
    <param name="world" type="str" value="$(arg world)"/>
    <param name="density" type="str" value="$(arg density)"/>
    <param name="seed" type="str" value="$(arg seed)"/>
    <param name="start" type="str" value="$(arg start)"/>
    <param name="fly" type="bool" value="$(arg fly)"/>
    <param name="conditions" type="str" value="$(arg conditions)"/>
    <param name="sim" type="str" value="$(arg sim)"/>
  </node>

  <arg name="bag" value="$(eval record if record[:1] == '/' else optenv('PWD') + '/' + record)"/>
  <node if="$(eval record != '')" pkg="rosbag" type="record" name="raptor_record" output="screen"
        args="--lz4 -O '$(arg bag)' -a -x '/rosout.*|.*/raptor/(map/.*|.*markers|pose|health|plan|held|server|heartbeat|request|command)'"/>
</launch>
