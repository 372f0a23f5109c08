#!/usr/bin/python3
"""Records a simulated flight, and then maps and replays the bag."""

import os
import pathlib
import struct
import subprocess
import tempfile
import time

import rospy
import rostest
from geometry_msgs.msg import PoseStamped
from std_srvs.srv import SetBool

from raptor.msg import Status
from rig import RosTest, launch, position_command

DATA = pathlib.Path(os.environ.get("RAPTOR_DATA", pathlib.Path(__file__).resolve().parents[3] / "shared/data"))


class Bags(RosTest):
    def setUp(self):
        super().setUp()
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def map(self, bag, *flags):
        """The points of the map, or the error. There is no master in this environment."""
        out = self.folder / "map.pcd"
        result = subprocess.run(["raptor", "map", bag, "--out", out, *flags], capture_output=True, text=True,
                                env={k: v for k, v in os.environ.items() if k != "ROS_MASTER_URI"})
        if result.returncode != 0:
            self.assertEqual((result.returncode, result.stderr.count("\n")), (2, 1), result.stderr)
            return result.stderr
        return list(struct.iter_unpack("3f", out.read_bytes().split(b"DATA binary\n")[1]))

    def test_a_real_d435_bag_opens_with_a_fixed_pose(self):
        bag = DATA / "d435_frames/d435_depth_only.bag"
        if not bag.exists():
            self.skipTest("needs the data set d435_frames; set RAPTOR_DATA")
        self.assertIn("give --pose", self.map(bag))
        self.assertGreater(len(self.map(bag, "--pose", "0,0,1,0,0,0")), 50)

    def test_record_map_and_replay(self):
        (self.folder / "wall.txt").write_text("start 0 0 1 0\nbox 4.25 0 1.5 0.4 3 3 0\n")
        bag = self.folder / "a flight.bag"
        with launch("sim.launch", "rviz:=false", f"world:={self.folder}/wall.txt", f"record:={bag}",
                    "sim:=sim.width=320 sim.height=240"):
            self.wait_for_status(state=Status.IDLE)
            self.goals = self.advertise("/move_base_simple/goal", PoseStamped)
            self.wait(lambda: self.goals.get_num_connections() == 2)  # the recorder too
            time.sleep(1.5)
            self.send_goal(2, 0, 1)
            self.wait_for_status(result=Status.REACHED)

        upright = [x for x, _, z in self.map(bag) if z > 0.3]
        self.assertGreater(sum(abs(x - 4.05) < 0.11 for x in upright), 400)
        self.assertGreater(min(upright), 3.8)
        cut = self.folder / "cut.bag"
        cut.write_bytes(bag.read_bytes()[:bag.stat().st_size // 2])
        self.assertIn("rosbag reindex", self.map(cut))

        self.addCleanup(rospy.delete_param, "/use_sim_time")
        live = self.listen("/planning/pos_cmd", position_command(jerk=False))
        commands = self.listen("/replay/planning/pos_cmd", position_command(jerk=False))
        with launch("replay.launch", f"bag:={bag}", "loop:=true", "rate:=1.5"):
            self.wait(lambda: commands and commands[-1].velocity.x > 0.5)
            pause = rospy.ServiceProxy("/replay_bag/pause_playback", SetBool)
            pause(True)
            time.sleep(2)
            self.assertNotEqual(self.statuses[-1].state, Status.WAITING)
            pause(False)
            lap = self.statuses[-1].goal_id
            self.wait(lambda: self.statuses[-1].goal_id > lap and commands[-1].velocity.x > 0.5)
        self.assertEqual(live, [])


if __name__ == "__main__":
    rostest.rosrun("raptor", "bags", Bags)
