#include "raptor/plan_env/depth/speckle_filter.h"

#include <array>
#include <utility>

#include "raptor/common/simd.h"

namespace raptor {
namespace {

/// The cells as inverse depths, in which a stereo camera's noise is the same everywhere. A rim of empty cells
/// surrounds them, so that each has eight neighbours.
class Disparities {
 public:
  Disparities(const DepthCells& cells, double noise)
      : width_(cells.view.camera.width),
        stride_(width_ + 2),
        noise_gate_(static_cast<float>(4 * noise)),
        values_(static_cast<size_t>(stride_) * (cells.view.camera.height + 2), kEmpty) {
    simd::run([&] {
      for (int cell = 0; cell < static_cast<int>(cells.depths.size()); cell += width_)
        invert(&cells.depths[cell], &values_[placeOf(cell)], width_);
    });
  }

  int placeOf(int cell) const { return (cell / width_ + 1) * stride_ + cell % width_ + 1; }
  int cellAt(int place) const { return (place / stride_ - 1) * width_ + place % stride_ - 1; }

  /// Whether the reading at `place` could lie on one surface with another, in 1/m.
  bool joins(int place, float other) const { return std::abs(values_[place] - other) <= gate(other); }

  /// Whether the reading lies well behind a neighbour, at the edge of a nearer thing.
  bool isAtEdge(int place) const {
    const float own = values_[place];
    const std::array<int, 8> around = steps();
    return std::any_of(around.begin(), around.end(),
                       [&](int step) { return values_[place + step] > own + gate(own); });
  }

  std::array<int, 8> steps() const {
    return {-1, -stride_, -stride_ - 1, -stride_ + 1, 1, stride_, stride_ - 1, stride_ + 1};
  }

  /// The places of the readings whose surface spans fewer than `length` cells each way.
  std::vector<int> shortPieces(int length) const {
    std::vector<Kind> kinds(values_.size(), kUnvisited);
    std::vector<int> found;
    for (int place = stride_; place < static_cast<int>(values_.size()) - stride_; ++place) {
      const float own = values_[place];
      if (own == kEmpty || kinds[place] != kUnvisited) continue;
      const auto continues = [&](int other) { return kinds[other] == kLong && joins(other, own); };
      if (continues(place - stride_) || continues(place - 1)) {  // as nearly all do
        kinds[place] = kLong;
        continue;
      }
      const size_t first = found.size();
      if (!growsLong(place, length, kinds, found)) continue;
      for (; found.size() > first; found.pop_back()) kinds[found.back()] = kLong;
    }
    return found;
  }

 private:
  enum Kind : uint8_t { kUnvisited, kShort, kLong };
  static constexpr float kEmpty = -1;

  static void invert(const uint16_t* __restrict depths, float* __restrict out, int count) {
    for (int i = 0; i < count; ++i) {
      const float inverse = 1000.F / static_cast<float>(std::max<int>(depths[i], 1));
      out[i] = depths[i] > DepthFrame::kTooNear ? inverse : kEmpty;
    }
  }

  float gate(float disparity) const {
    constexpr float kSlant = 0.05F;  // of the depth, from one cell to the next
    return noise_gate_ + kSlant * disparity;
  }

  /// Adds the surface of `seed` to `piece`, until that is all of it or it has turned out to be long.
  bool growsLong(int seed, int length, std::vector<Kind>& kinds, std::vector<int>& piece) const {
    Eigen::AlignedBox2i bounds;
    kinds[seed] = kShort;
    piece.push_back(seed);
    for (size_t next = piece.size() - 1; next < piece.size(); ++next) {
      const int place = piece[next];
      if (bounds.extend(Eigen::Vector2i(place % stride_, place / stride_)).sizes().maxCoeff() + 1 >= length)
        return true;
      for (const int step : steps()) {
        if (kinds[place + step] == kShort || !joins(place + step, values_[place])) continue;
        if (kinds[place + step] == kLong) return true;
        kinds[place + step] = kShort;
        piece.push_back(place + step);
      }
    }
    return false;
  }

  int width_;
  int stride_;
  float noise_gate_;
  std::vector<float> values_;
};

}  // namespace

std::vector<SpeckleFilter::Doubt> SpeckleFilter::filter(DepthCells& cells, double noise,
                                                        const OccupancyGrid& grid) {
  constexpr double kLongAngle = 0.06;  // rad: twice what a false patch spans
  const CellView& view = cells.view;
  const Disparities image(cells, noise);

  std::vector<int> seen_before;
  for (const Vec3& point : small_things_) {
    const auto pixel = view.pixelOf(point);
    if (!pixel) continue;
    const int place = image.placeOf(pixel->cell);
    const auto note = [&](int near) {
      if (image.joins(near, static_cast<float>(1 / pixel->depth))) seen_before.push_back(near);
    };
    note(place);
    for (const int step : image.steps()) note(place + step);
  }
  std::sort(seen_before.begin(), seen_before.end());

  small_things_.clear();
  std::vector<Doubt> doubts;
  for (const int place :
       image.shortPieces(std::max(3, static_cast<int>(std::lround(kLongAngle * view.camera.fx))))) {
    const int cell = image.cellAt(place);
    uint16_t& depth = cells.depths[cell];
    if (!isSurface(depth)) continue;
    if (!image.isAtEdge(place)) {
      const Vec3& point = small_things_.emplace_back(view.point(cell, depth));
      if (odds::isOccupied(grid.at(point)) ||
          std::binary_search(seen_before.begin(), seen_before.end(), place))
        continue;
    }
    doubts.push_back({cell, std::exchange(depth, DepthFrame::kNoReading)});
  }
  return doubts;
}

}  // namespace raptor
