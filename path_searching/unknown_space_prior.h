#pragma once

#include "raptor/path_searching/free_space.h"

namespace raptor {

/// What unknown space is likely to cost, over a strip from the vehicle to the local target.
///
/// Unknown space counts as free, but in clutter much of it is not, and least of all right behind what has
/// been seen. Its price follows the share of the seen part of the strip that is blocked, so in open air it
/// costs nothing.
class UnknownSpacePrior {
 public:
  /// The strip reaches `side` metres each way. `to` must not be right above or below `from`.
  UnknownSpacePrior(const OccupancyGrid& grid, const FreeSpace& space, const Vec3& from, const Vec3& to,
                    double side);

  /// The extra metres that a metre flown at `point` is likely to cost, and the gradient of that.
  std::pair<double, Vec3> priceAt(const Vec3& point) const;

 private:
  Vec3 place(int row, int column) const { return corner_ + row * row_step_ + column * column_step_; }
  float price(int row, int column) const { return prices_[row * columns_ + column]; }
  void blur(int stride, int reach);

  int rows_;
  int columns_;
  Vec3 row_step_;
  Vec3 column_step_;
  Vec3 corner_;
  std::vector<float> prices_;
};

}  // namespace raptor
