raptor_library(uav_simulator
  SOURCES cascade.cpp conditions.cpp cpu_renderer.cpp cuda_renderer.cpp estimator.cpp generated_places.cpp
    generated_worlds.cpp geometric_controller.cpp point_cloud.cpp quadrotor.cpp scene.cpp setpoint_filter.cpp
    simulated_autopilot.cpp simulated_camera.cpp simulated_lidar.cpp simulated_rig.cpp simulator.cpp stereo_faults.cpp walkers.cpp world.cpp
    world_file.cpp
  USES raptor_trajectory raptor_cloud_io
  PRIVATE Boost::boost raptor_dependency::opencv)

if(CMAKE_CUDA_COMPILER)
  # Apart, so that nvcc gets none of the flags of the libraries above.
  add_library(raptor_cuda_kernels STATIC cuda_kernels.cu)
  #catkin_lint: ignore_once missing_directory
  target_include_directories(raptor_cuda_kernels PRIVATE ${RAPTOR_INCLUDE_DIR})
  target_compile_options(raptor_cuda_kernels PRIVATE --fmad=false $<$<BOOL:${RAPTOR_WERROR}>:-Werror=all-warnings>)
  target_link_libraries(raptor_uav_simulator PRIVATE raptor_cuda_kernels)
  target_compile_definitions(raptor_uav_simulator PRIVATE RAPTOR_HAS_CUDA)
endif()
raptor_tests(uav_simulator raptor_dependency::octomap)
