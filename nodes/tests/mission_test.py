#!/usr/bin/python3
"""What a mission script uses: the action, headings and changed limits, at UTM-sized coordinates."""

import math
import pathlib
import subprocess
import tempfile

import actionlib
import rospy
import rostest
from actionlib_msgs.msg import GoalStatus
from dynamic_reconfigure.client import Client
from geometry_msgs.msg import PoseStamped

from raptor.msg import FlyAction, FlyGoal, Status
from std_srvs.srv import Trigger

from rig import PATIENCE, RosTest, launch, place, position_command, xyz

EAST, NORTH = 458000, 5550000


def pose(x, y, yaw=0):
    stamped = PoseStamped()
    place(stamped.pose, (EAST + x, NORTH + y, 1), yaw)
    return stamped


class Mission(RosTest):
    def test_mission(self):
        self.commands = self.listen("/planning/pos_cmd", position_command(jerk=False))
        with tempfile.NamedTemporaryFile("w", suffix=".txt") as world:
            print(f"start {EAST} {NORTH} 1 0\ncylinder {EAST + 2} {NORTH + 0.3} 0.15 3", file=world, flush=True)
            with launch("sim.launch", "rviz:=false", f"world:={world.name}", "sim:=sim.width=320 sim.height=240",
                        "set:=ros.goal_heading=true"):
                self.wait_for_status(state=Status.IDLE)
                self.the_example_flies()
                self.bad_limits_change_nothing()
                self.an_arrow_turns_it_on_the_spot()
                self.goals_end_by_name()
                self.a_stop_holds_until_a_resume()

    def the_example_flies(self):
        example = pathlib.Path(__file__).resolve().parents[2] / "examples/mission.py"
        run = subprocess.run([example], capture_output=True, text=True, timeout=2 * PATIENCE)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        self.assertIn("flying", run.stdout)
        there = [c for c in self.commands if abs(c.position.x - EAST - 4) < 0.1]
        self.assertLess(min(abs(c.yaw - math.pi / 2) for c in there), 0.05)
        self.assertGreater(max(c.velocity.x for c in self.commands), 1.5)
        self.assertGreater(min(c.velocity.x for c in self.commands), -1.001)

    def bad_limits_change_nothing(self):
        limits = Client("/raptor/limits", timeout=PATIENCE)
        self.assertEqual(limits.update_configuration({"max_vel": 2.0, "max_acc": -1.0}).max_vel, 1)
        self.wait(lambda: "max_acc" in self.statuses[-1].fault)

    def an_arrow_turns_it_on_the_spot(self):
        goals = self.advertise("/move_base_simple/goal", PoseStamped)
        self.wait(goals.get_num_connections)
        goals.publish(pose(0, 0, yaw=-1))
        self.wait_for_status(goal_id=3, result=Status.REACHED)
        self.wait(lambda: abs(self.commands[-1].yaw + 1) < 0.05)
        self.assertLess(math.dist(xyz(self.commands[-1].position), (EAST, NORTH, 1)), 0.1)

    def goals_end_by_name(self):
        first, second = (actionlib.SimpleActionClient("/raptor/fly", FlyAction) for _ in range(2))
        for client in (first, second):
            self.assertTrue(client.wait_for_server(rospy.Duration(PATIENCE)))

        def ends(client, state, name):
            self.assertTrue(client.wait_for_result(rospy.Duration(PATIENCE)))
            self.assertEqual((client.get_state(), client.get_result().result_name), (state, name))

        feedback = []
        first.send_goal(FlyGoal(waypoints=[pose(0, -2), pose(0, -90)]), feedback_cb=feedback.append)
        self.wait(lambda: feedback and feedback[-1].status.waypoints_passed == 1)
        second.send_goal(FlyGoal(waypoints=[pose(1, -90)]))
        ends(first, GoalStatus.PREEMPTED, "replaced")
        second.cancel_goal()
        ends(second, GoalStatus.PREEMPTED, "cancelled")
        self.wait_for_status(state=Status.IDLE)
        for goal in (FlyGoal(), FlyGoal(waypoints=[PoseStamped()], face_last=True)):
            first.send_goal(goal)
            ends(first, GoalStatus.ABORTED, "invalid_goal")

    def a_stop_holds_until_a_resume(self):
        goals = self.advertise("/move_base_simple/goal", PoseStamped)
        goal = pose(1, -90)
        goal.pose.position.z = 0
        self.repeat(lambda: goals.publish(goal))
        self.wait_for_status(result=Status.UNDER_WAY)
        rospy.ServiceProxy("/raptor/stop", Trigger)()
        self.wait_for_status(state=Status.IDLE, detail="this goal was stopped; resume, or send another")
        rospy.ServiceProxy("/raptor/resume", Trigger)()
        self.wait_for_status(result=Status.UNDER_WAY)


if __name__ == "__main__":
    rostest.rosrun("raptor", "mission", Mission)
