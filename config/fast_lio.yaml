# FAST-LIO, and the clouds that it registers. Its frame is level only if the lidar is level at start-up.
preset: odometry
sensor:
  mount: settings
  min_range: 0.5    # it drops nearer points: keep this at its preprocess/blind
  timeout: 0.6
vehicle:
  twist_frame: none
  tracking_margin: 0.12
ros:
  odom_topic: /Odometry
  cloud_topic: /cloud_registered
