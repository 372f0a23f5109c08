#include "raptor/ros_io/plan_messages.h"

#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/message_writer.h"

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

ServerReport toMessage(const ServerNews& report) {
  static_assert(static_cast<int>(Control::kPilot) == ServerReport::PILOT &&
                static_cast<int>(Control::kRaptor) == ServerReport::RAPTOR &&
                static_cast<int>(FlightPhase::kLanding) == ServerReport::LANDING &&
                static_cast<int>(RequestResult::kFailed) == ServerReport::FAILED);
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
  put(message.wind, report.wind);
  const AutopilotLimits& l = report.limits;
  message.limits = {l.speed, l.climb, l.sink, l.tilt, l.jerk, l.yaw_rate};
  message.phase = static_cast<uint8_t>(report.phase);
  message.request_id = report.request.id;
  message.request_result = static_cast<uint8_t>(report.request.result);
  message.request_detail = report.request.detail;
  return message;
}

ServerNews fromMessage(const ServerReport& message) {
  std::optional<Response> response;
  if (const auto& r = message.response; r.size() == 6) response = {r[0], r[1], r[2], r[3], r[4], r[5]};
  AutopilotLimits limits;
  if (const auto& l = message.limits; l.size() == 6) limits = {l[0], l[1], l[2], l[3], l[4], l[5]};
  return {static_cast<Control>(message.control),
          fromMessage(message.held),
          message.own_changes,
          message.refused_id,
          message.was_late != 0,
          message.delay,
          response,
          vectorOf(message.wind),
          message.hindrance,
          static_cast<FlightPhase>(message.phase),
          limits,
          {message.request_id, static_cast<RequestResult>(message.request_result), message.request_detail}};
}

ServerRequest toMessage(const GroundRequest& request) {
  static_assert(static_cast<int>(GroundRequest::kAbort) == ServerRequest::ABORT);
  ServerRequest message;
  message.kind = request.kind;
  message.id = request.id;
  message.height = request.height;
  return message;
}

GroundRequest fromMessage(const ServerRequest& message) {
  const int kind = std::min<int>(message.kind, GroundRequest::kAbort);
  return {message.id, static_cast<GroundRequest::Kind>(kind), message.height};
}

CommandReport toMessage(const Command& command) {
  CommandReport message;
  put(message.position, command.position);
  put(message.velocity, command.velocity);
  put(message.acceleration, command.acceleration);
  put(message.jerk, command.jerk);
  message.yaw = command.yaw;
  message.yaw_rate = command.yaw_rate;
  put(message.feed_forward, command.feed_forward);
  message.yaw_feed_forward = command.yaw_feed_forward;
  return message;
}

Command fromMessage(const CommandReport& message) {
  return {vectorOf(message.position),
          vectorOf(message.velocity),
          vectorOf(message.acceleration),
          vectorOf(message.jerk),
          message.yaw,
          message.yaw_rate,
          vectorOf(message.feed_forward),
          message.yaw_feed_forward};
}

}  // namespace raptor
