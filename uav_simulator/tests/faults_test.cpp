#include "raptor/common/tests/scratch.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {
namespace {

/// A camera at the origin before a wall 4 m away.
struct FaultyCamera : testing::Test {
  FaultyCamera() {
    world.has_floor = false;
    world.solids = {Solid::box({4.5, 0, 0}, {1, 50, 50})};
    settings.noise = settings.holes = 0;
  }

  std::vector<std::vector<uint16_t>> images(int count) {
    SimulatedCamera camera(settings, {}, 1);
    std::vector<std::vector<uint16_t>> taken(count);
    for (auto& image : taken) image = camera.capture(*makeCpuRenderer(world), 0, Pose()).millimetres;
    return taken;
  }
  static double pixelsWithin(const std::vector<uint16_t>& image, int low, int high) {
    return static_cast<double>(
        std::count_if(image.begin(), image.end(), [&](int z) { return z >= low && z <= high; }));
  }

  World world;
  SimulatedCameraSettings settings;
};

TEST_F(FaultyCamera, NoiseIsCorrelatedAsAD435s) {
  settings.noise = 0.004;
  settings.correlated_noise = true;
  const std::vector<uint16_t> image = images(1)[0];
  const auto covariance = [&](size_t apart) {
    double sum = 0;
    for (size_t i = apart; i < image.size(); ++i) sum += (image[i] - 4000.0) * (image[i - apart] - 4000.0);
    return sum / static_cast<double>(image.size());
  };
  EXPECT_NEAR(std::sqrt(covariance(0)), 64, 6);
  EXPECT_NEAR(covariance(4) / covariance(0), 0.8, 0.05);
  EXPECT_NEAR(covariance(8) / covariance(0), 0.4, 0.07);
}

TEST_F(FaultyCamera, BlotchesLastAndFlickerDoesNot) {
  settings.faults.blotches = 0.5;
  auto taken = images(2);
  EXPECT_NEAR(pixelsWithin(taken[0], 0, 0) / (640 * 480), 0.5, 0.12);
  EXPECT_EQ(taken[0], taken[1]);
  settings.faults.flicker = 0.4;
  taken = images(2);
  EXPECT_NEAR(pixelsWithin(taken[0], 0, 0) / (640 * 480), 0.7, 0.12);
  EXPECT_NE(taken[0], taken[1]);
}

TEST_F(FaultyCamera, SpeckleComesInPatchesOfAboutFortyPixels) {
  settings.faults.speckle = 2;
  double wrong = 0;
  for (const auto& image : images(100)) wrong += 640 * 480 - pixelsWithin(image, 4000, 4000);
  EXPECT_NEAR(wrong / 100 / 2, 45, 15);
}

TEST_F(FaultyCamera, PixelsFlyAtAnEdge) {
  world.solids.push_back(Solid::box({2.05, 5, 0}, {0.1, 9.9, 50}));
  settings.faults.flying_pixels = 0.4;
  EXPECT_NEAR(pixelsWithin(images(1)[0], 2150, 3990) / 480, 0.36, 0.08);
}

TEST_F(FaultyCamera, ATwigShowsOnlyFromNearby) {
  settings.faults.thin_things_vanish = true;
  world.solids.push_back(Solid::pole({3.7, 0.3, -9}, {3.7, 0.3, 9}, 0.004));
  world.solids.push_back(Solid::pole({1.5, 0.3, -9}, {1.5, 0.3, 9}, 0.005));
  EXPECT_LE(pixelsWithin(images(1)[0], 3600, 3800), 2);
  EXPECT_GT(pixelsWithin(images(1)[0], 1400, 1600), 900);
}

TEST_F(FaultyCamera, GhostsLast) {
  settings.faults.ghosts = 0.02;
  const auto taken = images(2);
  EXPECT_GT(pixelsWithin(taken[0], 1000, 1500), 300);
  EXPECT_EQ(taken[0], taken[1]);
}

TEST(Estimator, DriftsWithDistanceAndStepsForGood) {
  SimulatorSettings settings;
  applyConditions("vio", settings);
  settings.estimator.jump_at = 41;
  settings.estimator.jump_by = 5;
  Estimator estimator(settings.estimator, 1);
  RigidState truth{Pose(), Vec3::UnitX()};
  const auto error = [&] { return Vec3(estimator.estimate(truth).pose.position - truth.pose.position); };
  for (int step = 0; step < 4000; ++step) {
    truth.pose.position.x() = step * 0.01;
    estimator.advance(truth, step * 0.01, 0.01);
  }
  const Vec3 drifted = error();
  EXPECT_NEAR(drifted.norm(), 0.9, 0.6);
  for (const double time : {41.0, 42.0}) estimator.advance(truth, time, 0.01);
  EXPECT_NEAR((error() - drifted).norm(), 5, 0.05);
}

}  // namespace
}  // namespace raptor
