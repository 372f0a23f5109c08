#!/usr/bin/python3
"""Flies with two cameras, of which the front one is unplugged on the way."""

import rostest
from diagnostic_msgs.msg import DiagnosticArray

from raptor.msg import Status
from rig import RosTest


class TwoCameras(RosTest):
    def test_it_arrives_on_the_other(self):
        diagnostics = self.listen("/diagnostics", DiagnosticArray)
        self.wait_for_status(state=Status.IDLE, fault="")
        self.send_goal(14, 0, 1)
        self.wait_for_status(result=Status.REACHED)
        self.assertTrue(any("without the camera" in status.fault and status.state == Status.FLYING
                            for status in self.statuses))
        self.assertNotIn("collision", [array.status[0].message for array in diagnostics])


if __name__ == "__main__":
    rostest.rosrun("raptor", "two_cameras", TwoCameras)
