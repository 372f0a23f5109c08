#ifdef __CUDACC__  // or else tests/cuda_stand_in.h has come first
#include <cuda_runtime.h>
#endif

#include <stdexcept>
#include <string>

#include "raptor/uav_simulator/cuda_kernels.h"

namespace raptor {
namespace render {
namespace {

constexpr int kBlock = 256;

#ifdef __CUDACC__
template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), int blocks, int threads, Arguments... arguments) {
  kernel<<<blocks, threads>>>(arguments...);
}
#endif

void check(cudaError_t result) {
  if (result != cudaSuccess) throw std::runtime_error(std::string("CUDA: ") + cudaGetErrorString(result));
}

/// A thread a pixel.
__global__ void drawSolids(View view, bool has_floor, const PlacedSolid* solids, int count, float* image) {
  const int pixel = blockIdx.x * blockDim.x + threadIdx.x;
  if (pixel >= view.width * view.height) return;
  const int u = pixel % view.width;
  const int v = pixel / view.width;
  float depth = has_floor ? least(depthOfFloor(view, u, v), kNothing) : kNothing;
  for (int i = 0; i < count; ++i) {
    const PlacedSolid& solid = solids[i];
    if (u < solid.window.u0 || u >= solid.window.u1 || v < solid.window.v0 || v >= solid.window.v1) continue;
    depth = least(depth, solid.round ? depthOf<true>(solid, u, v) : depthOf<false>(solid, u, v));
  }
  image[pixel] = depth;
}

/// A thread a point. Depths are never negative, so their bits order as integers do.
__global__ void drawPoints(View view, const Float3* points, int count, float spacing, float* image) {
  const int index = blockIdx.x * blockDim.x + threadIdx.x;
  if (index >= count) return;
  const Splat square = splat(view, points[index], spacing);
  for (int v = square.window.v0; v < square.window.v1; ++v) {
    for (int u = square.window.u0; u < square.window.u1; ++u) {
      atomicMin(reinterpret_cast<int*>(image) + v * view.width + u, __float_as_int(square.depth));
    }
  }
}

}  // namespace

struct CudaCanvas::Buffers {
  template <class T>
  class DeviceArray {
   public:
    DeviceArray() = default;
    DeviceArray(const DeviceArray&) = delete;
    DeviceArray& operator=(const DeviceArray&) = delete;
    ~DeviceArray() { cudaFree(data_); }

    void reserve(size_t count) {
      if (count <= capacity_) return;
      check(cudaFree(data_));
      data_ = nullptr;
      capacity_ = 0;
      check(cudaMalloc(&data_, count * sizeof(T)));
      capacity_ = count;
    }

    void upload(const std::vector<T>& values) {
      reserve(values.size());
      if (!values.empty())
        check(cudaMemcpy(data_, values.data(), values.size() * sizeof(T), cudaMemcpyHostToDevice));
    }

    T* data() const { return data_; }

   private:
    T* data_ = nullptr;
    size_t capacity_ = 0;
  };

  DeviceArray<Float3> points;
  DeviceArray<PlacedSolid> solids;
  DeviceArray<float> image;
};

bool CudaCanvas::hasDevice() {
  int count = 0;
  return cudaGetDeviceCount(&count) == cudaSuccess && count > 0;
}

CudaCanvas::CudaCanvas(const std::vector<Float3>& points, float spacing)
    : buffers_(new Buffers), point_count_(static_cast<int>(points.size())), spacing_(spacing) {
  buffers_->points.upload(points);
}

CudaCanvas::~CudaCanvas() = default;

void CudaCanvas::draw(const View& view, bool has_floor, const std::vector<PlacedSolid>& solids,
                      std::vector<float>& depth) {
  const int pixels = view.width * view.height;
  buffers_->solids.upload(solids);
  buffers_->image.reserve(pixels);
  float* const image = buffers_->image.data();
  launch(drawSolids, pixels / kBlock + 1, kBlock, view, has_floor, buffers_->solids.data(),
         static_cast<int>(solids.size()), image);
  launch(drawPoints, point_count_ / kBlock + 1, kBlock, view, buffers_->points.data(), point_count_, spacing_,
         image);
  check(cudaGetLastError());
  depth.resize(pixels);
  check(cudaMemcpy(depth.data(), image, pixels * sizeof(float), cudaMemcpyDeviceToHost));
}

}  // namespace render
}  // namespace raptor
