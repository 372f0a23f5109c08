# Slow and close: for first flights, rooms and doors.
preset: place
limits:
  max_vel: 1.0
  max_acc: 1.5
  max_yaw_rate: 1.2
  min_height: 0.4
  max_height: 2.0
sensor:
  max_range: 5.0
  empty_range: 3.0
planner:
  horizon: 5.0
