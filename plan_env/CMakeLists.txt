raptor_library(plan_env
  SOURCES
    depth/blank_regions.cpp depth/blindness.cpp depth/carving.cpp depth/depth_cells.cpp depth/depth_decoding.cpp
    depth/depth_fusion.cpp depth/depth_scan.cpp depth/ground.cpp depth/hits.cpp depth/level_view.cpp
    depth/min_depth_layers.cpp depth/speckle_filter.cpp depth/stale_obstacles.cpp depth/subvoxel_carving.cpp
    depth/thin_things.cpp depth/too_near.cpp depth/vehicle_mask.cpp depth/vertical_view.cpp
    lidar/cloud_fusion.cpp lidar/dropout.cpp lidar/range_cutoff.cpp lidar/range_image.cpp lidar/sweep.cpp
    map/ageing.cpp map/distance_transform.cpp map/esdf.cpp map/frame_placer.cpp map/map_file.cpp map/map_view.cpp map/mapper.cpp
    map/obstacle_memory.cpp map/occupancy_grid.cpp map/rig.cpp map/sensor_health.cpp map/site_map.cpp map/subvoxels.cpp
    map/world_map.cpp
    tracking/cluster.cpp tracking/mover_evidence.cpp tracking/mover_track.cpp tracking/mover_tracker.cpp
    tracking/nearby_movers.cpp tracking/patches.cpp tracking/scan_consistency.cpp
  USES raptor_vehicle
  PRIVATE raptor_dependency::opencv raptor_dependency::png)
raptor_tests(plan_env)
