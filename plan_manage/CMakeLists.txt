raptor_library(plan_manage
  SOURCES planner.cpp status.cpp
    log/flight_log.cpp log/log_records.cpp
    mission/goal_executor.cpp mission/goal_troubles.cpp mission/held_trajectory.cpp mission/home_trail.cpp
    mission/inputs.cpp mission/mission_runner.cpp mission/mission_site.cpp mission/work_facing.cpp
    mission/mission.cpp mission/mission_goals.cpp mission/mission_ground.cpp mission/mission_inputs.cpp
    mission/mission_safety.cpp mission/progress.cpp mission/recoveries.cpp mission/speed_cap.cpp
    mission/start_zone.cpp mission/vertical_way.cpp mission/viewpoints.cpp
    replan/blacklist.cpp replan/evasions.cpp replan/goal_placement.cpp replan/intermediate_goal.cpp
    replan/leg.cpp replan/motion_costs.cpp replan/mover_costs.cpp replan/ranking.cpp replan/replanner.cpp
    replan/route.cpp replan/route_follower.cpp replan/sampler.cpp replan/waypoints.cpp
    safety/monitor.cpp safety/reach.cpp safety/safe_stop.cpp safety/verifier.cpp
    server/arbiter.cpp server/flight_server.cpp server/planner_link.cpp server/take_off_and_landing.cpp
    server/trajectory_server.cpp
  USES raptor_active_perception Threads::Threads
  PRIVATE Boost::boost raptor_dependency::lz4)
raptor_tests(plan_manage)
