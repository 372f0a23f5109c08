# Fast-Drone-250's controller. Combine it with a sensor's preset, as in config:=d435_vins,px4ctrl.
preset: autopilot
vehicle:
  controller: px4ctrl
ros:
  output: px4ctrl
  command_topic: /position_cmd
