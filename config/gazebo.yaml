# Gazebo Classic's Kinect plugin, which reads NaN both nearer than 0.4 m and farther than 5 m.
preset: sensor
sensor:
  mount: settings
  x: 0.1
  min_range: 0.4
  max_range: 4.9
  empty_range: 4.5
  noise: 0.001
ros:
  depth_topic: /camera/depth/image_raw
  camera_info_topic: /camera/depth/camera_info
