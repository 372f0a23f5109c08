#include "raptor/plan_manage/trajectory_server.h"

namespace raptor {
namespace {

template <int Dim>
bool isWhole(const Curve<Dim>& curve) {
  constexpr double kLongest = 1e5;  // s
  const auto near = [](const auto& piece) {
    return piece.start.position.norm() < 2e7 && piece.start.velocity.norm() < 1e3;
  };
  return curve.endsAtRest() && curve.end().position.norm() < 2e7 &&
         curve.endTime() - curve.startTime() < kLongest &&
         std::all_of(curve.pieces().begin(), curve.pieces().end(), near);
}

template <int Dim>
bool takesOver(const Curve<Dim>& held, const Curve<Dim>& next, double time) {
  constexpr double kTolerance = 1e-3;
  const State<Dim> a = held.at(time);
  const State<Dim> b = next.at(time);
  return (a.position - b.position).norm() < kTolerance && (a.velocity - b.velocity).norm() < kTolerance &&
         (a.acceleration - b.acceleration).norm() < kTolerance;
}

}  // namespace

bool isWhole(const Trajectory& trajectory) { return isWhole(trajectory.position) && isWhole(trajectory.yaw); }

bool TrajectoryServer::offer(const Trajectory& next) {
  if (!isWhole(next)) return false;
  if (held_ && !next.restarts) {
    const double time = std::max(last_command_time_, next.position.startTime());
    if (!takesOver(held_->position, next.position, time) || !takesOver(held_->yaw, next.yaw, time))
      return false;
  }
  held_ = next;
  return true;
}

std::optional<Command> TrajectoryServer::command(double now) {
  if (!held_) return std::nullopt;
  last_command_time_ = now;
  return held_->at(now);
}

}  // namespace raptor
