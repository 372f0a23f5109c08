raptor_library(ros_io
  SOURCES camera_info.cpp message_reader.cpp message_writer.cpp mission_messages.cpp
    plan_messages.cpp point_cloud.cpp true_state.cpp
  USES raptor_plan_manage ${catkin_LIBRARIES})
add_dependencies(raptor_ros_io ${raptor_EXPORTED_TARGETS})
#catkin_lint: ignore_once external_interface_path
target_include_directories(raptor_ros_io SYSTEM PUBLIC ${catkin_INCLUDE_DIRS})
#catkin_lint: ignore_once external_directory
target_include_directories(raptor_ros_io SYSTEM PUBLIC ${CATKIN_DEVEL_PREFIX}/include)
raptor_use_ros_headers(raptor_ros_io)
raptor_tests(ros_io)
if(RAPTOR_TESTS)
  raptor_use_ros_headers(raptor_ros_io_test)
endif()

if(RAPTOR_TOOLS)
  raptor_library(ros_tools SOURCES bag_player.cpp bag_topics.cpp mission_client.cpp USES raptor_ros_io)
  raptor_use_ros_headers(raptor_ros_tools)
endif()
