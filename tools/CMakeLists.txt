# The reports' page and scripts are compiled in, so that the command needs no file beside it.
set(assets "")
foreach(file page.html flight.js flight_map.js flight_plots.js suite.js)
  file(READ report/${file} content)
  string(REPLACE "." "_" name ${file})
  string(APPEND assets "extern const char* const ${name} = R\"asset(${content})asset\";\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/${file})
endforeach()
configure_file(report/assets.cpp.in assets.cpp @ONLY)

raptor_library(tools
  SOURCES check/alignment.cpp check/facets.cpp check/findings.cpp check/floor_findings.cpp check/floor_fit.cpp
    check/motion_findings.cpp check/motion_fit.cpp check/planes.cpp check/recording.cpp check/rig_findings.cpp
    check/sensor_findings.cpp
    cli/arguments.cpp cli/bench_command.cpp cli/check_command.cpp cli/config_flags.cpp cli/fly_command.cpp
    cli/fly_flags.cpp cli/folder_source.cpp cli/map_command.cpp cli/mission_command.cpp cli/qgc_plan.cpp
    cli/recorded_source.cpp cli/replay_command.cpp
    flight/audit.cpp flight/autopilot_bridge.cpp flight/encounters.cpp flight/flight.cpp flight/judge.cpp
    flight/lock_step.cpp flight/scenario.cpp flight/score.cpp flight/seen_space.cpp flight/sightings.cpp
    flight/sensor_bridge.cpp flight/sortie.cpp
    replay/log_player.cpp replay/log_replay.cpp replay/log_report.cpp replay/recalibration.cpp
    replay/shadow_planner.cpp
    report/flight_page.cpp report/flight_recording.cpp report/flight_report.cpp report/report_files.cpp
    report/status_history.cpp report/time_losses.cpp
    suites/campaign.cpp suites/pairs_file.cpp suites/soak.cpp suites/suite_report.cpp suites/suites.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp
  USES raptor_plan_manage raptor_uav_simulator raptor_dependency::json
  PRIVATE Boost::program_options raptor_dependency::geographic)

target_compile_options(raptor_tools PRIVATE -O1)  # none of it is hot, and it compiles in half the time

add_executable(raptor_command cli/main.cpp)
set_target_properties(raptor_command PROPERTIES OUTPUT_NAME raptor)
target_compile_definitions(raptor_command PRIVATE RAPTOR_VERSION="${PROJECT_VERSION}")
target_link_libraries(raptor_command PRIVATE raptor_tools)

if(RAPTOR_ROS)
  target_link_libraries(raptor_tools PRIVATE raptor_ros_tools)
  target_compile_definitions(raptor_tools PRIVATE RAPTOR_HAS_ROS)
  set_target_properties(raptor_command PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CATKIN_DEVEL_PREFIX}/bin)
  set(prefix ${CATKIN_DEVEL_PREFIX})
else()
  raptor_headers(ros_io)  # for the interface to bags and to the planner, which needs no ROS
  set(prefix ${PROJECT_BINARY_DIR})
endif()
# The command finds the presets from where it lies, here as after installation.
file(MAKE_DIRECTORY ${prefix}/share/raptor)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/config ${prefix}/share/raptor/config SYMBOLIC)

raptor_tests(tools raptor_dependency::png)
if(RAPTOR_TESTS)
  target_compile_definitions(raptor_tools_test PRIVATE RAPTOR_COMMAND="$<TARGET_FILE:raptor_command>")
  add_dependencies(raptor_tools_test raptor_command)
  if(NOT RAPTOR_SANITIZE)
    add_subdirectory(benchmarks)
  endif()
endif()

#catkin_lint: ignore uninstalled_target
if(RAPTOR_SANITIZE MATCHES fuzzer)
  add_executable(raptor_fuzzer fuzz/fuzzer.cpp)
  target_link_libraries(raptor_fuzzer PRIVATE raptor_tools -fsanitize=fuzzer)
elseif(RAPTOR_TESTS)
  add_library(raptor_fuzzer OBJECT fuzz/fuzzer.cpp)  # so that it is compiled and linted with the rest
  target_link_libraries(raptor_fuzzer PRIVATE raptor_tools)
endif()
