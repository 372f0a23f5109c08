raptor_library(vehicle
  SOURCES autopilot_frame.cpp autopilot_parameters.cpp autopilot_profile.cpp estimator_consistency.cpp
    feed_forward.cpp frame_aligner.cpp odometry_filter.cpp pose_history.cpp response.cpp response_learner.cpp
    site_frame.cpp steady_frame.cpp tracking_monitor.cpp wander_estimator.cpp
  USES raptor_trajectory)
raptor_tests(vehicle)
