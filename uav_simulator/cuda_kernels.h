// The device side of the CUDA renderer, behind an interface that needs no CUDA header.
#pragma once

#include <memory>
#include <vector>

#include "raptor/uav_simulator/shapes.h"

// Not as one name, which needs C++17: Ubuntu 20.04's nvcc has C++14.
namespace raptor {
namespace render {

class CudaCanvas {
 public:
  static bool hasDevice();

  /// Copies the cloud to the device. Throws std::runtime_error if CUDA fails, here or in draw().
  CudaCanvas(const std::vector<Float3>& points, float spacing);
  ~CudaCanvas();
  CudaCanvas(const CudaCanvas&) = delete;
  CudaCanvas& operator=(const CudaCanvas&) = delete;

  void draw(const View& view, bool has_floor, const std::vector<PlacedSolid>& solids,
            std::vector<float>& depth);

 private:
  struct Buffers;
  std::unique_ptr<Buffers> buffers_;
  int point_count_;
  float spacing_;
};

}  // namespace render
}  // namespace raptor
