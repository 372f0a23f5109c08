raptor_library(path_searching
  SOURCES coarse_space.cpp free_space.cpp guide_search.cpp lattice_search.cpp outlook.cpp
    roadmap.cpp topological_paths.cpp
  USES raptor_plan_env)
raptor_tests(path_searching)
