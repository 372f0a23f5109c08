#pragma once

#include <array>
#include <vector>

#include "raptor/trajectory/curve.h"

namespace raptor {

/// A uniform cubic B-spline that starts at time 0. Control point i belongs to the time (i - 1) * knot_span.
template <int Dim>
struct BSpline {
  std::vector<Vec<Dim>> points;
  double knot_span = 0;

  /// The four control points, from `first` on, that shape the curve at one place, and their weights.
  struct Basis {
    int first;
    std::array<double, 4> position;
    std::array<double, 4> velocity;  ///< a span, not a second
  };

  int spans() const { return static_cast<int>(points.size()) - 3; }
  double duration() const { return spans() * knot_span; }

  /// `phase` is time in spans.
  Basis basis(double phase) const {
    phase = std::clamp(phase, 0.0, static_cast<double>(spans()));
    const int first = std::min(static_cast<int>(phase), spans() - 1);
    const double u = phase - first;
    const double w = 1 - u;
    return {first,
            {w * w * w / 6, 2.0 / 3 - u * u * (1 - u / 2), 2.0 / 3 - w * w * (1 - w / 2), u * u * u / 6},
            {-w * w / 2, u * (1.5 * u - 2), w * (2 - 1.5 * w), u * u / 2}};
  }

  Vec<Dim> blend(int first, const std::array<double, 4>& weights) const {
    return weights[0] * points[first] + weights[1] * points[first + 1] + weights[2] * points[first + 2] +
           weights[3] * points[first + 3];
  }

  Vec<Dim> position(double time) const {
    const Basis b = basis(time / knot_span);
    return blend(b.first, b.position);
  }

  Vec<Dim> velocity(double time) const {
    const Basis b = basis(time / knot_span);
    return blend(b.first, b.velocity) / knot_span;
  }

  /// Control points of the derivatives.
  Vec<Dim> velocityPoint(int i) const { return (points[i + 1] - points[i]) / knot_span; }
  Vec<Dim> accelerationPoint(int i) const {
    return (points[i + 2] - 2 * points[i + 1] + points[i]) / square(knot_span);
  }

  State<Dim> start() const { return {position(0), velocity(0), accelerationPoint(0)}; }

  /// Sets the first three control points, so that the spline starts exactly in `state`.
  void startIn(const State<Dim>& state) {
    const Vec<Dim> bend = state.acceleration * square(knot_span);
    points[0] = state.position - state.velocity * knot_span + bend / 3;
    points[1] = state.position - bend / 6;
    points[2] = state.position + state.velocity * knot_span + bend / 3;
  }

  /// Sets the last three, so that it ends at rest at `place`.
  void endAtRest(const Vec<Dim>& place) { std::fill(points.end() - 3, points.end(), place); }
};

}  // namespace raptor
