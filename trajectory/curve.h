#pragma once

#include <algorithm>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

template <int Dim>
struct State {
  Vec<Dim> position = Vec<Dim>::Zero();
  Vec<Dim> velocity = Vec<Dim>::Zero();
  Vec<Dim> acceleration = Vec<Dim>::Zero();

  /// The state after `t` seconds of constant jerk.
  State after(const Vec<Dim>& jerk, double t) const {
    return {position + t * (velocity + t / 2 * (acceleration + t / 3 * jerk)),
            velocity + t * (acceleration + t / 2 * jerk), acceleration + t * jerk};
  }
};

/// A start state and spells of constant jerk. It can only grow from its end, so it is continuous up to
/// acceleration by construction. Cubic B-splines and brakes both have this form.
template <int Dim>
class Curve {
 public:
  struct Piece {
    double begin;  ///< s after the curve's start
    double duration;
    State<Dim> start;
    Vec<Dim> jerk;
  };

  Curve() = default;
  Curve(double start_time, const State<Dim>& start) : start_time_(start_time), end_(start) {}

  void append(const Vec<Dim>& jerk, double duration) {
    if (duration <= 0) return;
    pieces_.push_back({duration_, duration, end_, jerk});
    end_ = end_.after(jerk, duration);
    duration_ += duration;
  }

  /// Continues with the jerks of `next`, which should start in this curve's end state.
  void append(const Curve& next) {
    for (const Piece& piece : next.pieces_) append(piece.jerk, piece.duration);
  }

  /// Before its start and after its end, the curve keeps the state that it has there.
  State<Dim> at(double time) const {
    const double t = std::max(time - start_time_, 0.0);
    if (t >= duration_) return end_;
    const Piece& piece = pieceAt(t);
    return piece.start.after(piece.jerk, t - piece.begin);
  }

  Vec<Dim> jerkAt(double time) const {
    const double t = time - start_time_;
    return t >= 0 && t < duration_ ? pieceAt(t).jerk : Vec<Dim>::Zero();
  }

  /// The part between two times. If `to` is past the end, where the curve must be at rest, it waits there.
  Curve between(double from, double to) const {
    Curve part(from, at(from));
    const double first = from - start_time_;
    const double last = to - start_time_;
    for (const Piece& piece : pieces_) {
      part.append(piece.jerk, std::min(piece.begin + piece.duration, last) - std::max(piece.begin, first));
    }
    if (last > duration_ + kTick) {
      part.settle();
      part.append(Vec<Dim>::Zero(), last - std::max(duration_, first));
    }
    return part;
  }

  /// Whether the curve ends at rest, but for rounding.
  bool endsAtRest() const { return end_.velocity.norm() < 1e-4 && end_.acceleration.norm() < 1e-4; }

  /// Removes that rounding, so that a long hover does not drift.
  void settle() {
    if (endsAtRest()) end_ = {end_.position};
  }

  double startTime() const { return start_time_; }
  double endTime() const { return start_time_ + duration_; }
  const State<Dim>& end() const { return end_; }
  const std::vector<Piece>& pieces() const { return pieces_; }

 private:
  static constexpr double kTick = 1e-6;  // s; a double holds Unix time no better

  const Piece& pieceAt(double t) const {
    return *(std::upper_bound(pieces_.begin(), pieces_.end(), t,
                              [](double time, const Piece& piece) { return time < piece.begin; }) -
             1);
  }

  double start_time_ = 0;
  double duration_ = 0;
  State<Dim> end_;
  std::vector<Piece> pieces_;
};

}  // namespace raptor
