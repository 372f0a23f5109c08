# Headers are included as "raptor/folder/name.h", here as after installation, so that they cannot be confused
# with those of Fast-Planner, whose folders have the same names.
set(RAPTOR_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${RAPTOR_INCLUDE_DIR}/raptor)

function(raptor_headers folder)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${RAPTOR_INCLUDE_DIR}/raptor/${folder} SYMBOLIC)
endfunction()

# Parsing Eigen is most of the time that a file takes, so each folder is compiled as one.
set(RAPTOR_UNITY UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

# Builds the current folder's SOURCES as raptor_<name>.
function(raptor_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;PRIVATE" ${ARGN})
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  raptor_headers(${folder})
  add_library(raptor_${name} STATIC ${ARG_SOURCES})
  set_target_properties(raptor_${name} PROPERTIES ${RAPTOR_UNITY})
  target_include_directories(raptor_${name} PUBLIC ${RAPTOR_INCLUDE_DIR})
  target_link_libraries(raptor_${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_PRIVATE})
endfunction()

# ROS's headers take longer to parse than the code that uses them, so they are precompiled once. That needs the
# same flags in each target; none of this code is hot.
function(raptor_use_ros_headers target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
  target_compile_options(${target} PRIVATE -O1 -fPIC $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>)
  if(target STREQUAL raptor_ros_io)
    target_precompile_headers(${target} PRIVATE <ros/ros.h> <tf2/buffer_core.h> <Eigen/Geometry>)
  else()
    target_precompile_headers(${target} REUSE_FROM raptor_ros_io)
  endif()
endfunction()

if(RAPTOR_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
endif()

# Builds the current folder's tests/*.cpp against raptor_<name> and any further libraries.
function(raptor_tests name)
  if(NOT RAPTOR_TESTS)
    return()
  endif()
  file(GLOB sources CONFIGURE_DEPENDS tests/*.cpp)
  add_executable(raptor_${name}_test ${sources})
  set_target_properties(raptor_${name}_test PROPERTIES ${RAPTOR_UNITY}
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(raptor_${name}_test PRIVATE raptor_${name} GTest::GTest GTest::Main ${ARGN})
  target_compile_definitions(raptor_${name}_test PRIVATE RAPTOR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  if(NOT RAPTOR_SANITIZE)
    target_compile_options(raptor_${name}_test PRIVATE -O1)  # compiles in half the time
  endif()
  gtest_discover_tests(raptor_${name}_test DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${name} TIMEOUT 900)
endfunction()
