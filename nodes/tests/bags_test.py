#!/usr/bin/python3
"""Records a simulated flight, and then maps and replays the bag."""

import math
import os
import pathlib
import struct
import subprocess
import time

import actionlib
import rosbag
import rospy
import rostest
from geometry_msgs.msg import PoseStamped, Quaternion, TransformStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import CameraInfo, Image
from std_srvs.srv import SetBool
from tf2_msgs.msg import TFMessage

from raptor.msg import FlyAction, FlyGoal, FlyMissionAction, FlyMissionGoal, MissionReport, Status
from rig import RosTest, launch, place, position_command

DATA = pathlib.Path(os.environ.get("RAPTOR_DATA", pathlib.Path(__file__).resolve().parents[3] / "shared/data"))


def write_carried(path, offset, pitch):
    """A vehicle that is walked in a circle and rocked in pitch, over a bare floor. Its twist is in the body's frame."""
    with rosbag.Bag(str(path), "w") as bag:
        bag.write("/depth/camera_info", CameraInfo(width=64, height=48, K=[38, 0, 31.5, 0, 38, 23.5, 0, 0, 1]),
                  rospy.Time(100))
        for tick in range(1000):
            now, yaw, tilt = rospy.Time(100 + tick / 50), tick / 100, 0.15 * math.sin(tick / 15)
            odometry = Odometry(child_frame_id="body")
            odometry.header.stamp, odometry.header.frame_id = now, "world"
            at, turn, speed = odometry.pose.pose.position, odometry.pose.pose.orientation, odometry.twist.twist.linear
            at.x, at.y, at.z = 2 * math.sin(yaw), -2 * math.cos(yaw), 1
            turn.x, turn.y = -math.sin(tilt / 2) * math.sin(yaw / 2), math.sin(tilt / 2) * math.cos(yaw / 2)
            turn.z, turn.w = math.cos(tilt / 2) * math.sin(yaw / 2), math.cos(tilt / 2) * math.cos(yaw / 2)
            speed.x, speed.z = math.cos(tilt), math.sin(tilt)
            bag.write("/odom", odometry, now)
            dips = (math.sin(tilt + pitch) + (v - 23.5) / 38 * math.cos(tilt + pitch) for v in range(48))
            rows = (struct.pack("<H", round(1000 / dip) if dip > 0.1 else 0) * 64 for dip in dips)
            image = Image(width=64, height=48, step=128, encoding="16UC1", data=b"".join(rows))
            image.header.stamp, image.header.frame_id = now + rospy.Duration(offset), "eye"
            bag.write("/depth/image_rect_raw", image, now + rospy.Duration(0.06))


class Bags(RosTest):
    def setUp(self):
        super().setUp()
        self.folder = self.scratch()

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

    def test_check_prints_the_settings_that_mend_a_bag(self):
        bag, config = self.folder / "carried.bag", self.folder / "mends.yaml"
        write_carried(bag, offset=0.04, pitch=0.1)
        first = subprocess.run(["raptor", "check", bag], capture_output=True, text=True)
        self.assertEqual(first.returncode, 1, first.stdout + first.stderr)
        self.assertIn("tf has no transform", first.stdout)
        self.assertIn("[####", first.stderr)
        config.write_text(first.stdout.split("\n\n")[-1])
        mends = dict(line.split(": ") for line in config.read_text().splitlines())
        self.assertAlmostEqual(float(mends["sensor.time_offset"]), -0.04, delta=0.003)
        self.assertAlmostEqual(float(mends["sensor.pitch"]), 0.1, delta=0.003)
        self.assertEqual(mends["vehicle.twist_frame"], "body")
        second = subprocess.run(["raptor", "check", bag, "--config", config], capture_output=True, text=True)
        self.assertEqual(second.returncode, 0, second.stdout + second.stderr)

    def test_a_split_bag_whose_topics_have_no_leading_slash_is_read(self):
        whole, parts = self.folder / "whole.bag", [self.folder / f"part_{i}.bag" for i in range(2)]
        write_carried(whole, offset=0, pitch=0)
        link = TransformStamped(child_frame_id="eye")
        link.header.frame_id, link.transform.rotation = "body", Quaternion(-0.5, 0.5, -0.5, 0.5)
        with rosbag.Bag(str(whole)) as source, rosbag.Bag(str(parts[0]), "w") as first, \
                rosbag.Bag(str(parts[1]), "w") as second:
            first.write("tf_static", TFMessage([link]), rospy.Time(100))
            for topic, message, stamp in source:
                for bag in [first, second] if "info" in topic else [first if stamp.to_sec() < 103 else second]:
                    bag.write(topic[1:], message, stamp)
        alone = [self.map(part) for part in parts]
        together = self.map(*parts)
        self.assertLess(max(abs(z) for points in (*alone, together) for _, _, z in points), 0.2)
        self.assertGreater(len(together), len(alone[0]))
        self.assertGreater(len(alone[0]), 1000)

    def test_the_pose_that_raptor_publishes_is_not_taken_for_the_odometry(self):
        whole, posed = self.folder / "whole.bag", self.folder / "posed.bag"
        write_carried(whole, offset=0, pitch=0)
        with rosbag.Bag(str(whole)) as source, rosbag.Bag(str(posed), "w") as bag:
            for topic, message, stamp in source:
                sent = PoseStamped(message.header, message.pose.pose) if topic == "/odom" else message
                for name in ("/mocap", "/raptor/pose") if topic == "/odom" else (topic,):
                    bag.write(name, sent, stamp)
        self.assertIsInstance(self.map(posed, "--set", "sensor.mount=settings"), list)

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

    def test_the_goals_of_actions_in_a_bag_are_flown_and_cancelled(self):
        bag = self.folder / "actions.bag"
        with launch("sim.launch", "rviz:=false", "world:=hidden_row", f"record:={bag}",
                    "sim:=sim.width=160 sim.height=120"):
            self.wait_for_status(state=Status.IDLE)
            fly = actionlib.SimpleActionClient("/raptor/fly", FlyAction)
            mission = actionlib.SimpleActionClient("/raptor/mission", FlyMissionAction)
            for client in (fly.action_client, mission.action_client):  # the recorder too
                self.wait(lambda: client.pub_goal.get_num_connections() == client.pub_cancel.get_num_connections() == 2)
            time.sleep(1.5)
            far = PoseStamped()
            place(far.pose, (30, 0, 1), 0)
            fly.send_goal(FlyGoal([far], False))
            self.wait_for_status(result=Status.UNDER_WAY)
            time.sleep(0.5)
            fly.cancel_goal()
            self.wait_for_status(result=Status.CANCELLED, state=Status.IDLE)
            mission.send_goal(FlyMissionGoal("steps: [home]", "recorded"))
            self.wait_for_status(result=Status.REACHED)

        self.addCleanup(rospy.delete_param, "/use_sim_time")
        reports = self.listen("/raptor/mission_report", MissionReport)
        with launch("replay.launch", f"bag:={bag}", "loop:=true"):
            self.statuses.clear()
            self.wait(lambda: any(s.result == Status.CANCELLED and s.goal.x == 30 for s in self.statuses))
            self.wait(lambda: any(report.name == "recorded" for report in reports))


if __name__ == "__main__":
    rostest.rosrun("raptor", "bags", Bags)
