# Read by find_package(raptor), with or without catkin: defines raptor::planner.
if(NOT TARGET raptor::planner)
  find_package(Eigen3 3.3 REQUIRED NO_MODULE)
  get_filename_component(raptor_prefix ${raptor_DIR}/../../.. ABSOLUTE)
  if(TARGET raptor_planner)  # in the same catkin_make workspace, and perhaps not built yet
    set(raptor_library raptor_planner)
  else()
    find_library(raptor_library raptor_planner PATHS ${raptor_prefix}/lib NO_DEFAULT_PATH)
  endif()
  add_library(raptor::planner INTERFACE IMPORTED)
  set_target_properties(raptor::planner PROPERTIES
    INTERFACE_COMPILE_FEATURES cxx_std_17
    INTERFACE_INCLUDE_DIRECTORIES ${raptor_prefix}/include
    INTERFACE_LINK_LIBRARIES "${raptor_library};Eigen3::Eigen")
endif()
