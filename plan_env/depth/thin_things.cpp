#include "raptor/plan_env/depth/thin_things.h"

#include "raptor/common/simd.h"

namespace raptor {
namespace {

constexpr int kFarthest = 4000;  // mm
constexpr int kAside = 2;        // cells, which are 0.08 m at that depth
constexpr int kBehind = 700;     // mm

/// A line runs on in one of the four directions, and has room on both sides in the others.
int countCellsOnLines(const uint16_t* depths, const uint8_t* measured, int down, int count) {
  const auto is = [](bool fact) { return static_cast<int>(fact); };
  int cells = 0;
  for (int i = 0; i < count; ++i) {
    const int depth = depths[i];
    int open = 0;
    int runs_on = 0;
    const auto look = [&](int step) {
      const int near = std::min(depths[i - step], depths[i + step]);
      const int far = std::max(depths[i - step], depths[i + step]);
      open += is(near > depth + kBehind);
      runs_on |= is(far < depth + kBehind) & is(near > depth - kBehind);
    };
    look(kAside);
    look(down - kAside);
    look(down);
    look(down + kAside);
    cells += is(measured[i] != 0) & is(depth > DepthFrame::kTooNear) & is(depth <= kFarthest) &
             is(open == 3) & runs_on;
  }
  return cells;
}

}  // namespace

bool showsThinThings(const ClearDepths& clearance) {
  constexpr int kFewestCells = 12;
  const Camera& camera = clearance.view.camera;
  int cells = 0;
  simd::run([&] {
    for (int v = kAside; v < camera.height - kAside; ++v) {
      const int first = v * camera.width + kAside;
      cells += countCellsOnLines(&clearance.depths[first], &clearance.measured[first], kAside * camera.width,
                                 camera.width - 2 * kAside);
    }
  });
  return cells >= kFewestCells;
}

}  // namespace raptor
