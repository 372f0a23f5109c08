// The per-point and per-ray code that the CPU and CUDA renderers share. It uses plain floats and no library,
// so that it compiles for both.
#pragma once

#include <cmath>

#ifdef __CUDACC__
#define RAPTOR_SHARED __host__ __device__ inline
#else
#define RAPTOR_SHARED inline
#endif

// Not as one name, which needs C++17: Ubuntu 20.04's nvcc has C++14.
namespace raptor {
namespace render {

constexpr float kNothing = 1e30F;    ///< the depth of a pixel that shows nothing
constexpr float kNearPlane = 0.02F;  ///< m

RAPTOR_SHARED float least(float a, float b) { return a < b ? a : b; }
RAPTOR_SHARED float most(float a, float b) { return a > b ? a : b; }

struct Float3 {
  float x, y, z;
};

RAPTOR_SHARED float dot(Float3 a, Float3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

struct View {
  int width, height;
  float fx, fy, cx, cy;
  float range;
  Float3 eye, right, down, forward;  ///< in the world
};

/// The pixels from (u0, v0) up to, but without, (u1, v1).
struct Window {
  int u0, v0, u1, v1;
};

/// The pixels whose centres lie within the given bounds.
RAPTOR_SHARED Window pixelsWithin(const View& view, float left, float top, float right, float bottom) {
  const auto width = static_cast<float>(view.width);
  const auto height = static_cast<float>(view.height);
  return {static_cast<int>(ceilf(least(most(left, 0), width))),
          static_cast<int>(ceilf(least(most(top, 0), height))),
          static_cast<int>(least(most(right + 1, 0), width)),
          static_cast<int>(least(most(bottom + 1, 0), height))};
}

struct Splat {
  Window window;
  float depth;
};

/// A point of a cloud as a square, just large enough to meet its neighbours `spacing` away however the
/// surface is turned, and at the depth of the front of a ball that fills that spacing.
RAPTOR_SHARED Splat splat(const View& view, Float3 point, float spacing) {
  const Float3 offset{point.x - view.eye.x, point.y - view.eye.y, point.z - view.eye.z};
  const float z = dot(offset, view.forward);
  if (z < kNearPlane + spacing / 2 || z > view.range + spacing) return {{0, 0, 0, 0}, kNothing};
  const float x = dot(offset, view.right) / z;
  const float y = dot(offset, view.down) / z;
  const float half = 0.72F * spacing / z;
  const float half_x = half * sqrtf(1 + least(x * x, 2));
  const float half_y = half * sqrtf(1 + least(y * y, 2));
  return {pixelsWithin(view, view.cx + view.fx * (x - half_x), view.cy + view.fy * (y - half_y),
                       view.cx + view.fx * (x + half_x), view.cy + view.fy * (y + half_y)),
          z - spacing / 2};
}

/// A solid and a view, in the solid's own frame. The ray of pixel (u, v) is corner + u * across + v * down.
struct PlacedSolid {
  bool round;
  Float3 half;
  Float3 eye, corner, across, down;
  Window window;
};

/// Narrows [enter, leave] to where a ray is within `half` of the origin on one axis.
RAPTOR_SHARED void clipToSlab(float from, float along, float half, float& enter, float& leave) {
  const float inverse = 1 / (fabsf(along) > 1e-12F ? along : 1e-12F);
  const float a = (-half - from) * inverse;
  const float b = (half - from) * inverse;
  enter = most(enter, least(a, b));
  leave = least(leave, most(a, b));
}

/// The depth at which the ray of a pixel enters the solid: a cylinder about its z axis if `Round`, or else a
/// box.
template <bool Round>
RAPTOR_SHARED float depthOf(const PlacedSolid& s, float u, float v) {
  const Float3 ray{s.corner.x + u * s.across.x + v * s.down.x, s.corner.y + u * s.across.y + v * s.down.y,
                   s.corner.z + u * s.across.z + v * s.down.z};
  float enter = 0;
  float leave = kNothing;
  if (Round) {
    const float a = most(ray.x * ray.x + ray.y * ray.y, 1e-12F);
    const float b = s.eye.x * ray.x + s.eye.y * ray.y;
    const float miss = s.eye.x * ray.y - s.eye.y * ray.x;
    const float discriminant = a * s.half.x * s.half.x - miss * miss;
    const float root = sqrtf(most(discriminant, 0));
    const float inverse = 1 / a;
    enter = most((-b - root) * inverse, 0);
    leave = (-b + root) * inverse;
  } else {
    clipToSlab(s.eye.x, ray.x, s.half.x, enter, leave);
    clipToSlab(s.eye.y, ray.y, s.half.y, enter, leave);
  }
  clipToSlab(s.eye.z, ray.z, s.half.z, enter, leave);
  return enter < leave ? enter : kNothing;
}

/// The depth at which the ray of a pixel meets the plane z = 0.
RAPTOR_SHARED float depthOfFloor(const View& view, float u, float v) {
  const float rise =
      (u - view.cx) * (view.right.z / view.fx) + (v - view.cy) * (view.down.z / view.fy) + view.forward.z;
  const float depth = -view.eye.z / least(rise, -1e-12F);
  return rise < 0 ? most(depth, 0) : kNothing;
}

}  // namespace render
}  // namespace raptor
