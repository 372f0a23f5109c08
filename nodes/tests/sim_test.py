#!/usr/bin/python3
"""Flies sim.launch to a goal, and then stops, stalls and kills its planner in flight."""

import math
import os
import signal
import time
from xmlrpc.client import ServerProxy

import rosgraph
import rospy
import rostest
from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Odometry
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from raptor.msg import CommandReport, Status
from rig import RosTest, position_command, xyz


class Sim(RosTest):
    def speed(self):
        return math.hypot(*xyz(self.commands[-1].velocity))

    def check_commands(self, motions):
        """The limits are the motion's. Feed-forward comes on top, as soon as a busy machine makes the vehicle lag."""
        for a, b in zip(motions, motions[1:]):
            dt = (b.header.stamp - a.header.stamp).to_sec()
            self.assertLess(math.dist(xyz(a.position), xyz(b.position)), 3 * dt + 2e-3)
            self.assertLess(math.dist(xyz(a.velocity), xyz(b.velocity)), 2.5 * dt + 2e-3)
            self.assertLess(math.dist(xyz(a.acceleration), xyz(b.acceleration)), 20 * dt + 2e-3)
        sent = {command.header.stamp: command for command in self.commands[:]}
        pairs = [(motion, sent[motion.header.stamp]) for motion in motions if motion.header.stamp in sent]
        self.assertGreater(len(pairs), 0.9 * len(motions))
        for motion, command in pairs:
            self.assertEqual(xyz(command.position) + xyz(command.velocity), xyz(motion.position) + xyz(motion.velocity))
            added = [total - own for total, own in zip(xyz(command.acceleration), xyz(motion.acceleration))]
            self.assertLess(math.dist(added, xyz(motion.feed_forward)), 1e-9)
            self.assertLess(math.hypot(*added), 6 + 1e-9)

    def test_flight(self):
        kind = position_command(jerk=False)
        self.assertEqual(kind._md5sum, "4712f0609ca29a79af79a35ca3e3967a")
        self.commands = self.listen("/planning/pos_cmd", kind)
        motions = self.listen("/raptor/command", CommandReport)
        diagnostics = self.listen("/diagnostics", DiagnosticArray)
        markers = self.listen("/raptor/markers", MarkerArray)
        self.wait_for_status(state=Status.IDLE)

        self.send_goal(8, 0, 0, frame="nowhere")
        self.wait_for_status(result=Status.INVALID_GOAL, detail="tf has no transform from 'world' to 'nowhere'")

        self.send_goal(8, 0, 0)  # as RViz sends it
        self.wait_for_status(result=Status.REACHED)
        self.assertLess(math.dist(xyz(rospy.wait_for_message("/odom", Odometry).pose.pose.position), (8, 0, 1)), 0.1)
        drawn = {marker.ns for array in markers for marker in array.markers if marker.action == marker.ADD}
        self.assertLessEqual({"roadmap", "candidates", "committed", "brake", "frontier", "view", "vehicle"}, drawn)

        for service, result in (("/raptor/cancel", Status.CANCELLED), ("/raptor/stop", Status.STOPPED)):
            self.send_goal(60, 0, 1)
            self.wait(lambda: self.speed() > 1)
            self.assertTrue(rospy.ServiceProxy(service, Trigger)().success)
            self.wait_for_status(result=result, state=Status.IDLE)
            self.wait(lambda: self.speed() == 0)

        planner = ServerProxy(rosgraph.Master("/tester").lookupNode("/raptor_planner")).getPid("/tester")[2]
        self.send_goal(200, 0, 1)
        self.wait(lambda: self.speed() > 2)
        os.kill(planner, signal.SIGSTOP)
        heard = len(self.commands)
        time.sleep(1)
        self.wait(lambda: len(self.commands) > heard + 50)
        os.kill(planner, signal.SIGCONT)
        replans = self.statuses[-1].replans
        self.wait(lambda: self.statuses[-1].replans > replans + 10 and self.speed() > 2)
        os.kill(planner, signal.SIGKILL)
        self.wait(lambda: self.speed() == 0)
        self.wait(lambda: any("the planner is gone" in array.status[0].message for array in diagnostics))

        self.assertNotIn("collision", [array.status[0].message for array in diagnostics])
        self.assertGreater(min(self.commands[0].kx), 0)
        self.check_commands(motions[:])


if __name__ == "__main__":
    rostest.rosrun("raptor", "sim", Sim)
