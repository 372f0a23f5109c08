# Fast-Planner's simulator, which has no tf and no CameraInfo. Check the topics and the intrinsics against
# your launch file's: they differ between its forks. It must be built with CUDA: without that
# it renders no depth image, and raptor waits for one.
preset: sensor
sensor:
  mount: settings
  fx: 387.229
  fy: 387.229
  cx: 321.046
  cy: 243.450
  max_range: 4.5
  empty_range: 4.5
ros:
  odom_topic: /state_ukf/odom
  depth_topic: /pcl_render_node/depth
  same_frames: world,simulator
