# What the planner asks of the trajectory server, once it has found that there is room.
uint8 TAKE_OFF=0
uint8 LAND=1
uint8 ABORT=2
uint8 kind
uint32 id       # counted from 1; an abort has that of the request that it ends
float64 height  # m to rise, or down to the ground
