#include "raptor/plan_env/map/distance_transform.h"

#include <algorithm>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

class EnvelopeScan {
 public:
  explicit EnvelopeScan(int longest) : heights_(longest), roots_(longest), starts_(longest) {}

  void operator()(float* line, int count, size_t stride) {
    for (int i = 0; i < count; ++i) heights_[i] = line[i * stride];
    int top = 0;
    roots_[0] = 0;
    starts_[0] = -kInfinity;
    for (int i = 1; i < count; ++i) {
      double start = crossing(roots_[top], i);
      while (start <= starts_[top]) start = crossing(roots_[--top], i);
      roots_[++top] = i;
      starts_[top] = start;
    }
    for (int i = count - 1; i >= 0; --i) {
      while (starts_[top] > i) --top;
      line[i * stride] = static_cast<float>(square(i - roots_[top]) + heights_[roots_[top]]);
    }
  }

 private:
  double crossing(int a, int b) const {
    return (heights_[b] + square(b) - heights_[a] - square(a)) / (2.0 * (b - a));
  }

  std::vector<double> heights_;
  std::vector<int> roots_;      ///< of the parabolas on the envelope
  std::vector<double> starts_;  ///< where each takes over
};

/// out = min(out, min(before, after) + rise), without overflow.
void lower(uint8_t* __restrict out, const uint8_t* before, const uint8_t* after, ptrdiff_t count,
           uint8_t rise) {
  const auto most = static_cast<uint8_t>(255 - rise);
  for (ptrdiff_t i = 0; i < count; ++i) {
    const uint8_t nearer = std::min(before[i], after[i]);
    out[i] = std::min(out[i], static_cast<uint8_t>(std::min(nearer, most) + rise));
  }
}

/// One axis. The data is `blocks` runs of `lines` * `stride` values, and neighbours are `stride` apart.
/// Runs are laid end to end with a gap between them that no parabola crosses, so that the loops are long.
void windowPass(uint8_t* values, ptrdiff_t blocks, ptrdiff_t lines, ptrdiff_t stride, int reach, int unit,
                std::vector<uint8_t>& scratch) {
  constexpr ptrdiff_t kBatch = 8192;  // values that stay in the nearest cache
  const ptrdiff_t run = lines * stride;
  const ptrdiff_t gap = reach * stride;
  const ptrdiff_t runs = std::clamp<ptrdiff_t>(kBatch / (run + gap), 1, blocks);
  const ptrdiff_t padded = runs * (run + gap);
  scratch.resize(std::max<size_t>(scratch.size(), 2 * padded + gap));
  for (ptrdiff_t i = 0; i <= runs; ++i) std::fill_n(&scratch[i * (run + gap)], gap, 255);
  uint8_t* const in = scratch.data() + gap;
  uint8_t* const out = in + padded;
  simd::run([&] {
    for (ptrdiff_t block = 0; block < blocks; block += runs) {
      const ptrdiff_t taken = std::min(runs, blocks - block);
      for (ptrdiff_t i = 0; i < taken; ++i)
        std::copy_n(values + (block + i) * run, run, in + i * (run + gap));
      for (ptrdiff_t at = 0; at < padded - gap; at += 2 * kBatch) {
        const ptrdiff_t count = std::min(2 * kBatch, padded - gap - at);
        std::copy_n(in + at, count, out + at);
        for (int k = 1; k < reach; ++k) {
          lower(out + at, in + at - k * stride, in + at + k * stride, count,
                static_cast<uint8_t>(unit * k * k));
        }
      }
      for (ptrdiff_t i = 0; i < taken; ++i)
        std::copy_n(out + i * (run + gap), run, values + (block + i) * run);
    }
  });
}

}  // namespace

void transformByScan(std::vector<float>& values, const Voxel& size) {
  EnvelopeScan scan(size.maxCoeff());
  size_t stride = 1;
  for (int axis = 0; axis < 3; stride *= size[axis++]) {
    for (size_t block = 0; block < values.size(); block += stride * size[axis]) {
      for (size_t i = 0; i < stride; ++i) scan(&values[block + i], size[axis], stride);
    }
  }
}

void transformByWindow(std::vector<uint8_t>& values, const Voxel& size, int reach,
                       std::vector<uint8_t>& scratch) {
  for (int axis = 0; axis < 3; ++axis) transformAxisByWindow(values, size, axis, reach, 1, scratch);
}

void transformAxisByWindow(std::vector<uint8_t>& values, const Voxel& size, int axis, int reach, int unit,
                           std::vector<uint8_t>& scratch) {
  if (values.empty()) return;
  const ptrdiff_t stride = size.head(axis).prod();
  windowPass(values.data(), size.tail(2 - axis).prod(), size[axis], stride, reach, unit, scratch);
}

}  // namespace raptor
