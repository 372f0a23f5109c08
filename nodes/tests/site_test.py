#!/usr/bin/python3
"""`raptor mission` on a site whose frame is not the odometry's: progress, a pause, zones, and a lost link."""

import math
import subprocess

import rospy
import rostest
from diagnostic_msgs.msg import DiagnosticArray
from std_srvs.srv import Trigger

from raptor.msg import MissionReport, Status

from rig import PATIENCE, RosTest, launch

START = (5, 3, 1)


class Site(RosTest):
    def test_site(self):
        self.folder = self.scratch()
        self.reports = self.listen("/raptor/mission_report", MissionReport)
        self.lines = self.listen("/diagnostics", DiagnosticArray)
        world = self.write("world.txt", "start 5 3 1 1.5708\ncylinder 6 6 0.2 3\n")
        with launch("sim.launch", "rviz:=false", f"world:={world}",
                    "sim:=sim.width=320 sim.height=240 sim.origin_at_start=true",
                    "set:=ros.site_frame=map failsafe.on_link_loss=home failsafe.link_timeout=3 limits.max_height=2"):
            self.wait_for_status(state=Status.IDLE)
            self.a_mission_that_cannot_be_flown_is_refused()
            self.a_mission_is_paused_and_heeds_a_new_zone()
            self.it_comes_home_when_its_client_dies()

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return str(self.folder / name)

    def client(self, text, *flags):
        process = subprocess.Popen(["raptor", "mission", self.write("mission.yaml", text), *flags], text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.addCleanup(process.kill)
        return process

    def ends(self, process, code, *phrases):
        output = process.communicate(timeout=PATIENCE)[0]
        self.assertEqual(process.returncode, code, output)
        for phrase in phrases:
            self.assertIn(phrase, output)

    def wait_for_report(self, **fields):
        self.wait(lambda: self.reports and all(getattr(self.reports[-1], k) == v for k, v in fields.items()))

    def distance_to(self, place):
        values = {v.key: v.value for lines in self.lines for line in lines.status for v in line.values}
        return math.dist([float(values[f"true_{axis}"]) for axis in "xyz"], place)

    def a_mission_that_cannot_be_flown_is_refused(self):
        self.ends(self.client("steps:\n- go: [5, 5, 1]\n- go: [5, 5, 3]"), 2, "step 2 (line 3)", "max_height")
        self.ends(self.client("frame: nowhere\nsteps: [home]"), 2, "tf has no transform")
        self.assertEqual(self.statuses[-1].goal_id, 0)

    def a_mission_is_paused_and_heeds_a_new_zone(self):
        process = self.client("steps: [{go: [5, 8, 1], max_vel: 1, wait: 2}, {go: [0, 8, 1], if_blocked: skip}]")
        self.wait_for_report(result=Status.UNDER_WAY)
        rospy.ServiceProxy("/raptor/pause", Trigger)()
        self.wait_for_report(paused=True)
        self.ends(self.client("zones: [{polygon: [[-1, 7], [1, 7], [0, 9]], keep_out: true}]", "--zones"), 0)
        rospy.ServiceProxy("/raptor/resume", Trigger)()
        self.ends(process, 0, "step 1 of 2, go to (5, 8, 1): reached", "skipped, as goal_blocked")
        self.wait(lambda: self.distance_to((5, 8, 1)) < 0.3)

    def it_comes_home_when_its_client_dies(self):
        process = self.client("steps: [{go: [5, 9, 1], wait: 100}]")
        self.wait_for_report(id=2)
        self.wait(lambda: self.reports[-1].steps[0].result == Status.REACHED)
        process.kill()
        self.wait_for_report(name="home, as the client's link was lost", result=Status.REACHED)
        self.wait(lambda: self.distance_to(START) < 0.3)


if __name__ == "__main__":
    rostest.rosrun("raptor", "site", Site)
