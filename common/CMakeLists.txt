raptor_library(common
  SOURCES airspace.cpp fence.cpp field_of_view.cpp mission_reader.cpp mission_rules.cpp mission_writer.cpp path.cpp
    prism.cpp rig_settings.cpp setting_table.cpp settings.cpp settings_file.cpp text.cpp thread_pool.cpp
    yaml_documents.cpp
  USES Eigen3::Eigen
  PRIVATE Boost::boost Threads::Threads raptor_dependency::yaml)
# Boost.Geometry is slow to compile, and seldom needs to be compiled again.
set_source_files_properties(prism.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
raptor_tests(common)
