# The autopilot's own estimate, whatever other odometry a preset before this one has named.
preset: odometry
vehicle:
  twist_frame: body
ros:
  odom_topic: /mavros/local_position/odom
