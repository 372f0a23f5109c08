#include "raptor/ros_io/bag_topics.h"

#include <rosbag/view.h>

#include <set>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {
namespace {

using Bags = std::vector<const rosbag::Bag*>;
using Topics = std::set<std::string>;

/// The topics whose first message is a `Message` that passes `test`.
template <class Message, class Test>
Topics topicsOf(const Bags& bags, const Test& test) {
  Topics topics;
  for (const rosbag::Bag* bag : bags) {
    rosbag::View view(*bag, rosbag::TypeQuery(ros::message_traits::datatype<Message>()));
    for (const rosbag::ConnectionInfo* connection : view.getConnections()) {
      rosbag::View messages(*bag, rosbag::TopicQuery(connection->topic));
      const auto first = messages.begin()->instantiate<Message>();
      if (first && test(*first)) topics.insert(connection->topic);
    }
  }
  return topics;
}

template <class Message>
Topics topicsOf(const Bags& bags) {
  return topicsOf<Message>(bags, [](const Message&) { return true; });
}

bool isOwnOutput(const std::string& topic) {
  return topic.find("raptor/map/") != std::string::npos || topic.find("raptor/pose") != std::string::npos;
}

/// The topic that the flag asks for, or else the only one that raptor did not make; empty if there is none.
std::string chooseTopic(const Topics& topics, const std::string& asked, const std::string& flag) {
  std::string list;
  int count = 0;
  for (const std::string& topic : topics) {
    if (!asked.empty() && frameName(topic) == frameName(asked)) return topic;
    if (isOwnOutput(topic)) continue;
    list += (list.empty() ? "" : ", ") + topic;
    ++count;
  }
  if (!asked.empty()) {
    throw InputError(flag + " is " + quote(asked) + "; the bag offers " + (list.empty() ? "none" : list));
  }
  if (count > 1) throw InputError("choose one of " + list + " with " + flag);
  return list;
}

/// Those that share the most leading folders with `neighbour`.
Topics nearestTopics(const Topics& topics, const std::string& neighbour) {
  std::map<ptrdiff_t, Topics> by_depth{{0, {}}};
  const std::string other = frameName(neighbour);
  for (const std::string& topic : topics) {
    const std::string name = frameName(topic);
    const auto parted = std::mismatch(name.begin(), name.end(), other.begin(), other.end()).first;
    by_depth[std::count(name.begin(), parted, '/')].insert(topic);
  }
  return by_depth.rbegin()->second;
}

[[noreturn]] void failForWantOfFrames(const Bags& bags) {
  for (const rosbag::Bag* bag : bags) {
    rosbag::View view(*bag);
    for (const rosbag::ConnectionInfo* connection : view.getConnections()) {
      if (connection->datatype.find("/CustomMsg") != std::string::npos)
        throw InputError(
            describeWrongType(connection->topic, connection->datatype, "sensor_msgs/PointCloud2"));
    }
  }
  throw InputError("holds no depth or clouds");
}

std::array<std::string, kSensorCount> findFrames(const Bags& bags, const BagChoices& choices,
                                                 const Settings& settings) {
  Topics depths =
      topicsOf<sensor_msgs::Image>(bags, [](const auto& m) { return isDepthEncoding(m.encoding); });
  depths.merge(topicsOf<sensor_msgs::CompressedImage>(
      bags, [](const auto& m) { return isDepthEncoding(m.format.substr(0, m.format.find(';'))); }));
  std::array<std::string, kSensorCount> frames;
  for (int camera = 1; camera < kCameraCount; ++camera) {
    if (!isEnabled(settings, camera)) continue;
    frames.at(camera) = chooseTopic(depths, topicOf(settings, camera), groupOf(camera) + ".topic");
    depths.erase(frames.at(camera));
  }
  if (choices.cloud_topic.empty() || !choices.depth_topic.empty())
    frames[0] = chooseTopic(depths, choices.depth_topic, "--depth-topic");
  // A cloud beside depth images is mostly made from them, so it is played only if it is asked for.
  const Topics clouds = topicsOf<sensor_msgs::PointCloud2>(bags);
  const std::string set = frameName(settings.ros.cloud_topic);
  if (frames[0].empty() || !choices.cloud_topic.empty()) {
    frames[kLidar] = chooseTopic(clouds, choices.cloud_topic, "--cloud-topic");
  } else if (choices.depth_topic.empty() && clouds.count(set) + clouds.count("/" + set) > 0) {
    frames[kLidar] = chooseTopic(clouds, set, "ros.cloud_topic");
  }
  if (frames == decltype(frames)()) failForWantOfFrames(bags);
  return frames;
}

std::string findOdometry(const Bags& bags, const std::string& asked) {
  Topics topics = topicsOf<nav_msgs::Odometry>(bags);
  if (topics.empty() || !asked.empty()) {
    const auto is_no_goal = [](const auto& message) { return message.pose.position.z != 0; };
    topics.merge(asked.empty() ? topicsOf<geometry_msgs::PoseStamped>(bags, is_no_goal)
                               : topicsOf<geometry_msgs::PoseStamped>(bags));
    topics.merge(topicsOf<geometry_msgs::PoseWithCovarianceStamped>(bags));
  }
  std::string topic = chooseTopic(topics, asked, "--odom-topic");
  if (topic.empty())
    throw InputError("holds no odometry; to map with a sensor that stood still, give --pose");
  return topic;
}

}  // namespace

BagTopics findTopics(const Bags& bags, const BagChoices& choices, const Settings& settings) {
  BagTopics topics{findFrames(bags, choices, settings), {}, {}};
  const Topics infos = topicsOf<sensor_msgs::CameraInfo>(bags);
  for (int camera = 0; camera < kCameraCount; ++camera) {
    const std::string& images = topics.frames.at(camera);
    if (images.empty() || cameraSettings(settings, camera).fx > 0) continue;
    const std::string asked = camera == 0 ? choices.camera_info_topic : "";
    topics.infos.at(camera) =
        chooseTopic(asked.empty() ? nearestTopics(infos, images) : infos, asked,
                    camera == 0 ? "--camera-info-topic" : groupOf(camera) + ".fx instead");
    if (topics.infos.at(camera).empty()) throw InputError("holds no CameraInfo");
  }
  if (!choices.fixed_pose) topics.odometry = findOdometry(bags, choices.odom_topic);
  return topics;
}

}  // namespace raptor
