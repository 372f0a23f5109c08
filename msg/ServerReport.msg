# What the trajectory server tells the planner, at 10 Hz and on each change.
uint8 NOBODY=0
uint8 PILOT=1
uint8 RAPTOR=2
uint8 control        # who has the vehicle
FlightPlan held      # its position is empty if the server holds nothing
uint32 own_changes   # how often the server has made that trajectory itself
uint32 refused_id    # of the last plan that it refused
bool was_late        # whether that was for coming late
float64 delay        # s that the slowest plan since the last report took to come
float64[] response   # lag, gain, drag, stiffness, damping and yaw_lag; empty while the vehicle tracks well by itself
string hindrance     # why raptor may not fly, if it is not for a pilot
geometry_msgs/Vector3 wind  # m/s^2 that feed-forward offsets
float64[] limits     # the autopilot's, in SI units: speed, climb, sink, tilt, jerk and yaw rate

uint8 IN_FLIGHT=0
uint8 HOVERING_BY_ITSELF=1
uint8 ON_GROUND=2
uint8 TAKING_OFF=3
uint8 LANDING=4
uint8 phase

uint8 NONE=0
uint8 UNDER_WAY=1
uint8 DONE=2
uint8 FAILED=3
uint32 request_id      # of the newest take-off or landing
uint8 request_result
string request_detail  # why it failed
