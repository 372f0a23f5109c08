#!/usr/bin/python3
"""Takes off and lands: in the simulator, and by sitl.launch against a stand-in for PX4's SIH behind MAVROS."""

import json
import math
import struct
import subprocess

import rospy
import rostest
from diagnostic_msgs.msg import DiagnosticArray
from nav_msgs.msg import Odometry
from std_srvs.srv import Trigger

from raptor.msg import Status
from rig import PATIENCE, RosTest, autopilot_state, generate, launch, place, position_target, xyz


def service(name, md5, request, response):
    """A service class from MAVROS's MD5 sum, and from the fields as they lie on the wire."""
    name = "mavros_msgs/" + name
    return type("Service", (), {"_type": name, "_md5sum": md5, "_request_class": generate(name + "Request", request),
                                "_response_class": generate(name + "Response", response)})


class Px4:
    """Starts disarmed on the ground, facing north, and is then wherever its setpoints say."""

    def __init__(self, test):
        self.mode, self.armed, self.calls, self.refusals = "AUTO.LOITER", False, [], 1
        self.parameters = {"COM_RC_OVERRIDE": (1, 0), "COM_OF_LOSS_T": (0, 0.3), "MPC_XY_VEL_MAX": (0, 1.5)}
        self.motion, self.fastest = ((0, 0, 0), (0, 0, 0), math.pi / 2), 0
        kinds = {
            "mavros/state": autopilot_state(), "mavros/local_position/odom": Odometry,
            "mavros/extended_state": generate("mavros_msgs/ExtendedState", [
                "Header header", "uint8 vtol_state", "uint8 landed_state"]),
            "mavros/statustext/recv": generate("mavros_msgs/StatusText", [
                "Header header", "uint8 severity", "string text"]),
            "mavlink/from": generate("mavros_msgs/Mavlink", [
                "Header header", *(f"uint8 {k}" for k in "status magic len incompat compat seq sysid compid".split()),
                "uint32 msgid", "uint16 checksum", "uint64[] payload64", "uint8[] signature"])}
        self.topics = {name: test.advertise("/" + name, kind) for name, kind in kinds.items()}
        for name, answer, kind in (
                ("cmd/arming", self.arm, service("CommandBool", "e09abbb4e5bae6b558e5010966eb6e9e", ["bool value"],
                                                 ["bool success", "uint8 result"])),
                ("set_mode", self.set_mode, service("SetMode", "e4f18fa93379f9ff1780d270ce110203",
                                                    ["uint8 base_mode", "string custom_mode"], ["bool mode_sent"])),
                ("param/pull", lambda _: (True, 3), service("ParamPull", "c9628aea2226088718fd240fbd62afc7",
                                                            ["bool force"], ["bool success", "uint32 received"])),
                ("param/get", self.get, service("ParamGet", "777d24d2a7ab1765ef009a69f464d2bc", ["string param_id"],
                                                ["bool success", "int64 integer", "float64 real"]))):
            test.addCleanup(rospy.Service("/mavros/" + name, kind, answer).shutdown)
        test.addCleanup(rospy.Subscriber("/mavros/setpoint_raw/local", position_target(), self.obey).unregister)
        test.repeat(self.publish)

    def get(self, request):
        return (request.param_id in self.parameters, *self.parameters.get(request.param_id, (0, 0)))

    def arm(self, request):
        self.calls.append("arm")
        if self.refusals:
            self.refusals -= 1
            self.topics["mavros/statustext/recv"].publish(severity=2, text="Preflight Fail: not settled")
            return False, 1
        self.armed = request.value
        return True, 0

    def set_mode(self, request):
        self.calls.append(request.custom_mode)
        self.mode = request.custom_mode
        return (True,)

    def obey(self, target):
        if self.armed and self.mode == "OFFBOARD" and target.position.z > 0:
            self.motion = (xyz(target.position), xyz(target.velocity), target.yaw)
            self.fastest = max(self.fastest, math.hypot(*xyz(target.velocity)))

    def publish(self):
        (x, y, z), (vx, vy, vz), yaw = self.motion
        if self.mode == "AUTO.LAND":
            self.motion = ((x, y, max(z - 0.014, 0)), (0, 0, -0.7 * (z > 0)), yaw)
        odometry = Odometry(child_frame_id="base_link")
        odometry.header.frame_id, odometry.header.stamp = "map", rospy.Time.now()
        place(odometry.pose.pose, (x, y, z), yaw)
        twist = odometry.twist.twist.linear
        twist.x, twist.y = vx * math.cos(yaw) + vy * math.sin(yaw), vy * math.cos(yaw) - vx * math.sin(yaw)
        twist.z = vz
        self.topics["mavros/local_position/odom"].publish(odometry)
        self.topics["mavros/state"].publish(connected=True, armed=self.armed, mode=self.mode)
        self.topics["mavros/extended_state"].publish(landed_state=2 if z > 0 else 1)
        half, unit = (math.pi / 2 - yaw) / 2, math.degrees(1e7 / 6371000)
        truth = struct.pack("<Q7f3i3h10x", 0, math.cos(half), 0, 0, math.sin(half), 0, 0, 0, round(y * unit),
                            round(x * unit), round(z * 1000), round(vy * 100), round(vx * 100), round(-vz * 100))
        self.topics["mavlink/from"].publish(header=odometry.header, msgid=115, len=64,
                                            payload64=struct.unpack("<8Q", truth))


class Ground(RosTest):
    def setUp(self):
        super().setUp()
        self.folder = self.scratch()
        self.world = self.folder / "world.txt"
        self.world.write_text("start 0 0 1 0\ngoal 6 0 1.2\ncylinder 3 1.5 0.3 5\n")

    def test_the_simulator_takes_off_and_lands_by_the_services(self):
        take_off, land = (rospy.ServiceProxy("/raptor/" + name, Trigger) for name in ("take_off", "land"))
        poses = self.listen("/odom", Odometry)
        with launch("sim.launch", f"world:={self.world}", "start:=0,0,0", "rviz:=false"):
            self.wait_for_status(reason="the vehicle is on the ground")
            self.assertEqual(land().message, "the vehicle is on the ground already")
            self.assertEqual(take_off().message, "hovering")
            self.assertAlmostEqual(poses[-1].pose.pose.position.z, 1.2, delta=0.2)
            self.wait_for_status(state=Status.IDLE)
            self.assertFalse(take_off().success)
            self.assertEqual(land().message, "landed")
            self.assertLess(poses[-1].pose.pose.position.z, 0.15)

    def test_sitl_flies_from_the_ground_to_the_ground_within_the_autopilots_limits(self):
        px4 = Px4(self)
        diagnostics = self.listen("/diagnostics", DiagnosticArray)
        said = subprocess.run(["roslaunch", "raptor", "sitl.launch", "autopilot:=px4", f"world:={self.world}",
                               f"report:={self.folder}/flight.html"], capture_output=True, text=True,
                              timeout=3 * PATIENCE).stdout
        figures = json.loads((self.folder / "flight.json").read_text())["figures"]
        self.assertEqual(figures["outcome"], "reached", said)
        self.assertAlmostEqual(figures["distance"], 6 + 2 * 1.2, delta=1)
        self.assertEqual(px4.calls, ["OFFBOARD", "arm", "arm", "AUTO.LAND"])
        self.assertIn("Preflight Fail: not settled", said)
        self.assertLess(math.dist(px4.motion[0], (0, 6, 0)), 0.3)
        self.assertLess(px4.fastest, 1.5)
        self.assertTrue(any("COM_RC_OVERRIDE is 1" in array.status[0].message for array in diagnostics))


if __name__ == "__main__":
    rostest.rosrun("raptor", "ground", Ground)
