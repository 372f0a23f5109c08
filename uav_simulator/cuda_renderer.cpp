#include "raptor/uav_simulator/cuda_kernels.h"
#include "raptor/uav_simulator/renderer.h"
#include "raptor/uav_simulator/scene.h"

namespace raptor {

#ifdef RAPTOR_HAS_CUDA
namespace {

constexpr const char* kWhyNotCuda = "no CUDA device can be used";

std::vector<render::Float3> pointsOf(const PointCloud& cloud) {
  std::vector<render::Float3> points;
  for (const auto& bucket : cloud.buckets()) {
    for (const Eigen::Vector3f& point : bucket.second) points.push_back({point.x(), point.y(), point.z()});
  }
  return points;
}

class CudaRenderer : public Renderer {
 public:
  explicit CudaRenderer(const World& world)
      : world_(world), canvas_(pointsOf(world.cloud), static_cast<float>(world.cloud.spacing())) {}

  void render(const Camera& camera, const Pose& pose, double range, std::vector<float>& depth) override {
    canvas_.draw(render::viewOf(camera, pose, range), world_.has_floor,
                 render::placeSolids(world_, camera, pose, range, time), depth);
  }

  std::string description() const override { return "CUDA"; }

 private:
  const World& world_;
  render::CudaCanvas canvas_;
};

}  // namespace

std::unique_ptr<Renderer> makeCudaRenderer(const World& world) {
  if (!render::CudaCanvas::hasDevice()) return nullptr;
  try {
    auto renderer = std::make_unique<CudaRenderer>(world);
    std::vector<float> trial;  // a device may be too old for the kernels
    renderer->render({8, 8, 8, 8, 4, 4}, Pose(), 1, trial);
    return renderer;
  } catch (const std::runtime_error&) {
    return nullptr;
  }
}
#else
constexpr const char* kWhyNotCuda = "built without CUDA";

std::unique_ptr<Renderer> makeCudaRenderer(const World& /*world*/) { return nullptr; }
#endif

std::unique_ptr<Renderer> makeRenderer(const World& world) {
  if (auto renderer = makeCudaRenderer(world)) return renderer;
  return makeCpuRenderer(world, std::string("CPU (") + kWhyNotCuda + ")");
}

}  // namespace raptor
