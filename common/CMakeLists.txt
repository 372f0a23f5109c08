raptor_library(common
  SOURCES fence.cpp field_of_view.cpp path.cpp rig_settings.cpp setting_table.cpp settings.cpp settings_file.cpp text.cpp thread_pool.cpp
  USES Eigen3::Eigen
  PRIVATE Boost::boost Threads::Threads raptor_dependency::yaml)
raptor_tests(common)
