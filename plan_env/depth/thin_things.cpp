#include "raptor/plan_env/depth/thin_things.h"

namespace raptor {

bool showsThinThings(const ClearDepths& clearance) {
  constexpr int kFarthest = 4000;  // mm
  constexpr int kAside = 2;        // cells, which are 0.08 m at that depth
  constexpr int kBehind = 700;     // mm
  constexpr int kFewestCells = 12;
  const Camera& camera = clearance.view.camera;
  const int down = kAside * camera.width;
  const uint16_t* const depths = clearance.depths.data();
  const uint8_t* const measured = clearance.measured.data();
  int cells = 0;
  for (int v = kAside; v < camera.height - kAside; ++v) {
    for (int cell = v * camera.width + kAside; cell < (v + 1) * camera.width - kAside; ++cell) {
      const int depth = depths[cell];
      if (measured[cell] == 0 || depth <= DepthFrame::kTooNear || depth > kFarthest) continue;
      // A line runs on in one of the four directions, and has room on both sides in the others.
      int open = 0;
      bool runs_on = false;
      for (const int step : {kAside, down - kAside, down, down + kAside}) {
        const auto [near, far] = std::minmax(depths[cell - step], depths[cell + step]);
        open += static_cast<int>(near > depth + kBehind);
        runs_on |= far < depth + kBehind && near > depth - kBehind;
      }
      cells += static_cast<int>(open == 3 && runs_on);
    }
  }
  return cells >= kFewestCells;
}

}  // namespace raptor
