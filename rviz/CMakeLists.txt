raptor_headers(rviz)
add_library(raptor_rviz MODULE controls.cpp goal_tool.cpp mission_file.cpp operator_panel.cpp plugins.cpp
  status_view.cpp vehicle_link.cpp)
set_target_properties(raptor_rviz PROPERTIES ${RAPTOR_UNITY} LIBRARY_OUTPUT_DIRECTORY ${CATKIN_DEVEL_PREFIX}/lib)
add_dependencies(raptor_rviz ${raptor_EXPORTED_TARGETS})
target_include_directories(raptor_rviz SYSTEM PRIVATE ${rviz_INCLUDE_DIRS} ${catkin_INCLUDE_DIRS})
#catkin_lint: ignore_once external_directory
target_include_directories(raptor_rviz SYSTEM PRIVATE ${CATKIN_DEVEL_PREFIX}/include)
target_compile_options(raptor_rviz PRIVATE -O1)
target_link_libraries(raptor_rviz PRIVATE raptor_common ${rviz_LIBRARIES} ${catkin_LIBRARIES} Qt5::Widgets)
# A call to the vehicle may outlast its panel, so the code stays loaded.
target_link_options(raptor_rviz PRIVATE LINKER:-z,nodelete)
install(TARGETS raptor_rviz LIBRARY DESTINATION ${CATKIN_PACKAGE_LIB_DESTINATION})
