#!/usr/bin/python3
"""Includes sim.launch twice, under two namespaces."""

import math
import pathlib
from xml.etree import ElementTree

import rostest
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped
from tf2_msgs.msg import TFMessage

from raptor.msg import Status
from rig import RosTest, place, xyz

LAUNCHES = pathlib.Path(__file__).resolve().parents[2] / "launch"


def arguments_of(name):
    return {arg.get("name") for arg in ElementTree.parse(LAUNCHES / name).findall("arg") if "value" not in arg.attrib}


class TwoVehicles(RosTest):
    def test_each_launch_file_declares_what_it_passes_on(self):
        for name in ("sim.launch", "sitl.launch", "replay.launch"):
            self.assertEqual(arguments_of("raptor.launch") - arguments_of(name), {"replay"}, name)

    def test_each_has_its_own_limit_frames_health_and_goal(self):
        links = [self.listen("/tf", TFMessage), self.listen("/tf_static", TFMessage)]
        for name, sensor, speed, goal in (("uav1", "camera", 1.5, (2, 0, 1)), ("uav2", "lidar", 3, (2, -4, 1))):
            self.statuses = self.listen(f"/{name}/raptor/status", Status)
            poses = self.listen(f"/{name}/raptor/pose", PoseStamped)
            health = self.listen(f"/{name}/raptor/health", DiagnosticArray)
            goals = self.advertise(f"/{name}/move_base_simple/goal", PoseStamped)
            self.wait_for_status(state=Status.IDLE, speed_cap=speed)
            self.wait(goals.get_num_connections)
            message = PoseStamped()
            place(message.pose, goal, 0)
            goals.publish(message)
            self.wait_for_status(result=Status.REACHED, goal_id=1)
            self.wait(lambda: poses and math.dist(xyz(poses[-1].pose.position), goal) < 0.1)
            self.wait(lambda: {line.name for array in health[-6:] for line in array.status if line.level == line.OK}
                      == {"odometry", sensor, "server"})

        tree = {(link.header.frame_id, link.child_frame_id) for heard in links for message in heard
                for link in message.transforms}
        self.assertLessEqual({("world", "uav1/base_link"), ("world", "uav2/base_link")}, tree)
        self.assertEqual(len({child for _, child in tree}), len(tree), "a frame has two parents")


if __name__ == "__main__":
    rostest.rosrun("raptor", "two_vehicles", TwoVehicles)
