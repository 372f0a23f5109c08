#include "raptor/plan_env/map/rig.h"

#include "raptor/common/mount.h"
#include "raptor/plan_env/depth/vertical_view.h"
#include "raptor/plan_env/map/sensor_health.h"
#include "raptor/plan_env/tests/test_maps.h"

namespace raptor {
namespace {

/// 79 by 64 degrees.
FieldOfView cameraAt(double yaw, double pitch = 0, int sensor = 0) {
  SensorSettings mount;
  mount.yaw = yaw;
  mount.pitch = pitch;
  FieldOfView view = FieldOfView::ofCamera({640, 480, 384, 384, 320, 240}, cameraMount(mount));
  view.sensor = sensor;
  return view;
}

FieldOfView mid360At(double roll, double pitch) {
  const LidarSettings lidar{2 * kPi, 0.9, 0.12, 0, 0, 0, roll, pitch};
  return FieldOfView::ofLidar(lidar, lidarMount(lidar));
}

TEST(Rig, CamerasThatAdjoinMakeOneWideView) {
  const Rig three({cameraAt(1.35), cameraAt(0), cameraAt(-1.35)});
  EXPECT_NEAR(three.front().yaw, 0, 1e-9);
  EXPECT_NEAR(three.front().half_width, 2.04, 0.01);

  const Rig splayed({cameraAt(0.6), cameraAt(-0.6)});
  EXPECT_NEAR(splayed.front().yaw, 0, 1e-9);
  EXPECT_NEAR(splayed.front().half_width, 1.29, 0.01);
}

TEST(Rig, ACameraBehindIsCountedOnButNotFlownBehindWhileAnotherLooksAhead) {
  const Rig both({cameraAt(kPi), cameraAt(0)});
  EXPECT_NEAR(both.front().yaw, 0, 1e-9);
  EXPECT_NEAR(both.front().half_width, 0.69, 0.01);
  EXPECT_TRUE(both.faces(0, 3));
  EXPECT_FALSE(both.faces(0, 1.5));
  EXPECT_NEAR(std::abs(Rig({cameraAt(kPi)}).front().yaw), kPi, 1e-9);
}

TEST(Rig, SlopesAreKnownUpAndDownApart) {
  const Rig stacked({cameraAt(0), cameraAt(0, -0.7)});
  EXPECT_NEAR(stacked.front().up, 1.26, 0.01);
  EXPECT_NEAR(stacked.front().down, 0.56, 0.01);

  const Rig inverted({mid360At(kPi, 0)});
  EXPECT_TRUE(inverted.front().seesAllRound());
  EXPECT_NEAR(inverted.slope(true), 0.1, 0.01);
  EXPECT_GT(inverted.slope(false), 0.9);
}

TEST(Rig, ACameraThatLooksUpOpensTheWayUpAlone) {
  const Rig rig({cameraAt(0, -kPi / 2), cameraAt(0)});
  EXPECT_NEAR(rig.front().up, 0.56, 0.01);
  EXPECT_TRUE(rig.seesVertically({0.2, 0, 1}));
  EXPECT_FALSE(rig.seesVertically({1, 0, 1}));
  EXPECT_FALSE(rig.seesVertically({0, 0, -1}));
}

TEST(Rig, ALidarThatIsTiltedMustFaceTheWay) {
  const FieldOfView tilted = mid360At(0, 0.35);
  EXPECT_FALSE(tilted.seesAllRound());
  EXPECT_NEAR(tilted.down, 0.47, 0.01);
  EXPECT_NEAR(std::abs(mid360At(0, -0.35).yaw), kPi, 1e-9) << "leaning back, it sees level behind";
}

TEST(SensorHealth, ASensorThatFailsLeavesTheRigAndIsNamedUntilItIsBack) {
  Settings settings;
  settings.sensor2.enabled = true;
  SensorHealth health(settings);
  const auto send = [&](double stamp, const FieldOfView& view) {
    health.receive(view.sensor, stamp);
    health.take(stamp, view, std::nullopt);
  };
  send(0, cameraAt(0));
  EXPECT_EQ(health.failures(0), "working without camera 2: no depth has arrived");
  for (const double stamp : {0.3, 0.6}) send(stamp, cameraAt(2, 0, 1));
  EXPECT_TRUE(mentions(health.failures(0.6), "without the camera: depth has stopped"));
  EXPECT_FALSE(health.whatIsMissing(0.6, ""));
  EXPECT_NEAR(health.rig()->front().yaw, 2, 1e-9);
  send(0.7, cameraAt(0));
  EXPECT_EQ(health.failures(0.7), "");
  EXPECT_TRUE(mentions(health.whatIsMissing(2, "").value_or(InputFault()).reason, "depth has stopped"));
}

TEST(VerticalView, ABlankRegionIsClearToItsRimOrElseOpen) {
  DepthCells cells{{{20, 20, 20, 20, 10, 10}, Pose()}, std::vector<uint16_t>(400, 0)};
  EXPECT_EQ(judgeBlankRegionsByRim(cells).depths[210], ClearDepths::kOpenUnlessMapped);
  std::fill_n(cells.depths.begin(), 20, 4000);
  cells.depths[399] = 1500;
  const ClearDepths clearance = judgeBlankRegionsByRim(cells);
  EXPECT_EQ(clearance.depths[210], 1300);
  EXPECT_EQ(clearance.measured[210], 0);
  EXPECT_EQ(clearance.depths[0], 4000);
}

}  // namespace
}  // namespace raptor
