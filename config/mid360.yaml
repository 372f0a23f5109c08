# A Livox Mid-360. Without FAST-LIO, set ros.cloud_topic to the driver's PointCloud2.
preset: sensor
lidar:
  frame: livox_frame
  fov_up: 0.9
  fov_down: 0.12
