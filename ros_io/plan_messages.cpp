#include "raptor/ros_io/plan_messages.h"

namespace raptor {
namespace {

template <int Dim>
JerkCurve curveMessage(const Curve<Dim>& curve) {
  const auto append = [](std::vector<double>& list, const Vec<Dim>& vector) {
    list.insert(list.end(), vector.data(), vector.data() + Dim);
  };
  JerkCurve message;
  const State<Dim> start = curve.at(curve.startTime());
  message.start_time = curve.startTime();
  append(message.position, start.position);
  append(message.velocity, start.velocity);
  append(message.acceleration, start.acceleration);
  for (const auto& piece : curve.pieces()) {
    message.durations.push_back(piece.duration);
    append(message.jerks, piece.jerk);
  }
  return message;
}

template <int Dim>
std::optional<Curve<Dim>> curveOf(const JerkCurve& message) {
  if (message.position.size() != Dim || message.velocity.size() != Dim ||
      message.acceleration.size() != Dim || message.jerks.size() != Dim * message.durations.size()) {
    return std::nullopt;
  }
  const auto vector = [](const std::vector<double>& list, size_t i) { return Vec<Dim>::Map(&list[Dim * i]); };
  Curve<Dim> curve(message.start_time, {vector(message.position, 0), vector(message.velocity, 0),
                                        vector(message.acceleration, 0)});
  for (size_t i = 0; i < message.durations.size(); ++i)
    curve.append(vector(message.jerks, i), message.durations[i]);
  curve.settle();
  return curve;
}

}  // namespace

FlightPlan toMessage(const Trajectory& trajectory) {
  FlightPlan message;
  message.position = curveMessage(trajectory.position);
  message.yaw = curveMessage(trajectory.yaw);
  message.brake_time = trajectory.brake_time;
  message.restarts = static_cast<uint8_t>(trajectory.restarts);
  return message;
}

std::optional<Trajectory> fromMessage(const FlightPlan& message) {
  const auto position = curveOf<3>(message.position);
  const auto yaw = curveOf<1>(message.yaw);
  if (!position || !yaw) return std::nullopt;
  return Trajectory{*position, *yaw, message.brake_time, message.restarts != 0};
}

ServerReport toMessage(const ArbiterReport& report) {
  static_assert(static_cast<int>(Control::kPilot) == ServerReport::PILOT &&
                static_cast<int>(Control::kRaptor) == ServerReport::RAPTOR);
  ServerReport message;
  message.control = static_cast<uint8_t>(report.control);
  if (report.held) message.held = toMessage(*report.held);
  message.own_changes = report.own_changes;
  message.refused_id = report.refused_id;
  message.was_late = static_cast<uint8_t>(report.was_late);
  message.delay = report.delay;
  if (const auto& r = report.response)
    message.response = {r->lag, r->gain, r->drag, r->stiffness, r->damping, r->yaw_lag};
  message.hindrance = report.hindrance;
  return message;
}

ArbiterReport fromMessage(const ServerReport& message) {
  std::optional<Response> response;
  if (const auto& r = message.response; r.size() == 6) response = {r[0], r[1], r[2], r[3], r[4], r[5]};
  return {static_cast<Control>(message.control),
          fromMessage(message.held),
          message.own_changes,
          message.refused_id,
          message.was_late != 0,
          message.delay,
          response,
          message.hindrance};
}

}  // namespace raptor
