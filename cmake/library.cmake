# Headers are included as "raptor/folder/name.h", here as after installation, so that they cannot be confused
# with those of Fast-Planner, whose folders have the same names.
set(RAPTOR_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${RAPTOR_INCLUDE_DIR}/raptor)

# Builds the current folder's SOURCES as raptor_<name>, and its TESTS as <name>_test.
function(raptor_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;PRIVATE;TESTS" ${ARGN})
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${RAPTOR_INCLUDE_DIR}/raptor/${folder} SYMBOLIC)
  add_library(raptor_${name} STATIC ${ARG_SOURCES})
  target_include_directories(raptor_${name} PUBLIC ${RAPTOR_INCLUDE_DIR})
  target_link_libraries(raptor_${name} PUBLIC ${ARG_USES} PRIVATE ${ARG_PRIVATE})
endfunction()
