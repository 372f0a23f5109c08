# PX4's own estimate as odometry, and setpoints back to it. MAVROS gives the twist in the body's frame.
# Publish the camera's mount on tf from base_link, or set sensor.mount to settings. In RViz, use frame:=map.
vehicle:
  twist_frame: body
  tracking_margin: 0.15
ros:
  output: mavros
  odom_topic: /mavros/local_position/odom
