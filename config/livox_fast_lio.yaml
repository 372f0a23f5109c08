# A Livox Mid-360 with FAST-LIO, which sends no twist, and clouds that are already in the world's frame.
# That frame is level only if the lidar is level at start-up. In RViz, use frame:=camera_init.
preset: sensor
sensor:
  mount: settings
  min_range: 0.5    # FAST-LIO drops nearer points: keep this at its preprocess/blind
  timeout: 0.6
lidar:
  frame: livox_frame
  fov_horizontal: 6.2832
  fov_up: 0.9
  fov_down: 0.12
vehicle:
  twist_frame: none
  tracking_margin: 0.12
ros:
  odom_topic: /Odometry
  cloud_topic: /cloud_registered
