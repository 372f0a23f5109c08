# VINS-Mono or VINS-Fusion. It names no body frame that tf knows, so give the mount as sensor.x to sensor.yaw.
preset: odometry
sensor:
  mount: settings
vehicle:
  twist_frame: world
ros:
  odom_topic: /vins_estimator/imu_propagate
