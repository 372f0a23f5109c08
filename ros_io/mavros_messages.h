// MAVROS's messages and services that raptor only receives or calls, as wire_messages.h matches them.
#pragma once

#include <ros/service_client_options.h>

#include "raptor/ros_io/wire_messages.h"

namespace raptor::wire {

/// It needs no definition. Constants change between MAVROS releases, and with them the MD5 sum, so any sum is
/// accepted.
struct Received : Message {
  static constexpr const char* kMd5 = "*";
  static std::string definition() { return ""; }
};

struct AutopilotState : Received {
  static constexpr const char* kType = "mavros_msgs/State";

  uint8_t connected = 0;
  uint8_t armed = 0;
  uint8_t guided = 0;
  uint8_t manual_input = 0;
  std::string mode;

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.connected, m.armed, m.guided, m.manual_input, m.mode);
  }
};

struct ExtendedState : Received {
  static constexpr const char* kType = "mavros_msgs/ExtendedState";
  static constexpr uint8_t kUnknown = 0;
  static constexpr uint8_t kOnGround = 1;

  uint8_t vtol_state = 0;
  uint8_t landed_state = kUnknown;

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.vtol_state, m.landed_state);
  }
};

struct StatusText : Received {
  static constexpr const char* kType = "mavros_msgs/StatusText";
  static constexpr uint8_t kWarning = 4;  ///< the graver, the lower

  uint8_t severity = 0;
  std::string text;

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.severity, m.text);
  }
};

/// Its first fields.
struct HomePosition : Received {
  static constexpr const char* kType = "mavros_msgs/HomePosition";

  double latitude = 0;
  double longitude = 0;
  double altitude = 0;
  geometry_msgs::Point position;  ///< east, north and up

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.latitude, m.longitude, m.altitude, m.position);
  }
};

/// A MAVLink message as it came.
struct Mavlink : Received {
  static constexpr const char* kType = "mavros_msgs/Mavlink";

  uint8_t framing_status = 0;
  uint8_t magic = 0;
  uint8_t length = 0;
  boost::array<uint8_t, 5> routing{};
  uint32_t id = 0;
  uint16_t checksum = 0;
  std::vector<uint64_t> payload;

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.framing_status, m.magic, m.length, m.routing, m.id, m.checksum, m.payload);
  }
};

/// A service's request or answer, which on the wire is just its fields in order.
template <class... Types>
struct Fields {
  std::tuple<Types...> values;

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    std::apply(visit, m.values);
  }
};

template <class RequestFields, class AnswerFields>
struct Service {
  using Request = RequestFields;
  using Answer = AnswerFields;
  const char* name;  ///< in MAVROS's namespace
  const char* md5;
};

/// Whether to arm; then success and MAVLink's result.
constexpr Service<Fields<uint8_t>, Fields<uint8_t, uint8_t>> kArming{"cmd/arming",
                                                                     "e09abbb4e5bae6b558e5010966eb6e9e"};
/// Pitch, yaw, latitude, longitude and altitude; then the same.
constexpr Service<Fields<float, float, float, float, float>, Fields<uint8_t, uint8_t>> kTakeOff{
    "cmd/takeoff", "93ff4eaa9907f58c0e7a909cddce23e2"};
/// The base mode and the mode's name; then whether that name is known.
constexpr Service<Fields<uint8_t, std::string>, Fields<uint8_t>> kSetMode{"set_mode",
                                                                          "e4f18fa93379f9ff1780d270ce110203"};
/// Whether to fill the cache afresh; then success, and how many it holds.
constexpr Service<Fields<uint8_t>, Fields<uint8_t, uint32_t>> kPullParameters{
    "param/pull", "c9628aea2226088718fd240fbd62afc7"};
/// The name; then success, and the value as an integer or as a real.
constexpr Service<Fields<std::string>, Fields<uint8_t, int64_t, double>> kGetParameter{
    "param/get", "777d24d2a7ab1765ef009a69f464d2bc"};
/// A MAVLink message's id, and its rate in Hz; then success.
constexpr Service<Fields<uint32_t, float>, Fields<uint8_t>> kSetRate{"set_message_interval",
                                                                     "99e633e185b7ee6b477bc9843a87b5ae"};

}  // namespace raptor::wire

template <class... Types>
struct ros::serialization::Serializer<raptor::wire::Fields<Types...>>
    : raptor::wire::Traits<raptor::wire::Fields<Types...>>::Serializer {};

RAPTOR_WIRE_MESSAGE(raptor::wire::AutopilotState);
RAPTOR_WIRE_MESSAGE(raptor::wire::ExtendedState);
RAPTOR_WIRE_MESSAGE(raptor::wire::StatusText);
RAPTOR_WIRE_MESSAGE(raptor::wire::HomePosition);
RAPTOR_WIRE_MESSAGE(raptor::wire::Mavlink);
