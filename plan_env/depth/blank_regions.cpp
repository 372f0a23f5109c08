#include "raptor/plan_env/depth/blank_regions.h"

#include <opencv2/imgproc.hpp>

#include "raptor/plan_env/depth/vertical_view.h"

namespace raptor {
namespace {

/// A blank patch on a surface is rarely taller than this. A gap that is may be the sky.
constexpr double kTallestPatch = 1.3;  // m

constexpr double kOnTheGround = 0.25;  // m

/// A run of rows with no reading in one column of the level view.
struct Gap {
  int column;
  int bottom;
  int end;
  double below;   ///< m of range to the reading under it; 0 if it reaches the edge of the view
  double above;   ///< the same over it; infinite if there is none
  double ground;  ///< the greatest range at which anything lower in the column was seen
};

class GapJudge {
 public:
  GapJudge(const LevelView& view, const Ground& ground, const SensorSettings& settings, double resolution)
      : view_(view),
        noise_(settings.noise),
        resolution_(resolution),
        distance_(settings.empty_range > 0 ? std::min(settings.empty_range, 0.8 * settings.max_range)
                                           : kInfinity),
        guessed_range_(settings.empty_range),
        presumed_range_(std::min(rangeOfError(1.5 * resolution, settings), settings.max_range)),
        drop_(ground.dropFrom(view.eye())),
        rise_(riseToCeiling(view)),
        ground_reach_(std::min(ground.reach(), distance_)),
        clear_(view.column(0), view.column(0) + view.size()) {
    for (int column = 0; column < view.columns(); ++column) judgeColumn(column);
    std::for_each(undecided_.begin(), undecided_.end(), [&](const Gap& gap) { letSkyIn(gap, -1); });
    std::for_each(undecided_.rbegin(), undecided_.rend(), [&](const Gap& gap) { letSkyIn(gap, 1); });
    std::for_each(gaps_.begin(), gaps_.end(), [&](const Gap& gap) { keepUnderCeiling(gap); });
  }

  const std::vector<uint16_t>& clear() const { return clear_; }
  std::vector<Vec3> takePresumed() { return std::move(presumed_); }

 private:
  uint16_t* clearIn(int column) { return &clear_[static_cast<size_t>(column) * view_.rows()]; }

  void judgeColumn(int column) {
    const uint16_t* const depths = view_.column(column);
    const uint16_t* const top = depths + view_.rows();
    std::replace(clearIn(column), clearIn(column) + view_.rows(), LevelView::kOutside, uint16_t{0});
    const auto inside = [&](int row) {
      return row >= 0 && row < view_.rows() && depths[row] != LevelView::kOutside;
    };
    Gap gap{column, 0, 0, 0, 0, 0};
    for (const uint16_t* blank = std::find(depths, top, 0); blank != top;
         blank = std::find(depths + gap.end, top, 0)) {
      gap.bottom = static_cast<int>(blank - depths);
      for (int row = gap.bottom - 1; row >= gap.end && gap.ground < distance_; --row) {
        if (inside(row)) gap.ground = std::max(gap.ground, view_.range(column, row));
      }
      gap.end =
          static_cast<int>(std::find_if(blank, top, [](uint16_t depth) { return depth != 0; }) - depths);
      gap.below = inside(gap.bottom - 1) ? view_.range(column, gap.bottom - 1) : 0;
      gap.above = inside(gap.end) ? view_.range(column, gap.end) : kInfinity;
      if (rise_ < kInfinity) gaps_.push_back(gap);
      if (gap.below > 0) {
        judgeStanding(gap);
      } else if (judgeLowest(gap)) {
        gap.ground = kInfinity;
      }
    }
  }

  /// A gap with a reading under it.
  void judgeStanding(const Gap& gap) {
    const double tolerance = 0.15 + 3 * noise_ * square(gap.below);
    const bool enclosed = std::abs(gap.above - gap.below) < tolerance;
    const bool tall = (gap.end - gap.bottom) / view_.focal() * gap.below > kTallestPatch;
    const bool is_on_ground = std::abs(drop_ + gap.below * view_.slope(gap.bottom)) < kOnTheGround;
    const bool is_on_one_surface = gap.ground < gap.below + tolerance;
    const bool is_on_wall = !is_on_ground && is_on_one_surface && gap.below < guessed_range_ + tolerance;
    if (gap.ground >= distance_ && !is_on_wall && (tall || !enclosed))
      return mark(gap, gap.ground == kInfinity ? ClearDepths::kOpenUnlessMapped : ClearDepths::kOpenAir);
    clearTo(gap, std::min(gap.below, gap.above));
    // The ends of a floor and of a ceiling may lie at one range by chance, with nothing between them.
    if (tall && is_on_ground) return;
    if (enclosed && is_on_one_surface) presume(gap);
    if (tall && !enclosed) undecided_.push_back(gap);
  }

  /// A gap that reaches down to the edge of the view. Returns whether it is open.
  bool judgeLowest(const Gap& gap) {
    const auto meetsGround = [&](int row) { return drop_ < -view_.slope(row) * ground_reach_; };
    if (meetsGround(gap.bottom)) {
      if (gap.above < kInfinity && view_.slope(gap.end) < 0) clearTo(gap, gap.above, drop_);
      return false;
    }
    if (meetsGround(0)) {  // a corner of a rolled view, and the columns beside it know more
      undecided_.push_back(gap);
      return false;
    }
    if (!isWide(gap)) return false;
    mark(gap, ClearDepths::kOpenUnlessMapped);
    return true;
  }

  /// Whether the gap belongs to a blank region that fills much of the view.
  bool isWide(const Gap& gap) {
    constexpr double kWideShare = 0.3;
    enum : uint8_t { kNarrow = 1, kWide = 2, kUnmeasured = 255 };
    if (regions_.empty()) {
      const cv::Mat1w depths(view_.columns(), view_.rows(), const_cast<uint16_t*>(view_.column(0)));
      regions_ = depths == 0;
      wide_area_ = kWideShare * cv::countNonZero(depths != LevelView::kOutside);
    }
    const cv::Point seed(gap.bottom, gap.column);
    if (regions_(seed) == kUnmeasured && cv::floodFill(regions_, seed, kNarrow) >= wide_area_)
      cv::floodFill(regions_, seed, kWide);
    return regions_(seed) == kWide;
  }

  /// Where the ground is hidden, as by a bush, the sky goes on from the column beside.
  void letSkyIn(const Gap& gap, int side) {
    if (gap.column + side < 0 || gap.column + side >= view_.columns()) return;
    const uint16_t* const beside = clearIn(gap.column + side);
    for (int row = gap.bottom; row < gap.end; ++row) {
      if (beside[row] == ClearDepths::kOpenAir || beside[row] == ClearDepths::kOpenUnlessMapped)
        clearIn(gap.column)[row] = ClearDepths::kOpenUnlessMapped;
    }
  }

  /// A blank part of a ceiling lies nearer than the readings under it.
  void keepUnderCeiling(const Gap& gap) {
    for (int row = gap.end - 1; row >= gap.bottom && view_.slope(row) * guessed_range_ > rise_; --row) {
      uint16_t& clear = clearIn(gap.column)[row];
      clear = std::min(clear, depthShortOf(rise_ / view_.slope(row), gap.column, row));
    }
  }

  void mark(const Gap& gap, uint16_t value) {
    std::fill(clearIn(gap.column) + gap.bottom, clearIn(gap.column) + gap.end, value);
  }

  /// Out to `range`, but no lower than `drop` under the camera.
  void clearTo(const Gap& gap, double range, double drop = kInfinity) {
    for (int row = gap.bottom; row < gap.end; ++row) {
      const double reach = -view_.slope(row) * range > drop ? drop / -view_.slope(row) : range;
      clearIn(gap.column)[row] = depthShortOf(reach, gap.column, row);
    }
  }

  uint16_t depthShortOf(double range, int column, int row) const {
    constexpr double kShortBy = 0.2;    // m, as the blank part of a surface may stand out from the rest
    constexpr double kDeepest = 65000;  // mm
    return static_cast<uint16_t>(
        std::clamp((range - kShortBy) * view_.depthPerRange(column, row), 0.0, kDeepest));
  }

  void presume(const Gap& gap) {
    const double range = std::max(gap.below, gap.above);
    if (range > presumed_range_ || range < resolution_) return;
    const int stride = std::max(1, static_cast<int>(0.7 * resolution_ * view_.focal() / range));
    if (gap.column % stride != 0) return;
    for (int row = gap.bottom; row < gap.end; row += stride)
      presumed_.emplace_back(view_.eye() + range * view_.ray(gap.column, row));
  }

  const LevelView& view_;
  double noise_;
  double resolution_;
  double distance_;  ///< ground that is seen out to this range runs on
  double guessed_range_;
  double presumed_range_;
  double drop_;
  double rise_;  ///< to the ceiling
  double ground_reach_;
  std::vector<uint16_t> clear_;
  std::vector<Vec3> presumed_;
  std::vector<Gap> undecided_;
  std::vector<Gap> gaps_;  ///< all, if there is a ceiling
  cv::Mat1b regions_;      ///< the blank pixels, labelled as they are asked for
  double wide_area_ = 0;
};

/// Millimetres of depth along `ray` to the first surface in the map, or ClearDepths::kOpenAir.
uint16_t depthInMap(const Vec3& eye, const Vec3& ray, double range, const OccupancyGrid& grid) {
  const double step = 0.9 * grid.resolution() / ray.norm();
  for (double depth = step; depth < range; depth += step) {
    const LogOdds value = grid.at(Vec3(eye + depth * ray));
    if (value == odds::kPresumed || odds::isOccupied(value))
      return static_cast<uint16_t>(1000 * (depth - step));
  }
  return ClearDepths::kOpenAir;
}

}  // namespace

ClearDepths judgeBlankRegions(const DepthCells& cells, const SensorSettings& settings, double resolution,
                              Ground& ground) {
  const LevelView view(cells);
  if (view.size() == 0) return judgeBlankRegionsByRim(cells);
  ClearDepths clearance{cells.view, cells.depths, std::vector<uint8_t>(cells.depths.size(), 1), {}};
  ground.observe(view);
  GapJudge judge(view, ground, settings, resolution);
  const std::vector<uint16_t> guessed = view.toCells(judge.clear());
  for (size_t cell = 0; cell < guessed.size(); ++cell) {
    const bool blank = cells.depths[cell] == DepthFrame::kNoReading;
    clearance.depths[cell] = blank ? guessed[cell] : cells.depths[cell];
    clearance.measured[cell] = blank ? 0 : 1;
  }
  clearance.presumed = judge.takePresumed();
  return clearance;
}

void consultMap(ClearDepths& clearance, double range, const OccupancyGrid& grid) {
  const CellView& view = clearance.view;
  const Camera& camera = view.camera;
  const int side = std::max(1, static_cast<int>(camera.fx / 20));  // of the cells that share a ray
  const int across = camera.width / side + 1;
  std::vector<std::optional<uint16_t>> depths(static_cast<size_t>(across) * (camera.height / side + 1));
  const auto first = clearance.depths.begin();
  const auto last = clearance.depths.end();
  for (auto cell = first; (cell = std::find(cell, last, ClearDepths::kOpenUnlessMapped)) != last; ++cell) {
    const int u = static_cast<int>(cell - first) % camera.width / side;
    const int v = static_cast<int>(cell - first) / camera.width / side;
    std::optional<uint16_t>& depth = depths[v * across + u];
    if (!depth)
      depth = depthInMap(view.pose.position, view.ray(u * side + side / 2, v * side + side / 2), range, grid);
    *cell = *depth;
  }
}

}  // namespace raptor
