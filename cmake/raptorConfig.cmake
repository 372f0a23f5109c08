# What find_package(raptor) reads first. A plain CMake project gets raptor::planner, and needs neither ROS nor
# Python for it. A catkin package gets the messages and their dependencies too.
get_filename_component(raptor_prefix ${CMAKE_CURRENT_LIST_DIR}/../../.. ABSOLUTE)
if(COMMAND catkin_package AND EXISTS ${raptor_prefix}/share/raptor/cmake/raptorConfig.cmake)
  set(raptor_DIR ${raptor_prefix}/share/raptor/cmake)
  include(${raptor_DIR}/raptorConfig.cmake)
else()
  include(${CMAKE_CURRENT_LIST_DIR}/planner-target.cmake)
endif()
