raptor_library(path_searching
  SOURCES costmap.cpp free_space.cpp roadmap.cpp route_search.cpp route_space.cpp topological_paths.cpp
    unknown_space_prior.cpp visible_slopes.cpp
  USES raptor_plan_env)
raptor_tests(path_searching)
