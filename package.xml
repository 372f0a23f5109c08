<?xml version="1.0"?>
<?xml-model href="http://download.ros.org/schema/package_format2.xsd" schematypens="http://www.w3.org/2001/XMLSchema"?>
<package format="2">
  <name>raptor</name>
  <version>0.1.0</version>
  <description>
    Flies a quadrotor fast through unseen clutter with one depth camera, and always keeps a verified stop.
    Includes the map, the planner, the trajectory server and a simulator.
  </description>
  <maintainer email="maintainers@raptor.invalid">The raptor project</maintainer>
  <license>BSD-3-Clause</license>

  <buildtool_depend>catkin</buildtool_depend>
  <build_depend>message_generation</build_depend>
  <build_depend>nlohmann-json-dev</build_depend>
  <build_depend>qtbase5-dev</build_depend>

  <depend>actionlib</depend>
  <depend>actionlib_msgs</depend>
  <depend>boost</depend>
  <depend>diagnostic_msgs</depend>
  <depend>dynamic_reconfigure</depend>
  <depend>eigen</depend>
  <depend>geographiclib</depend>
  <depend>geometry_msgs</depend>
  <depend>libnlopt-dev</depend>
  <depend>libopencv-dev</depend>
  <depend>libpcl-all-dev</depend>
  <depend>libpng-dev</depend>
  <depend>lz4</depend>
  <depend>nav_msgs</depend>
  <depend>octomap</depend>
  <depend>rosbag_storage</depend>
  <depend>roscpp</depend>
  <depend>rviz</depend>
  <depend>sensor_msgs</depend>
  <depend>std_msgs</depend>
  <depend>std_srvs</depend>
  <depend>tf2</depend>
  <depend>tf2_msgs</depend>
  <depend>topic_tools</depend>
  <depend>trajectory_msgs</depend>
  <depend>visualization_msgs</depend>
  <depend>yaml-cpp</depend>

  <exec_depend>message_runtime</exec_depend>
  <exec_depend>rosbag</exec_depend>
  <exec_depend>roslaunch</exec_depend>

  <test_depend>gtest</test_depend>
  <test_depend>rospy</test_depend>
  <test_depend>rostest</test_depend>

  <export>
    <rviz plugin="${prefix}/rviz/plugins.xml"/>
  </export>
</package>
