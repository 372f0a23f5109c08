# A RealSense D435 with VINS-Fusion. VINS names no body frame that tf knows, so measure the mount, from the IMU
# to the camera's left imager, and enter it here. Fast-Drone-250 calls the node vins_fusion.
preset: sensor
sensor:
  mount: settings
  x: 0.0
  y: 0.0
  z: 0.0
  pitch: 0.0
  max_range: 6.0    # a real D435 is less accurate far away than its data sheet
  empty_range: 4.0
vehicle:
  twist_frame: world
ros:
  odom_topic: /vins_estimator/imu_propagate
