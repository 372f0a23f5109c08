<!-- The onboard stack on a bag, in the bag's time. The bag's topics play under /bag, and the commands go out
     under /replay, so that neither reaches a live controller. Every argument of raptor.launch works here too. -->
<launch>
  <arg name="bag" doc="a bag, or the parts of a split one, parted by commas"/>
  <arg name="rate" default="1"/>
  <arg name="loop" default="false"/>
  <arg name="play" default="true" doc="false to play the bag yourself, under the prefix /bag"/>
  <arg name="rviz" default="false"/>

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

  <param name="/use_sim_time" value="true"/>
  <include file="$(find raptor)/launch/raptor.launch" pass_all_args="true">
    <arg name="replay" value="true"/>
  </include>

  <arg name="paths" value="$(eval (',' + bag).replace(',/', '|/').replace(',', '|' + optenv('PWD') + '/')[1:])"/>
  <arg name="quoted" value="$(eval paths.replace('|', &quot;' '&quot;))"/>
  <arg name="looping" value="$(eval '--loop' if loop else '')"/>
  <node if="$(arg play)" pkg="rosbag" type="play" name="replay_bag" output="screen" required="true"
        args="--quiet --clock --hz 200 --prefix /bag/ --rate $(arg rate) $(arg looping) '$(arg quoted)'"/>
</launch>
