raptor_library(plan_manage
  SOURCES flight_log.cpp intermediate_goal.cpp journey.cpp log_records.cpp
    mission.cpp planner.cpp recovery.cpp replanner.cpp
    route.cpp safe_stop.cpp start_zone.cpp status.cpp tracking_monitor.cpp trajectory_server.cpp verifier.cpp
  USES raptor_active_perception Threads::Threads
  PRIVATE Boost::boost raptor_dependency::lz4)
raptor_tests(plan_manage)
