# What the planner is doing, and why. docs/troubleshooting.md explains each reason.
Header header

uint8 WAITING=0    # for an input; the reason says which
uint8 IDLE=1       # hovering, with no goal
uint8 FLYING=2
uint8 LOOKING=3    # turning or stepping aside, to see a way on
uint8 STOPPING=4
uint8 FOLLOWING=5  # someone else flies the vehicle, and the command follows it
uint8 state
string state_name
string reason      # why the vehicle waits or goes slowly; empty if it does not
string fault       # why a message was dropped, for a few seconds afterwards

uint8 NONE=0
uint8 UNDER_WAY=1
uint8 REACHED=2
uint8 REACHED_NEARBY=3  # the goal was too close to an obstacle, and was moved
uint8 CANCELLED=4
uint8 STOPPED=5
uint8 REPLACED=6
uint8 INVALID_GOAL=7
uint8 NOT_READY=8
uint8 GOAL_BLOCKED=9
uint8 NO_ROUTE=10
uint8 INPUT_LOST=11
uint8 TRACKING_LOST=12
uint32 goal_id          # goals are counted from 1
uint8 result            # of the newest goal
string result_name
string detail
uint8 previous_result   # of the goal before it
geometry_msgs/Point goal
uint32 waypoints
uint32 waypoints_passed

float64 map_age         # s since the stamp of the newest fused frame
float64 reaction_time   # s from a frame's stamp until the last replan's commands began to reflect it
float64 tracking_error  # m between the vehicle and its command
float64 speed_cap       # m/s: the limit, or less if the sensor's range or the tracking demands it
uint32 replans
uint32 brakes           # how often the stop began to be flown
