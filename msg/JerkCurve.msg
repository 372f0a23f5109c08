# A start state and spells of constant jerk, in as many dimensions as the position has.
float64 start_time  # s, on the ROS clock
float64[] position
float64[] velocity
float64[] acceleration
float64[] durations
float64[] jerks     # one value a dimension for each duration
