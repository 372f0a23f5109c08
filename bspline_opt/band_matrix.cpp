#include "raptor/bspline_opt/band_matrix.h"

#include <algorithm>
#include <cmath>

namespace raptor {

void BandMatrix::addDifferences(int order, double weight, int before, int after) {
  const auto& stencil = kDifference[order];
  for (int first = -before; first + order < size() + after; ++first) {
    for (int i = std::max(0, -first); i <= order && first + i < size(); ++i) {
      for (int j = std::max(0, -first); j <= i; ++j)
        rows_[first + i][i - j] += weight * stencil[i] * stencil[j];
    }
  }
}

void BandMatrix::factorize() {
  for (int i = 0; i < size(); ++i) {
    for (int j = std::max(0, i - 3); j <= i; ++j) {
      double sum = rows_[i][i - j];
      for (int k = std::max(0, i - 3); k < j; ++k) sum -= rows_[i][i - k] * rows_[j][j - k];
      rows_[i][i - j] = j == i ? 1 / std::sqrt(sum) : sum * rows_[j][0];
    }
  }
}

void BandMatrix::solveLower(double* x, ptrdiff_t stride) const {
  for (int i = 0; i < size(); ++i) {
    double sum = x[i * stride];
    for (int k = std::min(i, 3); k >= 1; --k) sum -= rows_[i][k] * x[(i - k) * stride];
    x[i * stride] = sum * rows_[i][0];
  }
}

void BandMatrix::solveUpper(double* x, ptrdiff_t stride) const {
  for (int i = size() - 1; i >= 0; --i) {
    double sum = x[i * stride];
    for (int k = std::min(size() - 1 - i, 3); k >= 1; --k) sum -= rows_[i + k][k] * x[(i + k) * stride];
    x[i * stride] = sum * rows_[i][0];
  }
}

}  // namespace raptor
