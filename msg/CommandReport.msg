# What the controller is sent, with the motion and the feed-forward apart.
Header header
geometry_msgs/Vector3 position
geometry_msgs/Vector3 velocity
geometry_msgs/Vector3 acceleration
geometry_msgs/Vector3 jerk
float64 yaw
float64 yaw_rate
geometry_msgs/Vector3 feed_forward  # is added to the acceleration
float64 yaw_feed_forward            # is added to the yaw rate
