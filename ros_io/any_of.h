#pragma once

#include <ros/message_traits.h>
#include <ros/serialization.h>

#include <boost/shared_ptr.hpp>
#include <functional>
#include <string>
#include <tuple>

namespace raptor {

/// A message to subscribe with, for a topic that may have one of several types. A publisher of any other
/// connects too, so that its type can be named. Unlike topic_tools::ShapeShifter, it copies no data.
template <class... Messages>
struct AnyOf {
  std::string type;  ///< as the publisher names it
  std::string md5;
  std::tuple<Messages...> messages;
  /// By a message's stamp. Of one that is not wanted, only the header is read.
  std::function<bool(double)> is_wanted;
  bool is_skipped = false;

  /// Calls `visit` with the message. False if it is of none of the types.
  template <class Any, class Visit>
  static bool apply(Any& any, const Visit& visit) {
    const auto offer = [&](auto& message) {
      const bool is_it = any.md5 == ros::message_traits::md5sum(message);
      if (is_it) visit(message);
      return is_it;
    };
    return (offer(std::get<Messages>(any.messages)) || ...);
  }
  template <class Visit>
  bool visit(const Visit& visit) const {
    return apply(*this, visit);
  }
};

}  // namespace raptor

namespace ros {
namespace message_traits {

template <class... Messages>
struct MD5Sum<raptor::AnyOf<Messages...>> {
  static const char* value() { return "*"; }
};
template <class... Messages>
struct DataType<raptor::AnyOf<Messages...>> {
  static const char* value() { return "*"; }
};

}  // namespace message_traits

namespace serialization {

template <class... Messages>
struct PreDeserialize<raptor::AnyOf<Messages...>> {
  static void notify(const PreDeserializeParams<raptor::AnyOf<Messages...>>& params) {
    params.message->type = (*params.connection_header)["type"];
    params.message->md5 = (*params.connection_header)["md5sum"];
  }
};
template <class... Messages>
struct Serializer<raptor::AnyOf<Messages...>> {
  template <class Stream>
  static void read(Stream& stream, raptor::AnyOf<Messages...>& any) {
    any.is_skipped = false;
    raptor::AnyOf<Messages...>::apply(any, [&](auto& message) {
      if (any.is_wanted) {
        Stream(stream).next(message.header);
        any.is_skipped = !any.is_wanted(message.header.stamp.toSec());
      }
      if (!any.is_skipped) stream.next(message);
    });
  }
};

}  // namespace serialization
}  // namespace ros
