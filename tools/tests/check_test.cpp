// `raptor check`, on a vehicle that is carried among trunks and walls with a faulty camera.
#include "raptor/common/mount.h"
#include "raptor/plan_env/map/frame_placer.h"
#include "raptor/tools/check/findings.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/conditions.h"
#include "raptor/uav_simulator/simulated_lidar.h"

namespace raptor {
namespace {

struct Check : testing::Test {
  Check() {
    applyConditions("stereo", simulator);
    simulator.camera.width = 160;
    simulator.camera.height = 120;
    settings.sensor.mount = "settings";
    for (const double side : {-4.0, 4.0}) {
      world.solids.push_back(wall(side, -4, side, 4));
      world.solids.push_back(Solid::cylinder(side / 2, side * 0.7, 0.3, 3));
    }
  }

  Pose carried(double time) const {
    return {rotationFromAngles(rocking * std::sin(2.3 * time), rocking * std::sin(3.1 * time),
                               walking * time / 2),
            Vec3(1.5 * std::sin(walking * time / 2), -1.5 * std::cos(walking * time / 2), 1.1)};
  }

  Findings check() const {
    Recording recording(settings);
    SimulatedCamera camera(simulator.camera, truth, 3);
    SimulatedLidar lidar(simulator.lidar, true_lidar, 3);
    FramePlacer placer(settings, nullptr);
    Odometry any;
    placer.place(any, "world", "body");
    const auto renderer = makeCpuRenderer(world);
    Random jitter(5);
    for (int tick = 0; tick < 2000; ++tick) {
      const double time = tick / 100.0;
      Pose pose = world_axes * carried(time) * body_axes;
      const Vec3 velocity =
          world_axes.rotation * (carried(time + 1e-3).position - carried(time).position) / 1e-3;
      const Vec3 twist = twist_frame == "body" ? Vec3(pose.rotation.transpose() * velocity) : velocity;
      pose =
          pose * Pose{rotationFromAngles(0.002 * jitter.normal(), 0.002 * jitter.normal(), 0), Vec3::Zero()};
      recording.add({time, pose * odometryMount(settings.vehicle).inverse(),
                     twist_frame == "none" ? Vec3::Zero() : twist},
                    time + 0.003);
      if (auto cloud = simulator.hasLidar() && tick % 3 == 0 ? lidar.scan(*renderer, time, carried(time))
                                                             : std::nullopt) {
        placer.place(*cloud, "lidar");
        recording.add(*cloud, time + 0.03);
      }
      if (tick % 7 != 0 || !simulator.hasCamera()) continue;
      DepthFrame frame = camera.capture(*renderer, time, carried(time));
      frame.sensor = number;
      if (settings.sensor.fx > 0)
        std::tie(frame.camera.fx, frame.camera.fy) = std::pair(settings.sensor.fx, settings.sensor.fy);
      placer.place(frame, "eye");
      recording.add(frame, time + 0.07);
    }
    return examine(recording, settings);
  }

  /// Applies the printed settings, after which nothing must be wrong.
  void mend() {
    const Findings findings = check();
    ASSERT_GT(findings.count(Verdict::kWrong), 0) << describe(findings);
    for (const auto& [key, value] : findings.mends) settings.set(key, value);
    const Findings after = check();
    EXPECT_EQ(after.count(Verdict::kFine), static_cast<int>(after.lines.size()) - untold)
        << describe(findings) << describe(after);
  }

  World world;
  SimulatorSettings simulator;
  Settings settings;
  SensorSettings truth;
  LidarSettings true_lidar;
  int number = 0;  ///< of the camera
  int untold = 0;  ///< lines that such a recording cannot tell
  Pose world_axes, body_axes;
  std::string twist_frame = "world";
  double rocking = 0.15;
  double walking = 1;
};

TEST_F(Check, AGoodSetUpRaisesNoAlarmEvenUnderACeiling) {
  truth.pitch = settings.sensor.pitch = 0.1;
  world.solids.push_back(Solid::box({0, 0, 2.4}, {20, 20, 0.2}));
  const Findings findings = check();
  EXPECT_EQ(findings.count(Verdict::kFine), 11) << describe(findings);
  EXPECT_TRUE(findings.mends.empty());
}

TEST_F(Check, ItFindsTheOffsetTheMountAndTheTwistTogether) {
  for (const auto& [offset, pitch, roll] :
       {std::tuple(0.035, 0.05, -0.03), {-0.12, 0.35, 0.1}, {0.02, 0.0, kPi}}) {
    settings.sensor = {};
    settings.sensor.mount = "settings";
    simulator.camera.stamp_error = offset;
    truth.pitch = pitch;
    truth.roll = roll;
    twist_frame = offset < 0 ? "none" : "body";
    settings.vehicle.twist_frame = "world";
    mend();
    EXPECT_NEAR(settings.sensor.time_offset, -offset, 0.005);
    EXPECT_NEAR(settings.sensor.pitch, pitch, 0.009);
    EXPECT_NEAR(wrapAngle(settings.sensor.roll - roll), 0, 0.009);
    EXPECT_EQ(settings.vehicle.twist_frame, twist_frame);
  }
}

TEST_F(Check, ItFindsAxesThatAreTurnedOnTheAirframe) {
  for (const Mat3& axes :
       {rotationFromAngles(0, 0, kPi / 2), rotationFromAngles(kPi, 0, 0), opticalToBody()}) {
    settings.vehicle = {};
    body_axes.rotation = axes;
    mend();
    EXPECT_TRUE(odometryMount(settings.vehicle).rotation.isApprox(axes, 1e-3));
  }
  settings.vehicle = {};
  world_axes.rotation = body_axes.rotation = rotationFromAngles(kPi, 0, 0);
  EXPECT_TRUE(mentions(describe(check()), "north-east-down"));
}

TEST_F(Check, ItFindsTheScaleOfTheDepth) {
  for (const double error : {1.25, 2.0, 0.25}) {
    settings.sensor.depth_scale = 1;
    simulator.camera.scale_error = error;
    mend();
    EXPECT_NEAR(settings.sensor.depth_scale * error, 1, 0.03) << error;
    EXPECT_EQ(settings.vehicle.body_radius, VehicleSettings().body_radius) << "no wrong remedy";
  }
}

TEST_F(Check, ItFindsAFocalLengthThatIsTooLong) {
  settings.sensor.fx = settings.sensor.fy = 128;
  mend();
  EXPECT_NEAR(settings.sensor.fx / 96, 1, 0.03);
  EXPECT_EQ(settings.sensor.depth_scale, 1);
}

TEST_F(Check, ItFindsTheYawOfTheMount) {
  for (const double yaw : {0.35, -0.06}) {
    settings.sensor.yaw = 0;
    truth.yaw = yaw;
    mend();
    EXPECT_NEAR(settings.sensor.yaw, yaw, 0.035);
  }
}

TEST_F(Check, ItFindsALidarsMountAndTimeOffset) {
  simulator.sensor = "lidar";
  untold = 1;  // the axes
  true_lidar.fov_up = settings.lidar.fov_up = 0.9;
  true_lidar.fov_down = settings.lidar.fov_down = 0.12;
  EXPECT_EQ(check().count(Verdict::kWrong), 0);
  for (const auto& [roll, pitch, yaw, offset] : {std::tuple(0.0, 0.3, 0.1, 0.04), {kPi, 0.0, -1.4, -0.02}}) {
    std::tie(true_lidar.roll, true_lidar.pitch, true_lidar.yaw) = std::tuple(roll, pitch, yaw);
    true_lidar.time_offset = offset;
    mend();
    const Mat3 miss = lidarMount(settings.lidar).rotation * lidarMount(true_lidar).rotation.transpose();
    EXPECT_LT(Eigen::AngleAxisd(miss).angle(), 0.035);
    EXPECT_NEAR(settings.lidar.time_offset, offset, 0.01);
  }
}

TEST_F(Check, AFurtherCameraIsMendedByItsOwnKeys) {
  number = untold = 1;
  settings.sensor2.enabled = true;
  settings.sensor2.mount = "settings";
  settings.sensor2.yaw = 1.35;
  truth.yaw = 1.55;
  mend();
  EXPECT_NEAR(settings.sensor2.yaw, 1.55, 0.035);
}

TEST_F(Check, ABareFloorCannotTellTheScale) {
  world.solids.clear();
  simulator.camera.scale_error = 1.25;
  const Findings findings = check();
  EXPECT_TRUE(mentions(describe(findings), "cannot tell  scale"));
  EXPECT_EQ(findings.count(Verdict::kWrong), 0) << describe(findings);
}

TEST_F(Check, ItFindsPropellersAndBlankSurfaces) {
  simulator.camera.faults.propellers = true;
  mend();
  EXPECT_NEAR(settings.vehicle.body_radius, 0.37, 0.05);
  simulator.camera.faults.blotches = 0.7;
  EXPECT_TRUE(mentions(describe(check()), "turn the projector on"));
}

TEST_F(Check, ItSaysWhatAStillRecordingCannotTell) {
  rocking = walking = 0;
  const Findings findings = check();
  EXPECT_EQ(findings.count(Verdict::kCannotTell), 7) << describe(findings);
  EXPECT_EQ(findings.count(Verdict::kWrong), 0) << describe(findings);
}

}  // namespace
}  // namespace raptor
