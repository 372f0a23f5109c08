raptor_library(plan_env
  SOURCES ageing.cpp blank_regions.cpp blindness.cpp carving.cpp cloud_fusion.cpp company.cpp depth_cells.cpp
    depth_decoding.cpp depth_fusion.cpp depth_glimpse.cpp distance_transform.cpp esdf.cpp figure.cpp footprints.cpp
    ground.cpp hits.cpp level_view.cpp map_file.cpp mapper.cpp mover_evidence.cpp mover_track.cpp mover_tracker.cpp
    obstacle_memory.cpp occupancy_grid.cpp patches.cpp range_image.cpp speckle_filter.cpp thin_things.cpp too_near.cpp
    vanished.cpp vehicle_mask.cpp world_map.cpp
  USES raptor_vehicle
  PRIVATE raptor_dependency::opencv raptor_dependency::png)
raptor_tests(plan_env)
