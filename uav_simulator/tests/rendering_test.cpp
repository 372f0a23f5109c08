#include "raptor/common/simd.h"
#include "raptor/common/tests/scratch.h"
#include "raptor/uav_simulator/generated_worlds.h"
#include "raptor/uav_simulator/simulated_camera.h"

namespace raptor {
namespace {

constexpr Camera kCamera{160, 120, 96, 96, 80, 60};

Pose eyeAt(const Vec3& position, double pitch, double yaw) {
  return {rotationFromAngles(0.1, pitch, yaw) * opticalToBody(), position};
}

std::vector<float> rendered(Renderer& renderer, const Pose& eye) {
  std::vector<float> depth;
  renderer.render(kCamera, eye, 10, depth);
  return depth;
}

World cloudWall() {
  std::vector<Vec3> points;
  for (int y = -60; y <= 60; ++y) {
    for (int z = -60; z <= 60; ++z) points.emplace_back(2, 0.1 * y, 0.1 * z);
  }
  World world;
  world.has_floor = false;
  world.cloud = PointCloud(points);
  return world;
}

TEST(Rendering, SolidsEqualMarchingThroughTheExactGeometry) {
  World world = randomClutter(3);
  world.solids.push_back(Solid::pole(*world.start * 0.7, Vec3(1, -1, 3), 0.1));
  const Pose eye = eyeAt(*world.start, 0.2, bearing(*world.goal - *world.start));
  const std::vector<float> depth = rendered(*makeCpuRenderer(world), eye);
  int surfaces = 0;
  for (size_t pixel = 0; pixel < depth.size(); pixel += 7) {
    const size_t row = pixel / 160;
    const Vec3 ray((static_cast<double>(pixel % 160) - 80) / 96, (static_cast<double>(row) - 60) / 96, 1);
    double z = 0;
    for (double gap = 1; gap > 1e-6 && z < 9; z += gap / ray.norm())
      gap = world.distance(eye * Vec3(z * ray));
    ASSERT_NEAR(std::min<double>(depth[pixel], 9), std::min(z, 9.0), 2e-3) << pixel;
    surfaces += static_cast<int>(z < 9);
  }
  EXPECT_GT(surfaces, 1000);
}

TEST(Rendering, AWallOfPointsIsOpaqueFromAnySideAndInBothInstructionSets) {
  const World world = cloudWall();
  EXPECT_NEAR(world.cloud.spacing(), 0.1, 1e-3);
  for (const double yaw : {0.0, 0.4}) {
    const Pose eye = eyeAt({0.5, 0, 0}, 0, yaw);
    simd::allow_avx2 = false;
    const std::vector<float> depth = rendered(*makeCpuRenderer(world), eye);
    simd::allow_avx2 = true;
    EXPECT_EQ(rendered(*makeCpuRenderer(world), eye), depth);
    EXPECT_LT(*std::max_element(depth.begin(), depth.end()), 3);
    EXPECT_NEAR(depth[60 * 160 + 80], 1.5 / std::cos(yaw) - 0.05, 0.05);
  }
}

TEST(Rendering, TheGpuAgreesWithTheCpu) {
  World world = randomForest(0.3, 1);
  world.cloud = cloudWall().cloud;
  const auto gpu = makeCudaRenderer(world);
  if (!gpu)
    GTEST_SKIP() << "needs a CUDA device; depth is rendered by: " << makeRenderer(world)->description();
  const Pose eye = eyeAt({-3, 0, 1}, 0.1, 0.3);
  const std::vector<float> expected = rendered(*makeCpuRenderer(world), eye);
  const std::vector<float> depth = rendered(*gpu, eye);
  for (size_t i = 0; i < depth.size(); ++i)
    ASSERT_NEAR(std::min(depth[i], 10.F), std::min(expected[i], 10.F), 1e-3);
}

TEST(SimulatedCamera, HasNoiseHolesAndAMinimumRange) {
  World world;
  world.has_floor = false;
  world.solids = {Solid::box({4.5, 0, 0}, {1, 50, 50})};
  const auto renderer = makeCpuRenderer(world);
  SimulatedCamera camera({}, {}, 1);
  double squares = 0;
  double holes = 0;
  for (const uint16_t depth : camera.capture(*renderer, 0, Pose()).millimetres) {
    (depth == 0 ? holes : squares) += (depth == 0 ? 1 : square(depth / 1000.0 - 4)) / (640 * 480);
  }
  EXPECT_NEAR(std::sqrt(squares), 0.004 * 16, 0.004);
  EXPECT_NEAR(holes, 0.028, 0.008);  // with the stereo band
  const std::vector<uint16_t> near =
      camera.capture(*renderer, 0, {Mat3::Identity(), {3.9, 0, 0}}).millimetres;
  EXPECT_EQ(*std::max_element(near.begin(), near.end()), 0);
}

}  // namespace
}  // namespace raptor
