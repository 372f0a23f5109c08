#include "raptor/common/tests/scratch.h"
#include "raptor/uav_simulator/generated_worlds.h"
#include "raptor/uav_simulator/renderer.h"
#include "raptor/uav_simulator/scene.h"
#include "raptor/uav_simulator/tests/cuda_stand_in.h"

#define CudaCanvas StandInCanvas  // the real one may be linked in too
#include "raptor/uav_simulator/cuda_kernels.cu"
#undef CudaCanvas

namespace raptor {
namespace {

TEST(CudaKernels, DrawSolidsAndCloudsAsTheCpuDoes) {
  Random random(1);
  std::vector<Vec3> points;
  std::vector<render::Float3> floats;
  for (int i = 0; i < 3000; ++i)
    floats.push_back(render::toFloats(points.emplace_back(randomVector(random, 3) + Vec3(4, 0, 2))));
  World cloud;
  cloud.has_floor = false;
  cloud.cloud = PointCloud(points);
  World solids = randomClutter(3);
  solids.solids.push_back(Solid::pole({2, -1, 0}, {3, 1, 3}, 0.1));

  for (const World& world : {solids, cloud}) {
    render::StandInCanvas canvas(world.cloud.empty() ? std::vector<render::Float3>() : floats,
                                 static_cast<float>(world.cloud.spacing()));
    for (const Camera& camera : {Camera{67, 45, 40, 40, 33, 22}, Camera{160, 120, 96, 96, 80, 60}}) {
      const Pose eye{rotationFromAngles(0.1, 0.2, 0.3) * opticalToBody(), {-1, 0, 1.5}};
      std::vector<float> expected;
      std::vector<float> depth;
      makeCpuRenderer(world)->render(camera, eye, 10, expected);
      canvas.draw(render::viewOf(camera, eye, 10), world.has_floor,
                  render::placeSolids(world, camera, eye, 10), depth);
      EXPECT_EQ(depth, expected);
      EXPECT_GT(std::count_if(depth.begin(), depth.end(), [](float z) { return z < 10; }), 500);
    }
  }
}

}  // namespace
}  // namespace raptor
