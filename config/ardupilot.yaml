# ArduPilot Copter through MAVROS, in GUIDED, with its own estimate as odometry unless an odometry's preset says otherwise.
preset: autopilot
vehicle:
  controller: ardupilot
  twist_frame: body
  tracking_margin: 0.08    # it grows in flight if the error is larger
ros:
  output: mavros
  odom_topic: /mavros/local_position/odom
