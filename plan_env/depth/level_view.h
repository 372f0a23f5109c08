#pragma once

#include "raptor/plan_env/depth/depth_cells.h"

namespace raptor {

/// The cells as a level camera in the same place would have them, however the real one is rolled and pitched.
/// A column then lies in an upright plane, and an upright thing has one range all the way up it. Rows count
/// upwards.
class LevelView {
 public:
  static constexpr uint16_t kOutside = 65535;  ///< of the real camera's view

  /// It is empty for a camera that looks within 30 degrees of straight up or down.
  explicit LevelView(const DepthCells& cells);

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  /// Rows or columns for each unit of slope.
  double focal() const { return focal_; }
  const Vec3& eye() const { return cells_.pose.position; }

  /// The real camera's depths, from the bottom up.
  const uint16_t* column(int column) const { return &depths_[static_cast<size_t>(column) * rows_]; }
  size_t size() const { return depths_.size(); }

  /// In the world's axes, for a range of 1. Range is measured level, along the camera's heading.
  Vec3 ray(int column, int row) const { return rays_ * Vec3(row, column, 1); }
  /// Rise over range.
  double slope(int row) const { return rays_(2, 2) + row * rays_(2, 0); }
  /// The real camera's depth, in millimetres, for each metre of range.
  double depthPerRange(int column, int row) const { return to_depth_.dot(Vec3(row, column, 1)); }
  double range(int column, int row) const { return this->column(column)[row] / depthPerRange(column, row); }

  /// Takes an image laid out like this view back to the cells. Those that this view lacks get 0.
  std::vector<uint16_t> toCells(std::vector<uint16_t> image) const;

 private:
  CellView cells_;
  double focal_;
  int columns_ = 0;
  int rows_ = 0;
  Mat3 rays_ = Mat3::Zero();  ///< from (row, column, 1)
  Vec3 to_depth_ = Vec3::Zero();
  std::vector<uint16_t> depths_;
};

}  // namespace raptor
