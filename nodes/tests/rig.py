"""What the ROS tests share: launches, listeners, other projects' messages and a stand-in vehicle."""

import contextlib
import math
import pathlib
import random
import signal
import subprocess
import tempfile
import threading
import time
import unittest

import genpy.dynamic
import rospy
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import Odometry
from sensor_msgs.msg import CameraInfo, Image

from raptor.msg import Status

PATIENCE = 60  # s; nothing here is a test of speed
TREMOR = 1e-6  # m of noise, without which a pose that is put somewhere and left there would count as frozen
MOTION = ["Header header", "geometry_msgs/Point position", "geometry_msgs/Vector3 velocity",
          "geometry_msgs/Vector3 acceleration"]


def generate(name, fields, constants=()):
    """A message class made by ROS's own generator, from a list of fields."""
    parts = {"std_msgs/Header": "uint32 seq\ntime stamp\nstring frame_id",
             "geometry_msgs/Point": "float64 x\nfloat64 y\nfloat64 z",
             "geometry_msgs/Vector3": "float64 x\nfloat64 y\nfloat64 z"}
    text = "\n".join([*constants, *fields]) + "".join(f"\n{'=' * 80}\nMSG: {k}\n{v}" for k, v in parts.items())
    return genpy.dynamic.generate_dynamic(name, text)[name]


def position_command(jerk):
    states = {"EMPTY": 0, "READY": 1, "COMPLETED": 3, "ABORT": 4, "ILLEGAL_START": 5, "ILLEGAL_FINAL": 6,
              "IMPOSSIBLE": 7}
    constants = [f"uint8 TRAJECT{'RO' if k == 'ABORT' else 'OR'}Y_STATUS_{k}={v}" for k, v in states.items()]
    rest = ["float64 yaw", "float64 yaw_dot", "float64[3] kx", "float64[3] kv", "uint32 trajectory_id",
            "uint8 trajectory_flag"]
    return generate("quadrotor_msgs/PositionCommand", MOTION + ["geometry_msgs/Vector3 jerk"] * jerk + rest, constants)


def position_target():
    frames = {"LOCAL_NED": 1, "LOCAL_OFFSET_NED": 7, "BODY_NED": 8, "BODY_OFFSET_NED": 9}
    bits = [f"IGNORE_{k}" for k in "PX PY PZ VX VY VZ AFX AFY AFZ".split()] + ["FORCE", "IGNORE_YAW", "IGNORE_YAW_RATE"]
    constants = [f"uint8 FRAME_{k}={v}" for k, v in frames.items()]
    constants += [f"uint16 {name}={1 << i}" for i, name in enumerate(bits)]
    fields = [MOTION[0], "uint8 coordinate_frame", "uint16 type_mask", *MOTION[1:3],
              "geometry_msgs/Vector3 acceleration_or_force", "float32 yaw", "float32 yaw_rate"]
    return generate("mavros_msgs/PositionTarget", fields, constants)


def autopilot_state():
    return generate("mavros_msgs/State", ["Header header", "bool connected", "bool armed", "bool guided",
                                          "bool manual_input", "string mode", "uint8 system_status"])


def xyz(point):
    return (point.x, point.y, point.z)


@contextlib.contextmanager
def running(*command, env=None):
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, env=env)
    try:
        yield process
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(PATIENCE)


def launch(name, *arguments, env=None):
    return running("roslaunch", "raptor", name, *arguments, env=env)


class RosTest(unittest.TestCase):
    def setUp(self):
        rospy.init_node("tester", disable_signals=True)
        self.statuses = self.listen("/raptor/status", Status)

    def scratch(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name)

    def listen(self, topic, kind):
        heard = []
        self.addCleanup(rospy.Subscriber(topic, kind, heard.append).unregister)
        return heard

    def advertise(self, topic, kind, **options):
        publisher = rospy.Publisher(topic, kind, queue_size=10, **options)
        self.addCleanup(publisher.unregister)
        return publisher

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, self.statuses[-1:])
            time.sleep(0.02)

    def wait_for_status(self, **fields):
        self.wait(lambda: self.statuses and all(getattr(self.statuses[-1], k) == v for k, v in fields.items()))

    def send_goal(self, x, y, z, frame="world"):
        if not hasattr(self, "goals"):
            self.goals = self.advertise("/move_base_simple/goal", PoseStamped)
        self.wait(self.goals.get_num_connections)
        goal = PoseStamped()
        goal.header.frame_id = frame
        goal.pose.position.x, goal.pose.position.y, goal.pose.position.z = x, y, z
        before = self.statuses[-1].goal_id
        self.goals.publish(goal)
        self.wait_for_status(goal_id=before + 1)

    def repeat(self, action):
        """Calls it 50 times a second until the test ends."""
        done = threading.Event()

        def loop():
            while not done.wait(0.02):
                action()
        thread = threading.Thread(target=loop)
        thread.start()
        self.addCleanup(lambda: (done.set(), thread.join()))


class Vehicle:
    """Is wherever the test puts it, or flies to its aim. It sees one depth in every pixel, or else open air."""

    def __init__(self, test, millimetres=0):
        self.position, self.yaw = (0.0, 0.0, 1.0), 0.0
        self.aim, self.velocity, self.moved_at = None, (0.0, 0.0, 0.0), time.monotonic()
        self.info = CameraInfo(width=64, height=48, K=[38, 0, 31.5, 0, 38, 23.5, 0, 0, 1])
        self.image = Image(width=64, height=48, step=128, encoding="16UC1",
                           data=millimetres.to_bytes(2, "little") * 64 * 48)
        self.image.header.frame_id = "eye"
        self.publishers = [test.advertise("/odom", Odometry), test.advertise("/camera/depth/camera_info", CameraInfo),
                           test.advertise("/camera/depth/image_rect_raw", Image)]
        test.repeat(self.publish)

    def fly(self, seconds):
        """On a busy machine commands come in bursts. To jump to each would look like a step of the estimate."""
        position, yaw = self.aim
        wanted = [clamp(8 * (aim - at), 1.5) for aim, at in zip(position, self.position)]
        self.velocity = tuple(v + clamp(w - v, 6 * seconds) for w, v in zip(wanted, self.velocity))
        self.position = tuple(at + v * seconds for at, v in zip(self.position, self.velocity))
        self.yaw += clamp(20 * math.remainder(yaw - self.yaw, math.tau), 2) * seconds

    def publish(self):
        before, self.moved_at = self.moved_at, time.monotonic()
        for _ in range(round((self.moved_at - before) / 0.001) if self.aim else 0):
            self.fly(0.001)
        odometry = Odometry(child_frame_id="body")
        odometry.header.frame_id = "world"
        odometry.header.stamp = self.image.header.stamp = rospy.Time.now()
        place(odometry.pose.pose, self.position, self.yaw)
        odometry.pose.pose.position.z += random.uniform(-TREMOR, TREMOR)
        for publisher, message in zip(self.publishers, (odometry, self.info, self.image)):
            publisher.publish(message)


def clamp(value, bound):
    return max(-bound, min(value, bound))


def place(pose, position, yaw):
    pose.position.x, pose.position.y, pose.position.z = position
    pose.orientation.z, pose.orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
