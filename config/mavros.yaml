# PX4 through MAVROS, with its own estimate as odometry unless an odometry's preset says otherwise.
# Publish the camera's mount on tf from base_link, or set sensor.mount to settings. In RViz, use frame:=map.
preset: autopilot
vehicle:
  controller: px4
  twist_frame: body
  tracking_margin: 0.15
ros:
  output: mavros
  odom_topic: /mavros/local_position/odom
