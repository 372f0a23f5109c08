#!/usr/bin/python3
"""Flies out 4 m and turns left there, and then comes back slowly. Try it beside `roslaunch raptor sim.launch`."""

import math
import sys

import actionlib
import rospy
from dynamic_reconfigure.client import Client
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion
from nav_msgs.msg import Odometry

from raptor.msg import FlyAction, FlyGoal, Status


def fly(client: actionlib.SimpleActionClient, x: float, y: float, z: float, yaw: float) -> None:
    pose = Pose(Point(x, y, z), Quaternion(0, 0, math.sin(yaw / 2), math.cos(yaw / 2)))
    client.send_goal(FlyGoal(waypoints=[PoseStamped(pose=pose)], face_last=True),
                     feedback_cb=lambda feedback: rospy.loginfo_throttle(1, feedback.status.state_name))
    if not client.wait_for_result(rospy.Duration(120)):
        client.cancel_goal()
        sys.exit("no result in time")
    result = client.get_result()
    print(result.result_name, result.detail)
    if result.result != Status.REACHED:
        sys.exit(1)


def main() -> None:
    rospy.init_node("mission", anonymous=True)
    client = actionlib.SimpleActionClient("raptor/fly", FlyAction)
    client.wait_for_server()
    home = rospy.wait_for_message("odom", Odometry).pose.pose.position
    fly(client, home.x + 4, home.y, home.z, math.pi / 2)
    Client("raptor/limits").update_configuration({"max_vel": 1.0})
    fly(client, home.x, home.y, home.z, 0)


if __name__ == "__main__":
    main()
