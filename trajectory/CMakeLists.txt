raptor_library(trajectory
  SOURCES brake.cpp limits.cpp minimum_snap.cpp
  USES raptor_common)
raptor_tests(trajectory)
