<!-- The onboard stack on a bag, in the bag's time. The bag's topics play under /bag, and the commands go out
     under /replay, so that neither reaches a live controller. Every argument of raptor.launch works here too. -->
<launch>
  <arg name="bag"/>
  <arg name="rate" default="1"/>
  <arg name="loop" default="false"/>
  <arg name="play" default="true" doc="false to play the bag yourself, under the prefix /bag"/>
  <arg name="rviz" default="false"/>

  <param name="/use_sim_time" value="true"/>
  <include file="$(find raptor)/launch/raptor.launch" pass_all_args="true">
    <arg name="replay" value="true"/>
  </include>

  <arg name="path" value="$(eval bag if bag[:1] == '/' else optenv('PWD') + '/' + bag)"/>
  <arg name="looping" value="$(eval '--loop' if loop else '')"/>
  <node if="$(arg play)" pkg="rosbag" type="play" name="replay_bag" output="screen" required="true"
        args="--quiet --clock --hz 200 --prefix /bag --rate $(arg rate) $(arg looping) '$(arg path)'"/>
</launch>
