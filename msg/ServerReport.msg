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
