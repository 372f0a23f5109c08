raptor_find(benchmark benchmark/benchmark.h LIBRARIES benchmark_main benchmark PACKAGE libbenchmark-dev)

#catkin_lint: ignore uninstalled_target
add_executable(raptor_benchmark mapping.cpp planning.cpp)
set_target_properties(raptor_benchmark PROPERTIES ${RAPTOR_UNITY} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(raptor_benchmark PRIVATE raptor_tools raptor_dependency::octomap raptor_dependency::benchmark)
