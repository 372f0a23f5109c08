# The reports' page and scripts are compiled in, so that the command needs no file beside it.
set(assets "")
foreach(file page.html flight.js suite.js)
  file(READ report/${file} content)
  string(REPLACE "." "_" name ${file})
  string(APPEND assets "extern const char* const ${name} = R\"asset(${content})asset\";\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/${file})
endforeach()
configure_file(report/assets.cpp.in assets.cpp @ONLY)

raptor_library(tools
  SOURCES arguments.cpp bench_command.cpp campaign.cpp flight.cpp flight_recording.cpp flight_report.cpp
    fly_command.cpp fly_flags.cpp folder_source.cpp lock_step.cpp map_command.cpp replay_command.cpp
    report_files.cpp scenario.cpp score.cpp sightings.cpp suite_report.cpp suites.cpp
    ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp
  USES raptor_plan_manage raptor_uav_simulator raptor_dependency::json
  PRIVATE Boost::program_options)

target_compile_options(raptor_tools PRIVATE -O1)  # none of it is hot, and it compiles in half the time

add_executable(raptor_command main.cpp)
set_target_properties(raptor_command PROPERTIES OUTPUT_NAME raptor)
target_compile_definitions(raptor_command PRIVATE RAPTOR_VERSION="${PROJECT_VERSION}")
target_link_libraries(raptor_command PRIVATE raptor_tools)

if(RAPTOR_ROS)
  # Apart from the other tools, because the onboard nodes use the reader and must not carry the simulator.
  raptor_library(message_reader SOURCES message_reader.cpp USES raptor_plan_env ${catkin_LIBRARIES})
  #catkin_lint: ignore_once external_interface_path
  target_include_directories(raptor_message_reader SYSTEM PUBLIC ${catkin_INCLUDE_DIRS})
  raptor_library(bag_source SOURCES bag_source.cpp USES raptor_message_reader)
  target_link_libraries(raptor_tools PRIVATE raptor_bag_source)
  target_compile_definitions(raptor_tools PRIVATE RAPTOR_HAS_ROS)
  set_target_properties(raptor_command PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CATKIN_DEVEL_PREFIX}/bin)
endif()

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
