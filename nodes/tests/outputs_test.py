#!/usr/bin/python3
"""Flies each kind of output against a subscriber that was generated apart from the product."""

import math
import subprocess
import time

import rospy
import rostest
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Path
from std_msgs.msg import String
from trajectory_msgs.msg import MultiDOFJointTrajectory

from raptor.msg import Status
from rig import PATIENCE, RosTest, Vehicle, autopilot_state, launch, place, position_command, position_target, xyz


class Autopilot:
    """PX4 behind MAVROS, as far as offboard goes. Its frame is turned and shifted from the odometry's."""

    def __init__(self, test, vehicle, mode="OFFBOARD"):
        self.mode = mode
        self.vehicle, self.offboard, self.breaches, self.stream = vehicle, False, [], []
        self.state = autopilot_state()
        self.states = test.advertise("/mavros/state", self.state)
        self.poses = test.advertise("/mavros/local_position/pose", PoseStamped)
        test.addCleanup(rospy.Subscriber("/mavros/setpoint_raw/local", position_target(), self.take).unregister)
        test.repeat(self.publish)

    def position(self):
        x, y, z = self.vehicle.position
        return (10 - y, 20 + x, z + 0.5)

    def publish(self):
        pose = PoseStamped()
        pose.header.stamp = rospy.Time.now()
        place(pose.pose, self.position(), self.vehicle.yaw + math.pi / 2)
        self.poses.publish(pose)
        self.states.publish(self.state(connected=True, armed=True, mode=self.mode if self.offboard else "POSCTL"))

    def would_enter_offboard(self):
        return self.stream and self.stream[-1][0] - self.stream[0][0] > 1

    def take(self, target):
        stamp = target.header.stamp.to_sec()
        if target.coordinate_frame != 1 or target.type_mask & 512:
            self.breaches.append("PX4 drops this setpoint")
        if self.stream and stamp - self.stream[-1][0] > 0.5:
            self.breaches += ["the stream fell below 2 Hz"] * self.offboard
            self.stream = []
        self.stream.append((stamp, target))
        if self.offboard:
            x, y, z = xyz(target.position)
            self.vehicle.aim = (y - 20, 10 - x, z - 0.5), target.yaw - math.pi / 2


class Outputs(RosTest):
    def setUp(self):
        super().setUp()
        self.vehicle = Vehicle(self)
        self.folder = self.scratch()
        (self.folder / "vehicle.yaml").write_text("sensor.mount: settings\nvehicle.twist_frame: none\n")

    def onboard(self, *arguments):
        return launch("raptor.launch", f"config:=indoor,{self.folder}/vehicle.yaml", *arguments)

    def obey(self, topic, kind, position_of):
        def move(message):
            self.vehicle.aim = xyz(position_of(message)), 0
        self.addCleanup(rospy.Subscriber(topic, kind, move).unregister)
        return self.listen(topic, kind)

    def test_px4ctrl_is_silent_while_idle(self):
        kind = position_command(jerk=True)
        self.assertEqual(kind._md5sum, "2809eb0c779bbce5b8d66b95a05bd27b")
        commands = self.obey("/position_cmd", kind, lambda command: command.position)
        with self.onboard("output:=px4ctrl", "command_topic:=/position_cmd"):
            self.wait_for_status(state=Status.FOLLOWING)
            self.vehicle.position = (0.3, 0.0, 1.0)
            time.sleep(1)
            self.assertEqual(commands, [])
            self.send_goal(2, 0, 1)
            self.wait_for_status(result=Status.REACHED, state=Status.FOLLOWING)
            self.assertLess(math.dist(xyz(commands[0].position), (0.3, 0, 1)), 0.05)
            self.assertGreater(max(abs(command.jerk.x) for command in commands), 1)
            time.sleep(0.5)
            heard = len(commands)
            time.sleep(1)
            self.assertEqual(len(commands), heard)

    def test_px4ctrl_falls_silent_when_its_pilot_takes_over(self):
        commands = self.obey("/position_cmd", position_command(jerk=True), lambda command: command.position)
        autopilot = Autopilot(self, self.vehicle)
        autopilot.offboard = True
        with self.onboard("output:=px4ctrl", "command_topic:=/position_cmd"):
            self.wait_for_status(state=Status.FOLLOWING)
            self.send_goal(60, 0, 1)
            self.wait(lambda: commands and commands[-1].velocity.x > 0.5)
            autopilot.offboard = False
            self.wait_for_status(result=Status.TRACKING_LOST, detail="a pilot took control")
            time.sleep(0.5)
            heard = len(commands)
            time.sleep(1)
            self.assertEqual(len(commands), heard)

    def test_multi_dof_flies_fast_planners_waypoints_and_its_log_replays(self):
        commands = self.obey("/command/trajectory", MultiDOFJointTrajectory,
                             lambda message: message.points[0].transforms[0].translation)
        routes = self.advertise("/waypoint_generator/waypoints", Path)
        (self.folder / "prior.pcd").write_text("VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\n"
                                               "WIDTH 1\nHEIGHT 1\nPOINTS 1\nDATA ascii\n-3 0 1\n")
        files = [f"flight_log:={self.folder}/log", f"prior_map:={self.folder}/prior.pcd",
                 f"save_map:={self.folder}/saved.pcd"]
        (self.folder / "log").write_text("an earlier flight")
        with self.onboard("output:=multi_dof", *files):
            self.wait_for_status(state=Status.IDLE)
            self.wait(routes.get_num_connections)
            route = Path(poses=[PoseStamped(), PoseStamped()])
            place(route.poses[0].pose, (1.5, 0, 1), 0)
            place(route.poses[1].pose, (2.5, 0, 1), 0)
            routes.publish(route)
            self.wait_for_status(result=Status.REACHED, waypoints=2)
        for message in commands:
            (point,) = message.points
            self.assertEqual((point.time_from_start.to_sec(), point.velocities[0].angular.z), (0, 0))
            self.assertEqual(len(point.accelerations), 1)
        self.assertIn(b"POINTS 1\n", (self.folder / "saved.pcd").read_bytes())
        self.assertEqual((self.folder / "log").read_text(), "an earlier flight")
        replayed = subprocess.check_output(["raptor", "replay", self.folder / "log.1"], text=True)
        self.assertIn("goal 1: reached", replayed)

    def test_mavros_follows_the_pilot_and_then_flies_in_the_autopilots_frame(self):
        self.assertEqual(position_target()._md5sum, "dedb0081aaf8cb20209737746bb49117")
        autopilot = Autopilot(self, self.vehicle)
        with self.onboard("output:=mavros"):
            self.wait_for_status(state=Status.FOLLOWING)
            self.send_goal(2, 0, 1)
            self.wait_for_status(result=Status.NOT_READY, detail="a pilot has control")
            self.vehicle.position = (0.4, 0.1, 1.0)
            time.sleep(1)
            self.wait(lambda: autopilot.would_enter_offboard() and
                      math.dist(xyz(autopilot.stream[-1][1].position), autopilot.position()) < 0.01)
            autopilot.offboard = True
            self.wait_for_status(state=Status.IDLE)
            self.assertLess(math.dist(self.vehicle.position, (0.4, 0.1, 1)), 0.05)
            self.send_goal(2, 0.1, 1)
            self.wait_for_status(result=Status.REACHED)
            self.assertLess(math.dist(autopilot.position(), (9.9, 22, 1.5)), 0.1)
            self.assertGreater(max(target.velocity.y for _, target in autopilot.stream), 0.5)
            self.assertEqual(autopilot.breaches, [])

    def test_ardupilot_hears_nothing_until_there_is_a_goal_and_what_is_learned_is_published(self):
        autopilot = Autopilot(self, self.vehicle, "GUIDED")
        autopilot.offboard = True
        learned = self.listen("/raptor/response", String)
        with self.onboard("output:=mavros", "set:=vehicle.controller=ardupilot"):
            self.wait_for_status(state=Status.FOLLOWING)
            time.sleep(1)
            self.assertEqual(autopilot.stream, [])
            self.send_goal(2, 0, 1)
            self.wait_for_status(result=Status.REACHED, state=Status.FOLLOWING)
            self.assertLess(math.dist(autopilot.position(), (10, 22, 1.5)), 0.25)
            self.assertIn("vehicle: {lag: ", learned[-1].data)

    def test_a_bad_setting_ends_the_launch(self):
        for argument, message in (("max_vel:=fast", "limits.max_vel is 'fast'"),
                                  ("set:=planner.verified_stop=false", "for benchmarks only")):
            result = subprocess.run(["roslaunch", "raptor", "raptor.launch", argument], capture_output=True, text=True,
                                    timeout=PATIENCE)
            self.assertIn(message, result.stderr)


if __name__ == "__main__":
    rostest.rosrun("raptor", "outputs", Outputs)
