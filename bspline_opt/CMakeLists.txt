raptor_library(bspline_opt
  SOURCES band_matrix.cpp governor.cpp minimize.cpp path_guided.cpp point_mass_rollout.cpp spatial_costs.cpp
    spline_variables.cpp trajectory_problem.cpp warm_up.cpp
  USES raptor_path_searching raptor_trajectory
  PRIVATE raptor_dependency::nlopt)
raptor_tests(bspline_opt)
