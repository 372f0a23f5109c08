raptor_library(active_perception
  SOURCES departure.cpp gaze_planner.cpp information_gain.cpp refinement.cpp risk_costs.cpp visibility.cpp
    yaw_graph.cpp yaw_planner.cpp yaw_spline.cpp
  USES raptor_bspline_opt)
raptor_tests(active_perception)
