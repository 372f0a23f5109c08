// Messages of other projects, matched on the wire by type name, MD5 sum and layout. Shipping packages of
// these names would clash with the user's own.
#pragma once

#include <geometry_msgs/Point.h>
#include <geometry_msgs/Vector3.h>
#include <std_msgs/Header.h>

#include <boost/array.hpp>

namespace raptor::wire {

struct Message {
  std_msgs::Header header;
};

/// The definitions that follow a message's own, as bags and rostopic need them.
inline std::string withParts(const std::string& own) {
  const std::string rule = std::string(80, '=') + "\nMSG: ";
  const std::string xyz = "\nfloat64 x\nfloat64 y\nfloat64 z\n";
  return own + rule + "std_msgs/Header\nuint32 seq\ntime stamp\nstring frame_id\n" + rule +
         "geometry_msgs/Point" + xyz + rule + "geometry_msgs/Vector3" + xyz;
}

/// Fast-Planner's and EGO-Planner's, or with jerk, px4ctrl's.
template <bool WithJerk>
struct PositionCommand : Message {
  static constexpr const char* kType = "quadrotor_msgs/PositionCommand";
  static constexpr const char* kMd5 =
      WithJerk ? "2809eb0c779bbce5b8d66b95a05bd27b" : "4712f0609ca29a79af79a35ca3e3967a";

  geometry_msgs::Point position;
  geometry_msgs::Vector3 velocity, acceleration, jerk;
  double yaw = 0;
  double yaw_dot = 0;
  boost::array<double, 3> kx{{5.7, 5.7, 6.2}};  ///< Fast-Planner's controller takes its gains from here
  boost::array<double, 3> kv{{3.4, 3.4, 4.0}};
  uint32_t trajectory_id = 0;
  uint8_t trajectory_flag = 1;  ///< READY

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.position, m.velocity, m.acceleration);
    if (WithJerk) visit(m.jerk);
    visit(m.yaw, m.yaw_dot, m.kx, m.kv, m.trajectory_id, m.trajectory_flag);
  }

  static std::string definition() {
    return withParts(
        std::string("Header header\ngeometry_msgs/Point position\ngeometry_msgs/Vector3 velocity\n"
                    "geometry_msgs/Vector3 acceleration\n") +
        (WithJerk ? "geometry_msgs/Vector3 jerk\n" : "") +
        "float64 yaw\nfloat64 yaw_dot\nfloat64[3] kx\nfloat64[3] kv\nuint32 trajectory_id\n"
        "uint8 TRAJECTORY_STATUS_EMPTY=0\nuint8 TRAJECTORY_STATUS_READY=1\nuint8 "
        "TRAJECTORY_STATUS_COMPLETED=3\n"
        "uint8 TRAJECTROY_STATUS_ABORT=4\nuint8 TRAJECTORY_STATUS_ILLEGAL_START=5\n"
        "uint8 TRAJECTORY_STATUS_ILLEGAL_FINAL=6\nuint8 TRAJECTORY_STATUS_IMPOSSIBLE=7\nuint8 "
        "trajectory_flag\n");
  }
};

struct PositionTarget : Message {
  static constexpr const char* kType = "mavros_msgs/PositionTarget";
  static constexpr const char* kMd5 = "dedb0081aaf8cb20209737746bb49117";

  uint8_t coordinate_frame = 1;  ///< FRAME_LOCAL_NED, although MAVROS wants east, north, up here
  uint16_t type_mask = 0;        ///< ignore nothing
  geometry_msgs::Point position;
  geometry_msgs::Vector3 velocity, acceleration;
  float yaw = 0;
  float yaw_rate = 0;

  template <class Visit, class Self>
  static void fields(const Visit& visit, Self& m) {
    visit(m.header, m.coordinate_frame, m.type_mask, m.position, m.velocity, m.acceleration, m.yaw,
          m.yaw_rate);
  }

  static std::string definition() {
    return withParts(
        "std_msgs/Header header\nuint8 coordinate_frame\nuint8 FRAME_LOCAL_NED=1\nuint8 "
        "FRAME_LOCAL_OFFSET_NED=7\n"
        "uint8 FRAME_BODY_NED=8\nuint8 FRAME_BODY_OFFSET_NED=9\nuint16 type_mask\nuint16 IGNORE_PX=1\n"
        "uint16 IGNORE_PY=2\nuint16 IGNORE_PZ=4\nuint16 IGNORE_VX=8\nuint16 IGNORE_VY=16\nuint16 "
        "IGNORE_VZ=32\n"
        "uint16 IGNORE_AFX=64\nuint16 IGNORE_AFY=128\nuint16 IGNORE_AFZ=256\nuint16 FORCE=512\n"
        "uint16 IGNORE_YAW=1024\nuint16 IGNORE_YAW_RATE=2048\ngeometry_msgs/Point position\n"
        "geometry_msgs/Vector3 velocity\ngeometry_msgs/Vector3 acceleration_or_force\nfloat32 yaw\n"
        "float32 yaw_rate\n");
  }
};

/// What roscpp asks of a message.
template <class M>
struct Traits {
  struct Md5 {
    static const char* value(const M& /*message*/ = {}) { return M::kMd5; }
  };
  struct Type {
    static const char* value(const M& /*message*/ = {}) { return M::kType; }
  };
  struct Definition {
    static const char* value(const M& /*message*/ = {}) {
      static const std::string text = M::definition();
      return text.c_str();
    }
  };
  struct Serializer {
    template <class Stream, class Self>
    static void read(Stream& stream, Self& message) {
      M::fields([&](auto&... values) { (stream.next(values), ...); }, message);
    }
    template <class Stream>
    static void write(Stream& stream, const M& message) {
      read(stream, message);
    }
    static uint32_t serializedLength(const M& message) {
      ros::serialization::LStream stream;
      read(stream, message);
      return stream.getLength();
    }
  };
};

}  // namespace raptor::wire

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be parenthesised
#define RAPTOR_WIRE_MESSAGE(M)                                                        \
  template <>                                                                         \
  struct ros::message_traits::MD5Sum<M> : raptor::wire::Traits<M>::Md5 {};            \
  template <>                                                                         \
  struct ros::message_traits::DataType<M> : raptor::wire::Traits<M>::Type {};         \
  template <>                                                                         \
  struct ros::message_traits::Definition<M> : raptor::wire::Traits<M>::Definition {}; \
  template <>                                                                         \
  struct ros::message_traits::HasHeader<M> : ros::message_traits::TrueType {};        \
  template <>                                                                         \
  struct ros::serialization::Serializer<M> : raptor::wire::Traits<M>::Serializer {}
// NOLINTEND(bugprone-macro-parentheses)

RAPTOR_WIRE_MESSAGE(raptor::wire::PositionCommand<false>);
RAPTOR_WIRE_MESSAGE(raptor::wire::PositionCommand<true>);
RAPTOR_WIRE_MESSAGE(raptor::wire::PositionTarget);
