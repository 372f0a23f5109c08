// `raptor check`, on a vehicle that is carried among trunks and walls with a faulty camera.
#include "raptor/common/mount.h"
#include "raptor/tools/check/findings.h"
#include "raptor/tools/tests/flights.h"
#include "raptor/uav_simulator/conditions.h"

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
      if (tick % 7 != 0) continue;
      DepthFrame frame = camera.capture(*renderer, time, carried(time));
      frame.stamp += settings.sensor.time_offset;
      frame.mount = cameraMount(settings.sensor);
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
    EXPECT_EQ(after.count(Verdict::kFine), static_cast<int>(after.lines.size()))
        << describe(findings) << describe(after);
  }

  World world;
  SimulatorSettings simulator;
  Settings settings;
  SensorSettings truth;
  Pose world_axes, body_axes;
  std::string twist_frame = "world";
  double rocking = 0.15;
  double walking = 1;
};

TEST_F(Check, AGoodSetUpRaisesNoAlarmEvenUnderACeiling) {
  truth.pitch = settings.sensor.pitch = 0.1;
  world.solids.push_back(Solid::box({0, 0, 2.4}, {20, 20, 0.2}));
  const Findings findings = check();
  EXPECT_EQ(findings.count(Verdict::kFine), 8) << describe(findings);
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
  EXPECT_EQ(findings.count(Verdict::kCannotTell), 4) << describe(findings);
  EXPECT_EQ(findings.count(Verdict::kWrong), 0) << describe(findings);
}

}  // namespace
}  // namespace raptor
