#!/usr/bin/python3
"""Gives the planner poses for odometry, depth that is aligned to colour, and a cloud of the wrong type."""

import struct

import rospy
import rostest
from geometry_msgs.msg import PoseStamped
from sensor_msgs.msg import CameraInfo, Image, PointCloud2

from raptor.msg import Status
from rig import RosTest, generate, place


class Inputs(RosTest):
    def test_inputs(self):
        row = b"\0\0" * 10 + (3050).to_bytes(2, "little") * 3 + b"\0\0" * 51  # a pole, 20.5 pixels to the left
        image = Image(width=64, height=48, step=128, encoding="16UC1", data=row * 48)
        own, other = (CameraInfo(width=64, height=48, K=[f, 0, 31.5, 0, f, 23.5, 0, 0, 1]) for f in (60, 38))
        pose = PoseStamped()
        place(pose.pose, (0, 0, 1), 0)
        image.header.frame_id = own.header.frame_id = "colour"
        other.header.frame_id, pose.header.frame_id = "depth", "world"
        sent = {"/odom": pose, "/camera/depth/camera_info": other, "/camera/aligned_depth_to_color/camera_info": own,
                "/camera/aligned_depth_to_color/image_raw": image}
        publishers = {topic: self.advertise(topic, type(message)) for topic, message in sent.items()}

        def publish():
            pose.header.stamp = image.header.stamp = rospy.Time.now()
            for topic, message in sent.items():
                publishers[topic].publish(message)
        self.repeat(publish)
        commands = self.listen("/planning/pos_cmd", rospy.AnyMsg)
        occupied = self.listen("/raptor/map/occupied", PointCloud2)
        self.wait_for_status(state=Status.IDLE)
        self.wait(lambda: commands and occupied and occupied[-1].width > 10)
        for _, y, _ in struct.iter_unpack("3f", occupied[-1].data):
            self.assertAlmostEqual(y, 1.04, delta=0.15)

        kind = generate("livox_ros_driver2/CustomMsg", ["Header header", "uint64 timebase"])
        self.advertise("/lidar/points", kind, latch=True).publish(kind())
        self.wait(lambda: any("xfer_format:=0" in status.fault for status in self.statuses))


if __name__ == "__main__":
    rostest.rosrun("raptor", "inputs", Inputs)
