#include "raptor/uav_simulator/scene.h"

#include <array>

namespace raptor::render {
namespace {

/// The image of a box's corners, with its edges cut where they pass behind the camera.
Window windowOf(const View& view, const Pose& box_to_camera, const Vec3& half) {
  std::array<Vec3, 8> corners;
  for (int i = 0; i < 8; ++i) {
    corners[i] =
        box_to_camera * Vec3(half.cwiseProduct(Vec3((i & 1) * 2 - 1, (i & 2) - 1, (i >> 1 & 2) - 1)));
  }
  Eigen::AlignedBox2d bounds;
  for (int i = 0; i < 8; ++i) {
    const Vec3& a = corners[i];
    if (a.z() < kNearPlane) continue;
    bounds.extend(a.hnormalized());
    for (const int axis : {1, 2, 4}) {
      const Vec3& b = corners[i ^ axis];
      if (b.z() < kNearPlane)
        bounds.extend((a + (b - a) * (a.z() - kNearPlane) / (a.z() - b.z())).hnormalized());
    }
  }
  if (bounds.isEmpty()) return {0, 0, 0, 0};
  const Eigen::AlignedBox2f edges = bounds.cast<float>();
  return pixelsWithin(view, view.cx + view.fx * edges.min().x() - 1, view.cy + view.fy * edges.min().y() - 1,
                      view.cx + view.fx * edges.max().x() + 1, view.cy + view.fy * edges.max().y() + 1);
}

}  // namespace

Float3 toFloats(const Vec3& vector) {
  return {static_cast<float>(vector.x()), static_cast<float>(vector.y()), static_cast<float>(vector.z())};
}

View viewOf(const Camera& camera, const Pose& pose, double range) {
  return {camera.width,
          camera.height,
          static_cast<float>(camera.fx),
          static_cast<float>(camera.fy),
          static_cast<float>(camera.cx),
          static_cast<float>(camera.cy),
          static_cast<float>(range),
          toFloats(pose.position),
          toFloats(pose.rotation.col(0)),
          toFloats(pose.rotation.col(1)),
          toFloats(pose.rotation.col(2))};
}

std::vector<PlacedSolid> placeSolids(const World& world, const Camera& camera, const Pose& pose, double range,
                                     double time) {
  const View view = viewOf(camera, pose, range);
  const Vec3 corner(-camera.cx / camera.fx, -camera.cy / camera.fy, 1);
  std::vector<PlacedSolid> placed;
  const auto place = [&](const Solid& solid) {
    if (solid.distance(pose.position) > 1.1 * range * corner.norm()) return;
    // A cylinder's bounding box is tightest when it faces the camera, and a slanting one's when it is short.
    const double facing = solid.round ? bearing(solid.axes.transpose() * (solid.centre - pose.position)) : 0;
    const Pose eye = Pose{solid.axes * rotationFromAngles(0, 0, facing), solid.centre}.inverse() * pose;
    const double nearest =
        -eye.position.dot(eye.rotation.col(2)) - eye.rotation.col(2).cwiseAbs().dot(solid.half);
    if (nearest > range) return;
    const int parts = solid.round && solid.half.z() > 8 * solid.half.x() ? 4 : 1;
    const Vec3 half(solid.half.x(), solid.half.y(), solid.half.z() / parts);
    for (int part = 0; part < parts; ++part) {
      const Pose from_part{Mat3::Identity(), (2 * part + 1 - parts) * half.z() * Vec3::UnitZ()};
      const Window window = windowOf(view, eye.inverse() * from_part, half);
      if (window.u0 >= window.u1 || window.v0 >= window.v1) continue;
      placed.push_back({solid.round, toFloats(solid.half), toFloats(eye.position),
                        toFloats(eye.rotation * corner), toFloats(eye.rotation.col(0) / camera.fx),
                        toFloats(eye.rotation.col(1) / camera.fy), window});
    }
  };
  for (const Solid& solid : world.solids) place(solid);
  for (const Walker& walker : world.walkers) place(Solid::of(walker, time));
  return placed;
}

}  // namespace raptor::render
