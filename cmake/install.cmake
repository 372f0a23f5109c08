# The planner as one shared library, for other programs. These headers are all of its interface.
set(public_headers
  common/geometry.h common/input_error.h common/mission_plan.h common/sensors.h common/settings.h
  trajectory/curve.h trajectory/trajectory.h
  plan_manage/flight_server.h plan_manage/planner.h plan_manage/planner_link.h plan_manage/status.h
  plan_manage/trajectory_server.h)

add_library(raptor_planner SHARED)
foreach(part common trajectory vehicle plan_env path_searching bspline_opt active_perception plan_manage)
  target_sources(raptor_planner PRIVATE $<TARGET_OBJECTS:raptor_${part}>)
endforeach()
target_link_libraries(raptor_planner PRIVATE raptor_plan_manage)
install(TARGETS raptor_planner LIBRARY DESTINATION lib)

foreach(header ${public_headers})
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION include/raptor/${folder})
  if(RAPTOR_ROS)
    configure_file(${header} ${CATKIN_DEVEL_PREFIX}/include/raptor/${header} COPYONLY)
  endif()
endforeach()

if(TARGET raptor_command)
  install(TARGETS raptor_command RUNTIME DESTINATION bin)
endif()
install(FILES LICENSE README.md DESTINATION share/raptor)
install(DIRECTORY config docs DESTINATION share/raptor)

if(RAPTOR_ROS)
  install(DIRECTORY launch DESTINATION ${CATKIN_PACKAGE_SHARE_DESTINATION})
  install(FILES rviz/plugins.xml DESTINATION ${CATKIN_PACKAGE_SHARE_DESTINATION}/rviz)
endif()

include(CMakePackageConfigHelpers)
write_basic_package_version_file(raptorConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
set(package_files cmake/raptorConfig.cmake cmake/planner-target.cmake ${PROJECT_BINARY_DIR}/raptorConfigVersion.cmake)
#catkin_lint: ignore_once missing_file
install(FILES ${package_files} DESTINATION lib/cmake/raptor)
if(RAPTOR_ROS)
  foreach(package_file ${package_files})
    get_filename_component(name ${package_file} NAME)
    #catkin_lint: ignore_once missing_file
    configure_file(${package_file} ${CATKIN_DEVEL_PREFIX}/lib/cmake/raptor/${name} COPYONLY)
  endforeach()
endif()

if(RAPTOR_TESTS)
  add_test(NAME example COMMAND ${PROJECT_SOURCE_DIR}/cmake/test_example.sh ${PROJECT_BINARY_DIR}
    ${PROJECT_SOURCE_DIR}/examples ${CMAKE_INSTALL_PREFIX})
  add_library(raptor_example OBJECT examples/fly_to_goal.cpp)  # so that it is linted with the rest
  target_link_libraries(raptor_example PRIVATE raptor_plan_manage)
endif()

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)  # scripts/package, and not somebody's workspace
  set(CPACK_PACKAGE_NAME ros-raptor)
  set(CPACK_PACKAGE_CONTACT "The raptor project")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Quadrotor planner for fast flight through unseen clutter")
  set(CPACK_PACKAGING_INSTALL_PREFIX ${CMAKE_INSTALL_PREFIX})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
