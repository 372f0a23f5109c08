#include "raptor/trajectory/minimum_snap.h"

#include <Eigen/LU>

namespace raptor {
namespace {

using Matrix = Eigen::MatrixXd;

/// The factor that differentiating t^power `order` times brings down.
double falling(Eigen::Index power, Eigen::Index order) {
  double factor = 1;
  for (Eigen::Index i = 0; i < order; ++i) factor *= static_cast<double>(power - i);
  return factor;
}

/// From position, velocity, acceleration and jerk at both ends of a leg to its coefficients.
Matrix endsToCoefficients(double duration) {
  Matrix ends = Matrix::Zero(8, 8);
  for (Eigen::Index order = 0; order < 4; ++order) {
    const double scale = std::pow(duration, -static_cast<double>(order));
    ends(order, order) = falling(order, order) * scale;
    for (Eigen::Index power = order; power < 8; ++power)
      ends(4 + order, power) = falling(power, order) * scale;
  }
  return ends.inverse();
}

/// The integral of squared snap over a leg, as a quadratic form in its coefficients.
Matrix snapCost(double duration) {
  Matrix cost = Matrix::Zero(8, 8);
  for (Eigen::Index i = 4; i < 8; ++i) {
    for (Eigen::Index j = 4; j < 8; ++j) {
      cost(i, j) = falling(i, 4) * falling(j, 4) / static_cast<double>(i + j - 7);
    }
  }
  return cost / std::pow(duration, 7);
}

}  // namespace

MinimumSnap::MinimumSnap(const Path& waypoints, std::vector<double> durations)
    : durations_(std::move(durations)) {
  const auto legs = static_cast<Eigen::Index>(durations_.size());
  const Eigen::Index size = 4 * (legs + 1);
  Matrix system = Matrix::Zero(size, size);
  std::vector<Matrix> maps;
  for (Eigen::Index leg = 0; leg < legs; ++leg) {
    maps.push_back(endsToCoefficients(durations_[leg]));
    system.block(4 * leg, 4 * leg, 8, 8) += maps.back().transpose() * snapCost(durations_[leg]) * maps.back();
  }
  // A free derivative's row says that the cost is stationary in it. A given one's row states its value.
  Matrix given = Matrix::Zero(size, 3);
  for (Eigen::Index row = 0; row < size; ++row) {
    if (row % 4 != 0 && row >= 4 && row < size - 4) continue;
    system.row(row).setZero();
    system(row, row) = 1;
    if (row % 4 == 0) given.row(row) = waypoints[row / 4].transpose();
  }
  const Matrix derivatives = system.partialPivLu().solve(given);
  coefficients_.resize(8 * legs, 3);
  for (Eigen::Index leg = 0; leg < legs; ++leg) {
    coefficients_.middleRows(8 * leg, 8) = maps[leg] * derivatives.middleRows(4 * leg, 8);
  }
}

Vec3 MinimumSnap::at(size_t leg, double time, int order) const {
  Vec3 value = Vec3::Zero();
  for (Eigen::Index power = 7; power >= order; --power) {
    const Vec3 coefficient = coefficients_.row(8 * static_cast<Eigen::Index>(leg) + power);
    value = value * (time / durations_[leg]) + falling(power, order) * coefficient;
  }
  return value / std::pow(durations_[leg], order);
}

Path MinimumSnap::trace(size_t leg, int segments) const {
  Path path;
  for (int i = 0; i <= segments; ++i) path.push_back(at(leg, durations_[leg] * i / segments));
  return path;
}

}  // namespace raptor
