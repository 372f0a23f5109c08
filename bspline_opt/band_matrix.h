#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace raptor {

/// A symmetric positive definite matrix with three diagonals each side of the main one, which is what any
/// quadratic cost on a cubic B-spline's control points gives.
class BandMatrix {
 public:
  explicit BandMatrix(int size) : rows_(size) {}

  int size() const { return static_cast<int>(rows_.size()); }

  /// Adds `weight` times the square of the `order`th difference (0 to 3) at every place that touches the
  /// matrix's points, of a sequence that has `before` and `after` more points, which are held fixed.
  void addDifferences(int order, double weight, int before, int after);

  /// Replaces the matrix by its Cholesky factor L.
  void factorize();

  /// After factorize(), solves L y = x, or L' y = x, in place. Elements are `stride` apart.
  void solveLower(double* x, ptrdiff_t stride) const;
  void solveUpper(double* x, ptrdiff_t stride) const;

 private:
  std::vector<std::array<double, 4>> rows_;  ///< [i][k] is element (i, i - k); in L, [i][0] is its reciprocal
};

/// The coefficients of the differences of order 0 to 3.
constexpr std::array<std::array<double, 4>, 4> kDifference{{{1}, {-1, 1}, {1, -2, 1}, {-1, 3, -3, 1}}};

}  // namespace raptor
