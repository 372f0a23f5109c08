find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(Boost REQUIRED)
find_package(Threads REQUIRED)

# Finds one library directly. The CMake packages of these differ between distributions (NLopt, yaml-cpp),
# or bring in far more than is used here (PCL, OpenCV).
function(raptor_find name header)
  cmake_parse_arguments(FIND "" "PACKAGE;OLD_NAME" "LIBRARIES;SUFFIXES" ${ARGN})
  find_path(RAPTOR_${name}_INCLUDE ${header} PATH_SUFFIXES ${FIND_SUFFIXES})
  if(NOT RAPTOR_${name}_INCLUDE)
    message(FATAL_ERROR "${header} was not found. Install ${FIND_PACKAGE}, or run scripts/build.")
  endif()
  add_library(raptor_dependency::${name} INTERFACE IMPORTED)
  target_include_directories(raptor_dependency::${name} INTERFACE ${RAPTOR_${name}_INCLUDE})
  foreach(library ${FIND_LIBRARIES})
    find_library(RAPTOR_${library}_LIBRARY NAMES ${library} ${FIND_OLD_NAME})
    if(NOT RAPTOR_${library}_LIBRARY)
      message(FATAL_ERROR "lib${library} was not found. Install ${FIND_PACKAGE}, or run scripts/build.")
    endif()
    target_link_libraries(raptor_dependency::${name} INTERFACE ${RAPTOR_${library}_LIBRARY})
  endforeach()
endfunction()

raptor_find(nlopt nlopt.h LIBRARIES nlopt PACKAGE libnlopt-dev)
raptor_find(yaml yaml-cpp/yaml.h LIBRARIES yaml-cpp PACKAGE libyaml-cpp-dev)
raptor_find(lz4 lz4.h LIBRARIES lz4 PACKAGE liblz4-dev)
raptor_find(opencv opencv2/imgproc.hpp LIBRARIES opencv_imgproc opencv_core PACKAGE libopencv-imgproc-dev
            SUFFIXES opencv4)
raptor_find(png png.h LIBRARIES png PACKAGE libpng-dev)
if(RAPTOR_TOOLS)
  find_package(Boost REQUIRED COMPONENTS program_options)
  raptor_find(json nlohmann/json.hpp PACKAGE nlohmann-json3-dev)
  raptor_find(geographic GeographicLib/LocalCartesian.hpp LIBRARIES GeographicLib OLD_NAME Geographic
              PACKAGE "libgeographiclib-dev, once libgeographic-dev")
endif()
if(RAPTOR_TOOLS OR RAPTOR_ROS)  # on board, for prior maps
  raptor_find(octomap octomap/OcTree.h LIBRARIES octomap octomath PACKAGE liboctomap-dev)
  raptor_find(pcl pcl/io/pcd_io.h LIBRARIES pcl_io pcl_io_ply pcl_common PACKAGE libpcl-dev
              SUFFIXES pcl-1.15 pcl-1.14 pcl-1.13 pcl-1.12 pcl-1.11 pcl-1.10)
endif()
