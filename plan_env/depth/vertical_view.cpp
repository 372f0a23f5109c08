#include "raptor/plan_env/depth/vertical_view.h"

#include <opencv2/imgproc.hpp>

namespace raptor {

ClearDepths judgeBlankRegionsByRim(const DepthCells& cells) {
  constexpr int kShortBy = 200;  // mm, as the blank part of a surface may stand out from the rest
  const Camera& camera = cells.view.camera;
  const cv::Mat1w depths(camera.height, camera.width, const_cast<uint16_t*>(cells.depths.data()));
  cv::Mat1i regions;
  const int count = cv::connectedComponents(depths == DepthFrame::kNoReading, regions, 4);

  std::vector<uint16_t> clear(count, ClearDepths::kOpenUnlessMapped);
  const auto adjoin = [&](const cv::Point& blank, const cv::Point& reading) {
    if (regions(blank) == 0 || regions(reading) != 0 || depths(reading) == DepthFrame::kOutOfRange) return;
    uint16_t& reach = clear[regions(blank)];
    reach = std::min(reach, static_cast<uint16_t>(std::max(depths(reading) - kShortBy, 0)));
  };
  for (cv::Point cell; cell.y < camera.height; ++cell.y) {
    for (cell.x = 0; cell.x < camera.width; ++cell.x) {
      for (const cv::Point& before : {cell - cv::Point(1, 0), cell - cv::Point(0, 1)}) {
        if (before.x < 0 || before.y < 0) continue;
        adjoin(cell, before);
        adjoin(before, cell);
      }
    }
  }

  ClearDepths clearance{cells.view, cells.depths, std::vector<uint8_t>(cells.depths.size(), 1), {}};
  for (int cell = 0; cell < static_cast<int>(cells.depths.size()); ++cell) {
    if (regions(cell) == 0) continue;
    clearance.depths[cell] = clear[regions(cell)];
    clearance.measured[cell] = 0;
  }
  return clearance;
}

}  // namespace raptor
