<!-- The map alone. The arguments are those of raptor.launch. -->
<launch>
  <arg name="config" default=""/>
  <arg name="set" default=""/>
  <arg name="odom_topic" default=""/>
  <arg name="depth_topic" default=""/>
  <arg name="camera_info_topic" default=""/>
  <arg name="camera_pose_topic" default=""/>
  <arg name="cloud_topic" default=""/>
  <arg name="prior_map" default=""/>
  <arg name="save_map" default=""/>
  <arg name="rviz" default="false"/>
  <arg name="frame" default="world"/>

  <node pkg="raptor" type="map_node" name="raptor_map" output="screen" clear_params="true" required="true">
    <rosparam subst_value="true">
      {folder: "$(optenv PWD)", presets: "$(find raptor)/config", config: "$(arg config)", set: "$(arg set)",
       prior_map: "$(arg prior_map)", save_map: "$(arg save_map)",
       ros: {odom_topic: "$(arg odom_topic)", depth_topic: "$(arg depth_topic)", cloud_topic: "$(arg cloud_topic)",
             camera_info_topic: "$(arg camera_info_topic)", camera_pose_topic: "$(arg camera_pose_topic)"}}
    </rosparam>
  </node>
  <node if="$(arg rviz)" pkg="rviz" type="rviz" name="raptor_map_rviz"
        args="-d '$(find raptor)/config/raptor.rviz' -f $(arg frame)"/>
</launch>
