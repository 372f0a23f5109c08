#pragma once

#include "raptor/bspline_opt/cost.h"
#include "raptor/common/tests/scratch.h"

namespace raptor {

/// A rough spline along x, which breaks the usual limits here and there.
inline BSpline<3> roughSpline() {
  Random random(7);
  BSpline<3> spline{{}, 0.17};
  for (int i = 0; i < 14; ++i)
    spline.points.emplace_back(Vec3(0.5 * i - 3, 0, 0) + randomVector(random, 0.2));
  return spline;
}

/// Compares a term's gradient, by every coordinate and by the knot span, with central differences.
template <int Dim, class Term>
void expectTrueGradient(BSpline<Dim> spline, const Term& term) {
  const auto evaluate = [&] {
    Cost<Dim> cost;
    cost.reset(spline);
    term.add(spline, cost);
    return cost;
  };
  const Cost<Dim> cost = evaluate();
  ASSERT_GT(cost.value, 0) << "the term is idle here, so this would check nothing";
  const auto check = [&](double& variable, double stated) {
    constexpr double kStep = 1e-7;
    const double kept = variable;
    variable = kept + kStep;
    const double above = evaluate().value;
    variable = kept - kStep;
    const double below = evaluate().value;
    variable = kept;
    EXPECT_NEAR((above - below) / (2 * kStep), stated, 1e-4 * (1 + std::abs(stated)));
  };
  for (size_t i = 0; i < spline.points.size(); ++i) {
    for (int axis = 0; axis < Dim; ++axis) check(spline.points[i][axis], cost.by_point[i][axis]);
  }
  check(spline.knot_span, cost.by_knot_span);
}

}  // namespace raptor
