raptor_library(cloud_io
  SOURCES cloud_file.cpp cloud_text.cpp octomap_file.cpp ply_faces.cpp surface_sampler.cpp
  USES raptor_common
  PRIVATE Boost::boost raptor_dependency::octomap raptor_dependency::pcl)
