# How one step of a mission stands.
uint8 TAKE_OFF=0
uint8 GO=1
uint8 HOME=2
uint8 LAND=3
uint8 kind
geometry_msgs/Point place  # of GO, in the site's frame
float64 height             # of TAKE_OFF
string description

uint8 result               # one of raptor/Status's; NONE until the step begins
string result_name
string detail
bool skipped               # by its own leave; the result says why
