raptor_library(plan_env
  SOURCES cloud_fusion.cpp depth_cells.cpp depth_decoding.cpp depth_fusion.cpp distance_transform.cpp
    esdf.cpp map_file.cpp mapper.cpp obstacle_memory.cpp occupancy_grid.cpp pose_history.cpp world_map.cpp
  USES raptor_common
  PRIVATE raptor_dependency::png)
raptor_tests(plan_env)
