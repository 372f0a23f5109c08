#include "raptor/plan_manage/flight_server.h"

#include <utility>

#include "raptor/plan_manage/server/take_off_and_landing.h"
#include "raptor/vehicle/autopilot_frame.h"

namespace raptor {

struct FlightServer::Parts {
  explicit Parts(const Settings& given) : settings(given), arbiter(given), sequence(arbiter) {
    if (arbiter.profile().has_own_frame) frame.emplace(settings.vehicle.twist_frame);
    review();
  }

  /// Works out afresh all that follows from the parameters.
  void review() {
    limits = AutopilotLimits::of(settings, parameters);
    warnings = arbiter.profile().uses_mavros ? raptor::unsafeParameters(settings, parameters)
                                             : std::vector<std::string>();
    arbiter.setLimits(limits.constrain(settings.limits));
  }

  FlightPhase phase() const {
    if (const auto under_way = sequence.phase()) return *under_way;
    if (arbiter.isGrounded()) return FlightPhase::kOnGround;
    return arbiter.control() == Control::kNobody ? FlightPhase::kHoveringByItself : FlightPhase::kInFlight;
  }

  ServerNews complete(ServerNews news) const {
    news.phase = phase();
    news.limits = limits;
    news.request = sequence.report();
    return news;
  }

  Settings settings;
  Arbiter arbiter;
  TakeOffAndLanding sequence;
  std::optional<AutopilotFrame> frame;
  AutopilotParameters parameters;
  AutopilotLimits limits;
  std::vector<std::string> warnings;
  bool lacks_frame = false;
  bool has_flown = false;
};

FlightServer::FlightServer(const Settings& settings) {
  settings.validate();
  parts_ = std::make_unique<Parts>(settings);
}

FlightServer::~FlightServer() = default;

std::optional<Pose> FlightServer::addOdometry(const Odometry& odometry) {
  if (parts_->frame) parts_->frame->addOdometry(odometry, parts_->arbiter.commanded());
  return parts_->arbiter.addOdometry(odometry);
}

void FlightServer::setPilot(bool has_control) { parts_->arbiter.setPilot(has_control); }

void FlightServer::setLanded(bool landed, double now) { parts_->arbiter.setLanded(landed, now); }

std::optional<Command> FlightServer::command(double now) {
  Arbiter& arbiter = parts_->arbiter;
  std::optional<AutopilotFrame>& frame = parts_->frame;
  if (frame) arbiter.setHindrance(frame->disagreement());
  parts_->sequence.update(now);
  const std::optional<Command> ours = arbiter.command(now);
  if (!frame) return ours;
  const bool is_obeyed = arbiter.control() != Control::kPilot && !arbiter.isGrounded();
  std::optional<Command> theirs = frame->convert(ours, now, is_obeyed, arbiter.limits());
  parts_->lacks_frame = ours && !theirs;
  return theirs;
}

Control FlightServer::control() const { return parts_->arbiter.control(); }

const std::optional<Trajectory>& FlightServer::held() const { return parts_->arbiter.held(); }

std::optional<std::string> FlightServer::fault(double now) const {
  if (parts_->has_flown && !parts_->arbiter.isPlannerAlive(now))
    return "the planner is gone; the vehicle stops at the end of the last trajectory";
  if (parts_->lacks_frame)
    return "no pose has come from MAVROS's local_position/pose that matches the odometry's stamps";
  return std::nullopt;
}

/// A mode that only one autopilot has outweighs `vehicle.controller`.
void FlightServer::setAutopilot(bool armed, const std::string& mode) {
  Parts& parts = *parts_;
  const std::string controller = parts.arbiter.profile().uses_mavros ? controllerWithMode(mode) : "";
  if (!controller.empty() && controller != parts.settings.vehicle.controller) {
    parts.settings.vehicle.controller = controller;
    parts.arbiter.changeController(parts.settings);
    parts.review();
  }
  parts.arbiter.setAutopilot(armed, mode);
}

void FlightServer::addAutopilotPose(const Odometry& pose) {
  if (parts_->frame) parts_->frame->addAutopilotPose(pose);
}

void FlightServer::addAutopilotText(const std::string& text) { parts_->sequence.hear(text); }

std::vector<std::string> FlightServer::parameterNames() const {
  return raptor::parameterNames(parts_->settings);
}

void FlightServer::setParameters(const std::map<std::string, double>& values) {
  for (const auto& [name, value] : values) parts_->parameters[name] = value;
  parts_->review();
}

const std::vector<std::string>& FlightServer::unsafeParameters() const { return parts_->warnings; }

std::optional<AutopilotCall> FlightServer::takeCall() { return parts_->sequence.takeCall(); }

void FlightServer::reportRefusal(const std::string& why) { parts_->sequence.reportRefusal(why); }

void FlightServer::hearPlanner(double now, bool wants_control) {
  parts_->arbiter.hearPlanner(now, wants_control);
}

bool FlightServer::offer(const Trajectory& plan, uint32_t id, double now) {
  const bool taken = parts_->arbiter.offer(plan, id, now);
  parts_->has_flown |= taken;
  return taken;
}

void FlightServer::request(const GroundRequest& request, double now) {
  parts_->sequence.begin(request, parts_->settings.ros.may_arm, now);
}

std::optional<ServerNews> FlightServer::takeNews(double now) {
  std::optional<ServerNews> news = parts_->arbiter.takeNews(now);
  return news ? std::optional(parts_->complete(std::move(*news))) : std::nullopt;
}

ServerNews FlightServer::news() const { return parts_->complete(parts_->arbiter.news()); }

}  // namespace raptor
