cmake_minimum_required(VERSION 3.16)
project(raptor VERSION 0.1.0 LANGUAGES C CXX)

option(RAPTOR_ROS "Build the ROS nodes, and bag reading" ON)
option(RAPTOR_TOOLS "Build the simulator and the raptor command. Off leaves what flies on board" ON)
option(RAPTOR_RVIZ "Build the panel and the goal tool if RViz's headers are found" ON)
option(RAPTOR_CUDA "Build the CUDA renderer if nvcc is found" ON)
option(RAPTOR_TESTS "Build the tests and the benchmarks" OFF)
option(RAPTOR_WERROR "Treat warnings as errors" OFF)
set(RAPTOR_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

# The scripts work on a checkout, and so are not installed.
#catkin_lint: ignore uninstalled_script

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/library.cmake)

if(RAPTOR_ROS)
  if(PYTHON_EXECUTABLE)  # on Debian, rosbag brings in ament, which looks for a Python of its own
    set(Python3_EXECUTABLE ${PYTHON_EXECUTABLE})
  endif()
  find_package(catkin REQUIRED COMPONENTS
    actionlib actionlib_msgs diagnostic_msgs dynamic_reconfigure geometry_msgs message_generation nav_msgs
    rosbag_storage roscpp sensor_msgs std_msgs std_srvs tf2 tf2_msgs topic_tools trajectory_msgs visualization_msgs)
  add_message_files(FILES
    CommandReport.msg FlightPlan.msg JerkCurve.msg MissionReport.msg ServerReport.msg ServerRequest.msg Status.msg
    StepReport.msg)
  add_service_files(FILES SetZones.srv)
  add_action_files(FILES Fly.action FlyMission.action)
  generate_messages(DEPENDENCIES actionlib_msgs geometry_msgs std_msgs)
  # RViz is optional, and nothing that is exported needs it.
  #catkin_lint: ignore missing_catkin_depend
  catkin_package(
    CATKIN_DEPENDS actionlib actionlib_msgs diagnostic_msgs dynamic_reconfigure geometry_msgs message_runtime nav_msgs
      roscpp sensor_msgs std_msgs std_srvs tf2_msgs topic_tools trajectory_msgs visualization_msgs
    CFG_EXTRAS planner-target.cmake)
endif()

if(RAPTOR_ROS AND RAPTOR_RVIZ)
  find_package(rviz QUIET)
  find_package(Qt5 QUIET COMPONENTS Widgets)
  if(rviz_FOUND AND Qt5_FOUND)
    set(has_panel ON)
  else()
    message(STATUS "The RViz panel is left out: it needs librviz-dev, or ros-noetic-rviz and qtbase5-dev")
  endif()
endif()

# Each folder uses only those above it.
add_subdirectory(common)
add_subdirectory(trajectory)
add_subdirectory(vehicle)
add_subdirectory(plan_env)
add_subdirectory(path_searching)
add_subdirectory(bspline_opt)
add_subdirectory(active_perception)
add_subdirectory(plan_manage)
if(RAPTOR_TOOLS OR RAPTOR_ROS)
  add_subdirectory(cloud_io)
endif()
if(RAPTOR_ROS)
  add_subdirectory(ros_io)
endif()
if(RAPTOR_TOOLS)
  add_subdirectory(uav_simulator)
  add_subdirectory(tools)
endif()
if(RAPTOR_ROS)
  add_subdirectory(nodes)
endif()
if(has_panel)
  add_subdirectory(rviz)
endif()

include(cmake/install.cmake)
