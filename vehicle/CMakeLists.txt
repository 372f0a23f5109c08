raptor_library(vehicle
  SOURCES autopilot_frame.cpp frame_aligner.cpp pose_history.cpp steady_frame.cpp step_detector.cpp
    tracking_monitor.cpp
  USES raptor_trajectory)
raptor_tests(vehicle)
