#include "raptor/ros_io/bag_player.h"

#include <console_bridge/console.h>
#include <rosbag/bag.h>
#include <rosbag/view.h>

#include <fstream>
#include <set>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {
namespace {

using Topics = std::set<std::string>;

/// The bag's topics whose first message is a `Message` that passes `test`.
template <class Message, class Test>
Topics topicsOf(const rosbag::Bag& bag, const Test& test) {
  Topics topics;
  rosbag::View view(bag, rosbag::TypeQuery(ros::message_traits::datatype<Message>()));
  for (const rosbag::ConnectionInfo* connection : view.getConnections()) {
    rosbag::View messages(bag, rosbag::TopicQuery(connection->topic));
    const auto first = messages.begin()->instantiate<Message>();
    if (first && test(*first)) topics.insert(connection->topic);
  }
  return topics;
}

template <class Message>
Topics topicsOf(const rosbag::Bag& bag) {
  return topicsOf<Message>(bag, [](const Message&) { return true; });
}

/// The topic that the flag asks for, or else the only one; empty if there is none.
std::string chooseTopic(const Topics& topics, const std::string& asked, const std::string& flag) {
  std::string list;
  for (const std::string& topic : topics) {
    if (!asked.empty() && (topic == asked || topic == "/" + asked)) return topic;
    list += (list.empty() ? "" : ", ") + topic;
  }
  if (!asked.empty()) {
    throw InputError(flag + " is " + quote(asked) + "; the bag offers " + (list.empty() ? "none" : list));
  }
  if (topics.size() > 1) throw InputError("choose one of " + list + " with " + flag);
  return list;
}

/// Those that share the most leading folders with `neighbour`.
Topics nearestTopics(const Topics& topics, const std::string& neighbour) {
  std::map<ptrdiff_t, Topics> by_depth{{0, {}}};
  for (const std::string& topic : topics) {
    const auto parted = std::mismatch(topic.begin(), topic.end(), neighbour.begin(), neighbour.end()).first;
    by_depth[std::count(topic.begin(), parted, '/')].insert(topic);
  }
  return by_depth.rbegin()->second;
}

BagChoices findTopics(const rosbag::Bag& bag, BagChoices choices, const Settings& settings) {
  Topics depths =
      topicsOf<sensor_msgs::Image>(bag, [](const auto& m) { return isDepthEncoding(m.encoding); });
  depths.merge(topicsOf<sensor_msgs::CompressedImage>(
      bag, [](const auto& m) { return isDepthEncoding(m.format.substr(0, m.format.find(';'))); }));
  if (choices.cloud_topic.empty() || !choices.depth_topic.empty()) {
    choices.depth_topic = chooseTopic(depths, choices.depth_topic, "--depth-topic");
  }
  if (choices.depth_topic.empty() || !choices.cloud_topic.empty()) {
    choices.cloud_topic =
        chooseTopic(topicsOf<sensor_msgs::PointCloud2>(bag), choices.cloud_topic, "--cloud-topic");
  }
  if (choices.depth_topic.empty() && choices.cloud_topic.empty())
    throw InputError("holds no depth or clouds");
  if (!choices.depth_topic.empty() && settings.sensor.fx == 0) {
    Topics infos = topicsOf<sensor_msgs::CameraInfo>(bag);
    if (choices.camera_info_topic.empty()) infos = nearestTopics(infos, choices.depth_topic);
    choices.camera_info_topic = chooseTopic(infos, choices.camera_info_topic, "--camera-info-topic");
    if (choices.camera_info_topic.empty()) throw InputError("holds no CameraInfo");
  }
  if (choices.fixed_pose) return choices;
  choices.odom_topic = chooseTopic(topicsOf<nav_msgs::Odometry>(bag), choices.odom_topic, "--odom-topic");
  if (choices.odom_topic.empty())
    throw InputError("holds no odometry; to map with a sensor that stood still, give --pose");
  return choices;
}

Settings withDepthTopic(Settings settings, const std::string& topic) {
  settings.ros.depth_topic = topic;
  return settings;
}

class BagPlayer {
 public:
  BagPlayer(const Settings& settings, BagChoices choices, const BagListener& listener)
      : choices_(std::move(choices)),
        reader_(withDepthTopic(settings, choices_.depth_topic)),
        listener_(listener) {}

  void play(const rosbag::Bag& bag) {
    // What a frame needs beside its pixels may have been recorded after the first frames.
    if (choices_.fixed_pose) reader_.read(nav_msgs::Odometry());
    for (const auto& message : rosbag::View(bag, rosbag::TopicQuery("/tf_static"))) take(message);
    rosbag::View infos(bag, rosbag::TopicQuery(choices_.camera_info_topic));
    if (infos.begin() != infos.end()) take(*infos.begin());

    rosbag::View all(bag);
    const size_t messages = all.size();
    for (const auto& message : all) {
      take(message);
      listener_.advance(messages);
    }
  }

 private:
  void take(const rosbag::MessageInstance& message) {
    const std::string& topic = message.getTopic();
    if (topic == choices_.depth_topic) {
      give<sensor_msgs::Image>(message, listener_.depth);
      give<sensor_msgs::CompressedImage>(message, listener_.depth);
    } else if (topic == choices_.cloud_topic) {
      give<sensor_msgs::PointCloud2>(message, listener_.cloud);
    } else if (topic == choices_.camera_info_topic) {
      if (const auto info = message.instantiate<sensor_msgs::CameraInfo>()) reader_.addCameraInfo(*info);
    } else if (topic == choices_.odom_topic) {
      give<nav_msgs::Odometry>(message, listener_.odometry);
    } else if (const auto transforms = message.instantiate<tf2_msgs::TFMessage>()) {
      reader_.addTransforms(*transforms, topic == "/tf_static");
    }
  }

  template <class Message, class Callback>
  void give(const rosbag::MessageInstance& instance, const Callback& callback) {
    try {
      if (const auto message = instance.instantiate<Message>())
        callback(reader_.read(*message), instance.getTime().toSec());
    } catch (const InputError& error) {
      listener_.fault(error.what());
    }
  }

  BagChoices choices_;
  MessageReader reader_;
  const BagListener& listener_;
};

}  // namespace

void playBag(const std::string& path, const Settings& settings, const BagChoices& choices,
             const BagListener& listener) {
  requireFile(path, std::numeric_limits<size_t>::max());
  console_bridge::noOutputHandler();
  std::string start(9, '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start != "#ROSBAG V") throw InputError(path + ": not a ROS 1 bag");
  try {
    const rosbag::Bag bag(path);
    BagPlayer(settings, findTopics(bag, choices, settings), listener).play(bag);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  } catch (const std::exception&) {
    throw InputError(path +
                     ": cut short, damaged or without an index; run 'rosbag reindex' on it, and try again");
  }
}

}  // namespace raptor
