# A whole trajectory, which ends at rest. The planner sends these to the server. The server answers with the
# one that it holds, when a planner connects and when it has dropped one.
Header header
uint32 id           # counts the planner's messages; in an answer, the one that was dropped, or 0
JerkCurve position  # empty in the answer of a server that holds nothing
JerkCurve yaw
float64 brake_time  # when the stop begins; infinite if the trajectory ends at the goal, or hovers
bool restarts       # it starts at the vehicle, not on the trajectory before it
