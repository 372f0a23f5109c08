# ArduPilot Copter through MAVROS, in GUIDED, with its own estimate as odometry unless an odometry's preset says otherwise.
# Set GUID_TIMEOUT to 0.2 on the autopilot: it flies on with its last setpoint for that long.
preset: autopilot
vehicle:
  controller: ardupilot    # so plans keep within its limit on jerk, and it gets no feed-forward on acceleration
  twist_frame: body
  tracking_margin: 0.08    # it grows in flight if the error is larger
ros:
  output: mavros
  odom_topic: /mavros/local_position/odom
