raptor_library(nodes
  SOURCES command_output.cpp map_outputs.cpp node_setup.cpp prior_map.cpp sensor_inputs.cpp sketch.cpp
    socket_loop.cpp status_output.cpp
  USES raptor_ros_io)
raptor_use_ros_headers(raptor_nodes)

set(nodes planner_node traj_server map_node read_cloud)
if(RAPTOR_TOOLS)
  list(APPEND nodes simulator_node sitl_node)
  raptor_library(simulation_nodes SOURCES sensor_outputs.cpp simulation_setup.cpp world_markers.cpp
    USES raptor_nodes raptor_uav_simulator)
  raptor_use_ros_headers(raptor_simulation_nodes)
endif()
foreach(node ${nodes})
  # Fast-Planner has a traj_server too, and a workspace's targets share one namespace.
  add_executable(raptor_${node} ${node}.cpp)
  set_target_properties(raptor_${node} PROPERTIES OUTPUT_NAME ${node}
    RUNTIME_OUTPUT_DIRECTORY ${CATKIN_DEVEL_PREFIX}/${CATKIN_PACKAGE_BIN_DESTINATION})
  target_link_libraries(raptor_${node} PRIVATE raptor_nodes)
  raptor_use_ros_headers(raptor_${node})
  install(TARGETS raptor_${node} RUNTIME DESTINATION ${CATKIN_PACKAGE_BIN_DESTINATION})
endforeach()
target_sources(raptor_planner_node PRIVATE fly_server.cpp goal_inputs.cpp ground_services.cpp limit_server.cpp
  markers.cpp mission_server.cpp operator_outputs.cpp site_markers.cpp)
target_sources(raptor_traj_server PRIVATE mavros_client.cpp)
set_target_properties(raptor_planner_node raptor_traj_server PROPERTIES ${RAPTOR_UNITY})
target_link_libraries(raptor_read_cloud PRIVATE raptor_cloud_io)
if(RAPTOR_TOOLS)
  target_link_libraries(raptor_simulator_node PRIVATE raptor_simulation_nodes)
  target_sources(raptor_sitl_node PRIVATE live_flight.cpp)
  set_target_properties(raptor_sitl_node PROPERTIES ${RAPTOR_UNITY})
  target_link_libraries(raptor_sitl_node PRIVATE raptor_simulation_nodes raptor_tools)
endif()

if(RAPTOR_TESTS AND RAPTOR_TOOLS)
  file(GLOB launches CONFIGURE_DEPENDS tests/*.test)
  if(NOT has_panel)
    list(FILTER launches EXCLUDE REGEX rviz.test$)
  endif()
  foreach(launch ${launches})
    get_filename_component(name ${launch} NAME_WE)
    add_test(NAME ros.${name} COMMAND ${CATKIN_DEVEL_PREFIX}/env.sh rostest ${launch})
    set_tests_properties(ros.${name} PROPERTIES LABELS ros RUN_SERIAL ON TIMEOUT 400 ENVIRONMENT
      "ROS_IP=127.0.0.1;ROS_HOSTNAME=127.0.0.1;ROS_HOME=${CMAKE_CURRENT_BINARY_DIR}/${name}")
  endforeach()
endif()
