# Fast and wide. The sensor must really reach this far: its range caps the speed.
preset: place
limits:
  max_vel: 6.0
  max_acc: 6.0
  min_height: 0.5
vehicle:
  tracking_margin: 0.15
  tracking_limit: 1.0
sensor:
  max_range: 9.0
  empty_range: 8.0
planner:
  horizon: 9.0
