#include "raptor/trajectory/limits.h"

namespace raptor {
namespace {

constexpr double kRounding = 1 + 1e-5;

/// The velocity of a piece is a quadratic Bezier curve, which lies in the hull of its three points.
/// Halving it tightens the hull until that decides.
template <int Dim>
bool speedWithin(const Vec<Dim>& first, const Vec<Dim>& middle, const Vec<Dim>& last, double limit,
                 int halvings) {
  if (!(first.norm() <= limit && last.norm() <= limit)) return false;
  if (middle.norm() <= limit) return true;
  if (halvings == 0) return false;
  const Vec<Dim> left = (first + middle) / 2;
  const Vec<Dim> right = (middle + last) / 2;
  const Vec<Dim> centre = (left + right) / 2;
  return speedWithin<Dim>(first, left, centre, limit, halvings - 1) &&
         speedWithin<Dim>(centre, right, last, limit, halvings - 1);
}

/// The vertical speed is a parabola, whose extremes are at its ends or where the acceleration changes sign.
bool verticalSpeedWithin(const Curve<3>::Piece& piece, const Limits& limits) {
  const double from = piece.start.velocity.z();
  const double turn = piece.jerk.z() == 0 ? 0 : -piece.start.acceleration.z() / piece.jerk.z();
  for (const double time : {std::clamp(turn, 0.0, piece.duration), piece.duration}) {
    const double speed = piece.start.after(piece.jerk, time).velocity.z();
    if (speed > std::max(limits.climb, from) * kRounding || -speed > std::max(limits.sink, -from) * kRounding)
      return false;
  }
  return true;
}

}  // namespace

template <int Dim>
bool withinLimits(const Curve<Dim>& curve, const Limits& limits) {
  for (const auto& piece : curve.pieces()) {
    const State<Dim>& from = piece.start;
    const State<Dim> to = from.after(piece.jerk, piece.duration);
    const double speed = from.velocity.norm();
    const double top_speed =
        speed > limits.velocity * kRounding ? speed * kRounding : limits.velocity * kRounding;
    const bool fine =
        piece.jerk.norm() <= limits.jerk * kRounding &&
        to.acceleration.norm() <= std::max(limits.acceleration * kRounding, from.acceleration.norm()) &&
        speedWithin<Dim>(from.velocity, from.velocity + from.acceleration * (piece.duration / 2), to.velocity,
                         top_speed, 8);
    if (!fine) return false;
    if constexpr (Dim == 3) {
      const double hardest_fall = std::max(limits.fall * kRounding, -from.acceleration.z());
      if (!verticalSpeedWithin(piece, limits) || -to.acceleration.z() > hardest_fall) return false;
    }
  }
  return curve.end().position.allFinite();
}

template bool withinLimits(const Curve<1>&, const Limits&);
template bool withinLimits(const Curve<3>&, const Limits&);

}  // namespace raptor
