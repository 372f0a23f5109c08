#include "raptor/nodes/mavros_client.h"

#include "raptor/ros_io/message_reader.h"

namespace raptor {
namespace {

std::optional<std::string> refusalOf(const std::string& mavros, const AutopilotCall& call) {
  constexpr std::array kResults{"accepted", "temporarily rejected", "denied", "unsupported", "failed"};
  constexpr const char* kSilent = "MAVROS did not answer";
  if (call.kind == AutopilotCall::kSetMode) {
    const auto answer = callMavros(mavros, wire::kSetMode, {{0, call.mode}});
    if (!answer) return kSilent;
    return std::get<0>(*answer) != 0 ? std::nullopt : std::optional("it has no mode " + call.mode);
  }
  const auto answer =
      call.kind == AutopilotCall::kArm
          ? callMavros(mavros, wire::kArming, {{1}})
          : callMavros(mavros, wire::kTakeOff, {{0, 0, 0, 0, static_cast<float>(call.height)}});
  if (!answer) return kSilent;
  const auto [success, result] = *answer;
  if (success != 0) return std::nullopt;
  return kResults.at(std::min<size_t>(result, kResults.size() - 1));
}

/// They come from MAVROS's cache, which holds only some until it has been filled.
std::map<std::string, double> valuesOf(const std::string& mavros, const std::vector<std::string>& names,
                                       bool fills) {
  std::map<std::string, double> values;
  if (fills &&
      std::get<0>(
          callMavros(mavros, wire::kPullParameters, {{1}}).value_or(std::tuple<uint8_t, uint32_t>())) == 0)
    return values;
  for (const std::string& name : names) {
    const auto answer = callMavros(mavros, wire::kGetParameter, {{name}});
    const auto [success, whole, real] = answer.value_or(std::tuple<uint8_t, int64_t, double>());
    if (success != 0) values[name] = whole != 0 ? static_cast<double>(whole) : real;
  }
  return values;
}

}  // namespace

MavrosClient::MavrosClient(NodeSetup& setup, FlightServer& server, const AutopilotProfile& profile)
    : server_(server),
      inputs_(setup.input(setup.settings().ros.mavros_namespace)),
      services_(setup.control(setup.settings().ros.mavros_namespace)),
      has_services_(profile.uses_mavros) {
  ros::NodeHandle& node = setup.node();
  subscribers_ = {subscribe<wire::AutopilotState>(node, inputs_ + "/state", 5, [this](const auto& state) {
    is_connected_ = state.connected != 0;
    is_armed_ = state.armed != 0;
    server_.setAutopilot(is_armed_, state.mode);
  })};
  if (!profile.uses_mavros) return;
  subscribers_.push_back(
      subscribe<wire::ExtendedState>(node, inputs_ + "/extended_state", 5, [this](const auto& state) {
        heard_landed_state_ = true;
        if (state.landed_state != state.kUnknown)
          server_.setLanded(state.landed_state == state.kOnGround, ros::Time::now().toSec());
      }));
  subscribers_.push_back(
      subscribe<wire::StatusText>(node, inputs_ + "/statustext/recv", 20, [this](const auto& line) {
        if (line.severity <= line.kWarning) server_.addAutopilotText(line.text);
      }));
  if (!profile.has_own_frame) return;
  subscribers_.push_back(subscribe<geometry_msgs::PoseStamped>(
      node, inputs_ + "/local_position/pose", 10, [this](const auto& message) {
        server_.addAutopilotPose({message.header.stamp.toSec(), poseOf(message.pose)});
      }));
}

void MavrosClient::exchange() {
  if (isReady(call_)) {
    if (const auto refusal = call_.get()) server_.reportRefusal(*refusal);
  }
  if (const auto call = call_.valid() ? std::nullopt : server_.takeCall())
    call_ = std::async(std::launch::async, refusalOf, services_, *call);

  if (isReady(reading_)) {
    const std::map<std::string, double> values = reading_.get();
    server_.setParameters(values);
    for (const auto& entry : values) known_.insert(entry.first);
    ++readings_;
  }
  if (!has_services_ || !is_connected_) return;
  if (asking_period_.due() && !std::exchange(heard_landed_state_, false) &&
      (!asking_.valid() || isReady(asking_)))
    askForLandedState();
  // On the ground it reads on, so that a parameter that is mended is noticed.
  if (!reading_.valid() && (known_.empty() || !is_armed_) && reading_period_.due()) read();
}

void MavrosClient::read() {
  const std::vector<std::string> names =
      known_.empty() ? server_.parameterNames() : std::vector(known_.begin(), known_.end());
  reading_ = std::async(std::launch::async, valuesOf, services_, names, known_.empty());
}

/// ArduPilot tells of its landed state only when it is asked to.
void MavrosClient::askForLandedState() {
  static constexpr uint32_t kExtendedSysState = 245;
  asking_ = std::async(std::launch::async, [mavros = services_] {
    callMavros(mavros, wire::kSetRate, {{kExtendedSysState, 5}});
  });
}

}  // namespace raptor
