#include "raptor/common/mount.h"
#include "raptor/common/tests/scratch.h"
#include "raptor/ros_io/camera_info.h"
#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/message_writer.h"
#include "raptor/ros_io/plan_messages.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

geometry_msgs::Pose poseMessage(const Pose& pose) {
  geometry_msgs::Pose message;
  put(message.position, pose.position);
  putRotation(message.orientation, pose.rotation);
  return message;
}

/// A vehicle at rest, whose camera is 0.1 m forward and pitched.
struct Reading : testing::Test {
  Reading() {
    settings.sensor.x = 0.1;
    settings.sensor.pitch = 0.35;
    mount = cameraMount(settings.sensor);
    image.header = headerOf(ros::Time(5), "/eye");
    image.width = info.width = 16;
    image.height = info.height = 12;
    image.step = 32;
    image.encoding = "16UC1";
    image.data.resize(size_t{32} * 12);
    info.K = {10, 0, 7.5, 0, 10, 5.5, 0, 0, 1};
    odometry.header = headerOf(ros::Time(5), "odom");
    odometry.child_frame_id = "body";
    odometry.pose.pose = poseMessage(body);
    auto& link = links.transforms.emplace_back();
    link.header.frame_id = "body";
    link.child_frame_id = "eye";
    put(link.transform.translation, mount.position);
    putRotation(link.transform.rotation, mount.rotation);
  }

  Settings settings;
  Pose body{rotationFromAngles(0, 0, 1), {1, 2, 3}};
  Pose mount;
  sensor_msgs::Image image;
  sensor_msgs::CameraInfo info;
  nav_msgs::Odometry odometry;
  tf2_msgs::TFMessage links;
};

TEST_F(Reading, TheMountIsTheSameByTfSettingsOrCameraPose) {
  for (const std::string source : {"tf", "settings", "pose"}) {
    Settings chosen = source == "settings" ? settings : Settings();
    chosen.sensor.mount = source;
    MessageReader reader(chosen);
    reader.addCameraInfo(info);
    reader.addTransforms(links, true);
    reader.addCameraPose(5, body * mount);
    reader.read(odometryOf(odometry));
    const Pose found = reader.read(image).mount;
    EXPECT_LT((found.position - mount.position).norm() + (found.rotation - mount.rotation).norm(), 1e-9)
        << source;
  }
}

TEST_F(Reading, WhatAFrameLacksIsNamed) {
  MessageReader reader(settings);
  const auto fault = [&] { return errorOf([&] { reader.read(image); }); };
  EXPECT_TRUE(mentions(fault(), "no CameraInfo"));
  reader.addCameraInfo(info);
  EXPECT_TRUE(mentions(fault(), "no odometry"));
  reader.read(odometryOf(odometry));
  EXPECT_EQ(fault(), "tf has no transform from 'body' to 'eye'");
  image.header.frame_id = "body";
  EXPECT_TRUE(mentions(fault(), "not an optical frame"));
  odometry.child_frame_id = "odom";  // as VINS has it
  reader.read(odometryOf(odometry));
  EXPECT_TRUE(mentions(fault(), "sensor.mount: settings"));
}

TEST_F(Reading, ACameraInfoOfAnotherFrameIsRefused) {
  settings.sensor.mount = "settings";
  MessageReader reader(settings);
  info.header.frame_id = "colour";
  reader.addCameraInfo(info);
  EXPECT_TRUE(mentions(errorOf([&] { reader.read(image); }), "the CameraInfo is of 'colour'"));
  EXPECT_EQ(cameraInfoTopicOf("/camera/aligned/image_raw/compressedDepth"), "/camera/aligned/camera_info");
}

TEST_F(Reading, AFurtherCameraHasItsOwnCalibrationAndMayLookUp) {
  settings.sensor2.time_offset = 0.25;
  settings.sensor2.depth_scale = 0.5;
  settings.sensor2.pitch = -kPi / 2;
  putRotation(links.transforms[0].transform.rotation, cameraMount(settings.sensor2).rotation);
  image.data[1] = 8;
  MessageReader reader(settings);
  reader.addTransforms(links, true);
  reader.read(odometryOf(odometry));
  reader.addCameraInfo(info);
  EXPECT_TRUE(mentions(errorOf([&] { reader.read(image, 1); }), "sensor2.fx is not set"));
  reader.addCameraInfo(info, 1);
  const DepthFrame frame = reader.read(image, 1);
  EXPECT_EQ(std::tuple(frame.sensor, frame.stamp, frame.millimetres[0]), std::tuple(1, 5.25, 1024));
  EXPECT_NEAR(frame.mount.rotation(2, 2), 1, 1e-9);
}

TEST_F(Reading, PosesAreTakenAsOdometryAndDifferentiated) {
  MessageReader reader(settings);
  OdometryFilter filter("world");
  geometry_msgs::PoseWithCovarianceStamped message;
  for (int tick = 0; tick < 50; ++tick) {
    message.header = headerOf(ros::Time(5 + tick / 100.0), "mocap");
    message.pose.pose = poseMessage({Mat3::Identity(), {tick / 50.0, 0, 1}});
    EXPECT_TRUE(filter.add(reader.read(odometryOf(message))).isBelieved());
  }
  EXPECT_NEAR(filter.latest()->velocity.x(), 2, 0.01);
  EXPECT_EQ(reader.worldFrame(), "mocap");
}

TEST_F(Reading, ACloudIsPlacedByItsFrame) {
  settings.lidar.z = 0.2;
  MessageReader reader(settings);
  reader.addTransforms(links, true);
  reader.read(odometryOf(odometry));
  const Vec3 point(4, 5, 6);
  for (const auto& [name, frame] :
       {std::pair("odom", Pose()), std::pair("body", body), std::pair("eye", body * mount)}) {
    const CloudFrame cloud =
        reader.read(cloudMessage(headerOf(ros::Time(5), name), {frame.inverse() * point}));
    const Vec3 given = cloud.points.at(0).cast<double>();
    EXPECT_LT(((cloud.in_world ? given : body * cloud.mount * given) - point).norm(), 1e-5) << name;
  }
  sensor_msgs::PointCloud2 cut = cloudMessage(odometry.header, {point, point});
  cut.data.pop_back();
  EXPECT_TRUE(mentions(errorOf([&] { reader.read(cut); }), "shorter"));
}

TEST_F(Reading, ACloudInAnotherWorldOrAnUnknownFrameIsRefused) {
  settings.sensor.mount = "settings";
  const auto fault = [&](const char* frame) {
    MessageReader reader(settings);
    reader.read(odometryOf(odometry));
    return errorOf([&] { reader.read(cloudMessage(headerOf(ros::Time(5), frame), {Vec3(1, 2, 3)})); });
  };
  EXPECT_TRUE(mentions(fault("camera_init"), "the cloud is in 'camera_init'"));
  EXPECT_EQ(fault("velodyne"), "");
  settings.lidar.frame = "livox_frame";
  EXPECT_NE(fault("velodyne"), "");
  EXPECT_EQ(fault("livox_frame"), "");
}

TEST_F(Reading, OdometryThatIsTurnedOnTheAirframeGivesTheAirframesPose) {
  settings.vehicle.twist_frame = "body";
  settings.vehicle.odometry_roll = settings.vehicle.odometry_yaw = -kPi / 2;  // optical axes
  const Pose imu{opticalToBody(), Vec3::Zero()};
  odometry.pose.pose = poseMessage(body * imu);
  odometry.twist.twist.linear.z = 2;
  putRotation(links.transforms[0].transform.rotation, (imu.inverse() * mount).rotation);
  put(links.transforms[0].transform.translation, (imu.inverse() * mount).position);
  MessageReader reader(settings);
  reader.addCameraInfo(info);
  reader.addTransforms(links, true);
  const Odometry found = reader.read(odometryOf(odometry));
  EXPECT_TRUE(found.pose.rotation.isApprox(body.rotation));
  EXPECT_TRUE(found.velocity.isApprox(Vec3(2, 0, 0)));
  EXPECT_TRUE(reader.read(image).mount.rotation.isApprox(mount.rotation));
  EXPECT_TRUE(reader.read(image).mount.position.isApprox(mount.position));
}

TEST_F(Reading, FastPlannersSimulatorNeedsNeitherTfNorCameraInfo) {
  settings.load(RAPTOR_SOURCE_DIR "/config/fast_planner_sim.yaml");
  MessageReader reader(settings);
  odometry.header.frame_id = "/simulator";
  reader.read(odometryOf(odometry));
  const Camera camera = reader.read(image).camera;
  const SensorSettings& given = settings.sensor;
  EXPECT_EQ(Eigen::Vector4d(camera.fx, camera.fy, camera.cx, camera.cy),
            Eigen::Vector4d(given.fx, given.fy, given.cx, given.cy));
  EXPECT_EQ(reader.toWorld("world") * Vec3(1, 2, 3), Vec3(1, 2, 3));
  EXPECT_NE(errorOf([&] { reader.toWorld("map"); }), "");
}

TEST_F(Reading, CameraInfoIsAppliedWholeOrRefused) {
  info.P = {12, 0, 8.5, 0, 0, 12, 5.5, 0, 0, 0, 1, 0};
  info.D = {-0.3, 0.1, 0, 0, 0};
  EXPECT_EQ(cameraOf(info, 16, 12, true).fx, 12);
  EXPECT_TRUE(mentions(errorOf([&] { cameraOf(info, 16, 12, false); }), "distorting lens"));
  info.D = {-0.055, 0.065, 0, 0, -0.02};
  EXPECT_EQ(cameraOf(info, 16, 12, false).fx, 10);

  info.roi.x_offset = 4;
  info.roi.width = 8;
  info.roi.height = 12;
  info.binning_y = 2;
  const Camera part = cameraOf(info, 8, 6, true);
  EXPECT_EQ(Eigen::Vector4d(part.fx, part.fy, part.cx, part.cy), Eigen::Vector4d(12, 6, 4.5, 2.5));
}

TEST_F(Reading, ACameraOnAGimbalIsPlacedAsItWasAtItsStamp) {
  MessageReader reader(settings);
  reader.addCameraInfo(info);
  reader.read(odometryOf(odometry));
  for (const double late : {-0.1, 0.0, 0.1, 0.2}) {
    links.transforms[0].header.stamp = ros::Time(5 + late);
    putRotation(links.transforms[0].transform.rotation, rotationFromAngles(0, 0, late) * mount.rotation);
    reader.addTransforms(links, false);
  }
  EXPECT_TRUE(reader.read(image).mount.rotation.isApprox(mount.rotation, 1e-6));
  image.header.stamp = ros::Time(6);
  EXPECT_TRUE(mentions(errorOf([&] { reader.read(image); }), "does not reach the frame's stamp"));
}

TEST(PlanMessages, CarryATrajectoryExactly) {
  const Limits limits{3, 2.5, 20};
  const Trajectory sent{straightBrake<3>(1.7e9, {{1, 2, 3}, {2, 1, 0}, {0, 1, 0}}, limits),
                        straightBrake<1>(1.7e9, {Vec<1>(3), Vec<1>(1)}, limits), 1.7e9, true};
  FlightPlan message = toMessage(sent);
  for (const double time : {1.7e9 + 0.3, 1.8e9}) {
    EXPECT_EQ(fromMessage(message)->at(time).position, sent.at(time).position);
    EXPECT_EQ(fromMessage(message)->at(time).yaw, sent.at(time).yaw);
  }
  message.position.jerks.pop_back();
  EXPECT_FALSE(fromMessage(message));
}

}  // namespace
}  // namespace raptor
