#!/usr/bin/python3
"""Shows map_node a wall, and checks the map that it publishes."""

import struct

import rostest
from geometry_msgs.msg import Quaternion, TransformStamped
from sensor_msgs.msg import PointCloud2
from tf2_msgs.msg import TFMessage

from rig import RosTest, Vehicle


class Map(RosTest):
    def test_wall(self):
        link = TransformStamped(child_frame_id="eye")
        link.header.frame_id = "body"
        link.transform.translation.x = 0.1
        link.transform.rotation = Quaternion(-0.5, 0.5, -0.5, 0.5)
        self.advertise("/tf_static", TFMessage, latch=True).publish([link])
        Vehicle(self, millimetres=1950)
        occupied = self.listen("/raptor/map/occupied", PointCloud2)
        self.wait(lambda: occupied and occupied[-1].width > 500)
        self.assertEqual(occupied[-1].header.frame_id, "world")
        self.assertEqual({round(x, 2) for x, _, _ in struct.iter_unpack("3f", occupied[-1].data)}, {2.05})

        slices = self.listen("/raptor/map/esdf", PointCloud2)
        self.wait(lambda: slices)
        self.assertEqual(slices[-1].fields[3].name, "intensity")
        ahead = [(x, distance) for x, y, _, distance in struct.iter_unpack("4f", slices[-1].data) if abs(y) < 0.5]
        self.assertGreater(len(ahead), 50)
        for x, distance in ahead:
            self.assertAlmostEqual(distance, min(max(2 - x, 0), 1.5), places=3)  # to the voxels' faces


if __name__ == "__main__":
    rostest.rosrun("raptor", "map", Map)
