#include "raptor/common/simd.h"
#include "raptor/uav_simulator/renderer.h"
#include "raptor/uav_simulator/scene.h"

namespace raptor {
namespace {

/// Lowers each pixel of the window to `depth_of(u, v)`. The arguments are copies, so that the loop
/// vectorises.
template <class DepthOf>
void draw(render::Window window, int width, float* __restrict image, DepthOf depth_of) {
  for (int v = window.v0; v < window.v1; ++v) {
    float* const row = image + static_cast<ptrdiff_t>(v) * width;
    for (int u = window.u0; u < window.u1; ++u) {
      row[u] = render::least(row[u], depth_of(static_cast<float>(u), static_cast<float>(v)));
    }
  }
}

class CpuRenderer : public Renderer {
 public:
  CpuRenderer(const World& world, std::string description)
      : world_(world), description_(std::move(description)) {}

  void render(const Camera& camera, const Pose& pose, double range, std::vector<float>& depth) override {
    const render::View view = render::viewOf(camera, pose, range);
    const std::vector<render::PlacedSolid> solids = render::placeSolids(world_, camera, pose, range, time);
    depth.assign(static_cast<size_t>(camera.width) * camera.height, render::kNothing);
    float* const image = depth.data();
    simd::run([&] {
      if (world_.has_floor) {
        draw({0, 0, view.width, view.height}, view.width, image,
             [view](float u, float v) { return render::depthOfFloor(view, u, v); });
      }
      for (const render::PlacedSolid& solid : solids) {
        if (solid.round) {
          draw(solid.window, view.width, image,
               [solid](float u, float v) { return render::depthOf<true>(solid, u, v); });
        } else {
          draw(solid.window, view.width, image,
               [solid](float u, float v) { return render::depthOf<false>(solid, u, v); });
        }
      }
      drawCloud(view, image);
    });
  }

  std::string description() const override { return description_; }

 private:
  void drawCloud(const render::View& view, float* image) const {
    const auto spacing = static_cast<float>(world_.cloud.spacing());
    const auto bucket_width = static_cast<float>(3 * PointCloud::kBucketSize) + 2 * spacing;
    for (const auto& [key, points] : world_.cloud.buckets()) {
      // A bucket is skipped if a splat that surely covers it is out of view.
      const render::Float3 centre = render::toFloats(PointCloud::centreOf(key));
      const float ahead = render::dot(centre, view.forward) - render::dot(view.eye, view.forward);
      const render::Window all = render::splat(view, centre, bucket_width).window;
      if (ahead < -bucket_width || (ahead > bucket_width && (all.u0 >= all.u1 || all.v0 >= all.v1))) continue;
      for (const Eigen::Vector3f& point : points) {
        const render::Splat splat = render::splat(view, {point.x(), point.y(), point.z()}, spacing);
        draw(splat.window, view.width, image, [depth = splat.depth](float, float) { return depth; });
      }
    }
  }

  const World& world_;
  std::string description_;
};

}  // namespace

std::unique_ptr<Renderer> makeCpuRenderer(const World& world, std::string description) {
  return std::make_unique<CpuRenderer>(world, std::move(description));
}

}  // namespace raptor
