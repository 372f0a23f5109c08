#!/usr/bin/python3
"""Flies the simulator from a real RViz, by the mouse and the keyboard alone."""

import math
import time

import rostest
from geometry_msgs.msg import PoseStamped
from visualization_msgs.msg import MarkerArray

from raptor.msg import FlyActionGoal, MissionReport, Status
from rig import RosTest, launch, xyz
from screen import own_screen

STOP_COLOUR = 0xD62828
BANNERS = {"following": 0x1F6FB2, "idle": 0x4A5568, "flying": 0x0A7A33}
BUTTONS = [["stop"] * 3, ["pause", "resume", "home"], ["take off", "land", "cancel"],
           ["speed", "set speed", "set speed"], ["load", "start", "start"]]
MIDDLE = (870, 440)  # of the 3D view, which looks at a point 3 m ahead of the vehicle
MISSION = """
steps:
  - go: [-12, -6, 1.5]
  - home
zones:
  - {polygon: [[20, 20], [22, 20], [22, 22]], keep_out: true}
"""


class Rviz(RosTest):
    def setUp(self):
        super().setUp()
        self.folder = self.scratch()
        self.screen = self.enter(own_screen(self.folder))

    def enter(self, context):
        value = context.__enter__()
        self.addCleanup(context.__exit__, None, None, None)
        return value

    def press(self, name, times=1):
        left, top, right, bottom = self.stop_button
        row = next(i for i, names in enumerate(BUTTONS) if name in names)
        for _ in range(times):
            self.screen.click(left + (right - left) * (BUTTONS[row].index(name) + 0.4) / 3,
                              (top + bottom) / 2 + row * (bottom - top + 4))
            time.sleep(0.5)

    def wait_for_banner(self, name):
        self.wait(lambda: self.screen.find(BANNERS[name]))

    def open(self, *arguments):
        self.enter(launch(*arguments, "rviz:=true", env=self.screen.environment))
        self.wait(lambda: self.screen.find(STOP_COLOUR))

    def focus(self, title):
        self.wait(lambda: self.screen.shows(title))
        self.screen.do("search", "--onlyvisible", "--name", title, "windowfocus", "--sync")

    def drag_goal(self):
        """Up the screen for the heading, and then 50 pixels, which is a metre, with both buttons."""
        x, y = MIDDLE
        for words in (("mousemove", x, y), ("key", "r"), ("mousedown", 1), ("mousemove", x, y - 60), ("mousedown", 3),
                      ("mousemove", x, y - 110), ("mouseup", 3), ("mouseup", 1)):
            self.screen.do(*words)

    def test_a_whole_flight(self):
        (self.folder / "open.txt").write_text("start 0 0 0 0\n")
        (self.folder / "m.yaml").write_text(MISSION)
        poses = self.listen("/raptor/pose", PoseStamped)
        reports = self.listen("/raptor/mission_report", MissionReport)
        drawings = self.listen("/raptor/site_markers", MarkerArray)
        self.open("sim.launch", f"world:={self.folder}/open.txt", "sim:=sim.width=160 sim.height=120",
                  "set:=ros.may_arm=true limits.fence=-30,-30/30,-30/30,30/-30,30")
        self.wait_for_banner("following")
        self.stop_button = self.screen.find(STOP_COLOUR)

        self.press("take off")
        time.sleep(1)
        self.assertEqual(self.statuses[-1].reason, "the vehicle is on the ground")
        self.press("take off")
        self.wait_for_banner("idle")
        height = poses[-1].pose.position.z

        self.focus("RViz$")
        self.screen.click(*MIDDLE)
        self.drag_goal()
        self.wait_for_status(result=Status.REACHED, goal_id=1)
        self.assertLess(math.dist(xyz(self.statuses[-1].goal), (3, 0, height + 1)), 0.4)
        turn = poses[-1].pose.orientation
        self.assertAlmostEqual(2 * math.atan2(turn.z, turn.w), 4.3 - math.pi, delta=0.2)  # the way that the view looks

        self.press("speed")
        self.screen.do("key", "ctrl+a", "1")
        self.press("set speed")
        self.wait_for_status(speed_cap=1)

        self.press("load")
        self.focus("Load mission")
        self.screen.do("type", self.folder / "m.yaml")
        self.wait(lambda: self.screen.do("key", "Return") or not self.screen.shows("Load mission"))
        self.assertEqual(reports, [])
        self.press("start", times=2)
        self.wait_for_banner("flying")
        self.wait(lambda: drawings and {"fence", "keep_out", "waypoints", "steps", "trail"} <= {
            marker.ns for marker in drawings[-1].markers if marker.action == marker.ADD})
        self.press("pause")
        self.wait_for_status(state=Status.IDLE, reason="paused")
        self.press("resume")
        self.wait_for_status(state=Status.FLYING)
        self.press("stop")
        self.wait(lambda: reports[-1].result in (Status.STOPPED, Status.CANCELLED))  # whichever came first
        self.wait_for_status(state=Status.IDLE)

        self.press("resume")
        self.press("start")
        self.screen.do("click", 1, "mousemove", self.stop_button[0] + 10, self.stop_button[1] + 10, "click", 1)
        time.sleep(3)
        self.assertNotEqual(reports[-1].result, Status.UNDER_WAY, "the mission overtook the stop")

        self.press("home")
        self.wait(lambda: (reports[-1].name, reports[-1].result) == ("home", Status.REACHED))
        self.press("land")
        self.wait_for_status(reason="the vehicle is on the ground")
        self.assertLess(math.hypot(*xyz(poses[-1].pose.position)), 0.4)

    def test_the_rviz_of_a_replay_sends_nothing_to_a_live_vehicle(self):
        live = self.listen("/raptor/fly/goal", FlyActionGoal)
        replayed = self.listen("/replay/raptor/fly/goal", FlyActionGoal)
        poses = self.advertise("/raptor/pose", PoseStamped)
        pose = PoseStamped()
        pose.header.frame_id, pose.pose.orientation.w = "world", 1
        self.repeat(lambda: poses.publish(pose))
        self.open("raptor.launch", "replay:=true")
        self.focus("RViz$")
        self.wait(lambda: self.screen.click(*MIDDLE) or self.drag_goal() or replayed)
        self.assertEqual(live, [])


if __name__ == "__main__":
    rostest.rosrun("raptor", "rviz", Rviz)
