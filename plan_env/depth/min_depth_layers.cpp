#include "raptor/plan_env/depth/min_depth_layers.h"

#include "raptor/common/simd.h"

namespace raptor {
namespace {

template <class Value>
void minOfThree(const Value* __restrict in, Value* __restrict out, ptrdiff_t count, ptrdiff_t step) {
  for (ptrdiff_t i = step; i < count - step; ++i)
    out[i] = std::min(std::min(in[i - step], in[i]), in[i + step]);
}

/// The least of each 3 x 3 cells, and 0 on the rim. On images this small, cv::erode takes several times as
/// long.
template <class Value>
void erode(const Value* in, Value* out, std::vector<Value>& across, ptrdiff_t width) {
  const auto size = static_cast<ptrdiff_t>(across.size());
  minOfThree(in, across.data(), size, 1);
  for (ptrdiff_t row = 0; row < size; row += width) across[row] = across[row + width - 1] = 0;
  minOfThree(across.data(), out, size, width);
  std::fill_n(out, width, 0);
  std::fill_n(out + size - width, width, 0);
}

void addTo(uint8_t* __restrict sums, const uint8_t* __restrict values, size_t count) {
  for (size_t i = 0; i < count; ++i) sums[i] += values[i];
}

}  // namespace

void MinDepthLayers::build(const ClearDepths& clearance) {
  const int width = clearance.view.camera.width;
  const size_t size = clearance.depths.size();
  least_.resize(size * kLayers);
  std::copy(clearance.depths.begin(), clearance.depths.end(), least_.begin());
  std::fill_n(&least_[(kLayers - 1) * size], size, 0);  // for voxels too near to judge
  std::vector<uint8_t> measured = to_guess_ = clearance.measured;
  std::vector<uint16_t> depths_across(size);
  std::vector<uint8_t> marks_across(size);
  simd::run([&] {
    for (int layer = 1; layer < kLayers - 1; ++layer) {
      erode(&least_[(layer - 1) * size], &least_[layer * size], depths_across, width);
      erode(measured.data(), measured.data(), marks_across, width);
      addTo(to_guess_.data(), measured.data(), size);
    }
  });
}

}  // namespace raptor
