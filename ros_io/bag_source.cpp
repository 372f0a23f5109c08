#include <console_bridge/console.h>
#include <rosbag/bag.h>
#include <rosbag/view.h>

#include <fstream>
#include <set>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/mapper.h"
#include "raptor/ros_io/bag_source.h"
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
    throw InputError("holds no odometry; if the sensor stood still, give --pose");
  return choices;
}

Settings withDepthTopic(Settings settings, const std::string& topic) {
  settings.ros.depth_topic = topic;
  return settings;
}

class BagFuser {
 public:
  BagFuser(const Settings& settings, BagChoices choices)
      : choices_(std::move(choices)),
        reader_(withDepthTopic(settings, choices_.depth_topic)),
        mapper_(settings),
        fused_{WorldMap(settings), 0, {}} {}

  FusedMap run(const rosbag::Bag& bag) {
    // What a frame needs beside its pixels may have been recorded after the first frames.
    if (choices_.fixed_pose) reader_.read(nav_msgs::Odometry());
    for (const auto& message : rosbag::View(bag, rosbag::TopicQuery("/tf_static"))) take(message);
    rosbag::View infos(bag, rosbag::TopicQuery(choices_.camera_info_topic));
    if (infos.begin() != infos.end()) take(*infos.begin());

    for (const auto& message : rosbag::View(bag)) take(message);
    if (!choices_.fixed_pose) fused_.map = std::move(mapper_.map());
    if (mapper_.poses().restarts() > 0) note("the odometry began anew, so the map did too");
    if (mapper_.frame().steps() > 0)
      note("the odometry stepped; the map is in the frame that it had at first");
    if (fused_.frames > 0) return std::move(fused_);
    const auto rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
    const auto commonest = std::max_element(fused_.dropped.begin(), fused_.dropped.end(), rarer);
    throw InputError("no frame could be fused: " + (fused_.dropped.empty()
                                                        ? "their stamps do not match the odometry's"
                                                        : commonest->first));
  }

 private:
  void take(const rosbag::MessageInstance& message) {
    const std::string& topic = message.getTopic();
    if (topic == choices_.depth_topic) {
      addFrame(message.instantiate<sensor_msgs::Image>());
      addFrame(message.instantiate<sensor_msgs::CompressedImage>());
    } else if (topic == choices_.cloud_topic) {
      addFrame(message.instantiate<sensor_msgs::PointCloud2>());
    } else if (topic == choices_.camera_info_topic) {
      if (const auto info = message.instantiate<sensor_msgs::CameraInfo>()) reader_.addCameraInfo(*info);
    } else if (topic == choices_.odom_topic) {
      if (const auto odometry = message.instantiate<nav_msgs::Odometry>())
        note(mapper_.add(reader_.read(*odometry)));
    } else if (const auto transforms = message.instantiate<tf2_msgs::TFMessage>()) {
      reader_.addTransforms(*transforms, topic == "/tf_static");
    }
    fused_.frames += static_cast<int>(mapper_.fuseNewest());
  }

  template <class Pointer>
  void addFrame(const Pointer& message) {
    if (!message) return;
    try {
      if (!choices_.fixed_pose) return note(mapper_.add(reader_.read(*message)));
      fused_.add(reader_.read(*message), *choices_.fixed_pose);
    } catch (const InputError& error) {
      note(error.what());
    }
  }

  void note(const std::optional<std::string>& fault) {
    if (fault) ++fused_.dropped[*fault];
  }

  BagChoices choices_;
  MessageReader reader_;
  Mapper mapper_;
  FusedMap fused_;
};

}  // namespace

FusedMap fuseBag(const std::string& path, const Settings& settings, const BagChoices& choices) {
  requireFile(path, std::numeric_limits<size_t>::max());
  console_bridge::noOutputHandler();
  std::string start(9, '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start != "#ROSBAG V") throw InputError(path + ": neither a ROS 1 bag nor a folder");
  try {
    const rosbag::Bag bag(path);
    return BagFuser(settings, findTopics(bag, choices, settings)).run(bag);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  } catch (const std::exception&) {
    throw InputError(path +
                     ": cut short, damaged or without an index; run 'rosbag reindex' on it, and try again");
  }
}

}  // namespace raptor
