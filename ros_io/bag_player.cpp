#include "raptor/ros_io/bag_player.h"

#include <console_bridge/console.h>
#include <rosbag/view.h>

#include <filesystem>
#include <fstream>
#include <list>
#include <regex>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/ros_io/bag_topics.h"
#include "raptor/ros_io/message_reader.h"

namespace raptor {
namespace {

constexpr const char* kDamaged =
    "cut short, damaged or without an index; run 'rosbag reindex' on it, and try again";

Settings withTopics(Settings settings, const BagTopics& topics) {
  settings.ros.depth_topic = topics.frames[0];
  return settings;
}

class BagPlayer {
 public:
  BagPlayer(const Settings& settings, BagTopics topics, const BagListener& listener)
      : topics_(std::move(topics)), reader_(withTopics(settings, topics_)), listener_(listener) {
    if (topics_.odometry.empty()) reader_.read(SentOdometry());
  }

  /// What a frame needs beside its pixels may have been recorded after the first frames.
  void prepare(const rosbag::Bag& bag) {
    for (const auto& message :
         rosbag::View(bag, rosbag::TopicQuery(std::vector<std::string>{"/tf_static", "tf_static"})))
      take(message);
    for (const std::string& topic : topics_.infos) {
      rosbag::View infos(bag, rosbag::TopicQuery(topic));
      if (infos.begin() != infos.end()) take(*infos.begin());
    }
  }

  void play(const std::vector<const rosbag::Bag*>& bags) {
    rosbag::View all;
    for (const rosbag::Bag* bag : bags) all.addQuery(*bag);
    const size_t messages = all.size();
    for (const auto& message : all) {
      take(message);
      listener_.advance(messages);
    }
  }

 private:
  void take(const rosbag::MessageInstance& message) {
    const std::string& topic = message.getTopic();
    const double recorded = message.getTime().toSec();
    for (int camera = 0; camera < kCameraCount; ++camera) {
      if (topic == topics_.frames.at(camera)) {
        give<sensor_msgs::Image, sensor_msgs::CompressedImage>(
            message, [&](const auto& image) { listener_.depth(reader_.read(image, camera), recorded); });
      } else if (topic == topics_.infos.at(camera)) {
        give<sensor_msgs::CameraInfo>(message,
                                      [&](const auto& info) { reader_.addCameraInfo(info, camera); });
      }
    }
    if (topic == topics_.frames[kLidar]) {
      give<sensor_msgs::PointCloud2>(
          message, [&](const auto& cloud) { listener_.cloud(reader_.read(cloud), recorded); });
    } else if (topic == topics_.odometry) {
      give<nav_msgs::Odometry, geometry_msgs::PoseStamped, geometry_msgs::PoseWithCovarianceStamped>(
          message, [&](const auto& sent) { listener_.odometry(reader_.read(odometryOf(sent)), recorded); });
    } else {
      give<tf2_msgs::TFMessage>(
          message, [&](const auto& links) { reader_.addTransforms(links, frameName(topic) == "tf_static"); });
    }
  }

  /// Calls `callback` with the message, if it has one of those types.
  template <class... Messages, class Callback>
  void give(const rosbag::MessageInstance& instance, const Callback& callback) {
    const auto offer = [&](const auto& message) {
      if (message) callback(*message);
    };
    try {
      (offer(instance.instantiate<Messages>()), ...);
    } catch (const InputError& error) {
      listener_.fault(error.what());
    }
  }

  BagTopics topics_;
  MessageReader reader_;
  const BagListener& listener_;
};

const rosbag::Bag& openBag(const std::string& path, std::list<rosbag::Bag>& opened) {
  requireFile(path, std::numeric_limits<size_t>::max());
  std::string start(9, '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start != "#ROSBAG V") throw InputError(path + ": not a ROS 1 bag");
  try {
    return opened.emplace_back(path);
  } catch (const std::exception&) {
    throw InputError(path + ": " + kDamaged);
  }
}

/// Of a recording that rosbag has split, which alone holds the latched transforms. Empty if there is no
/// other.
std::string firstPartOf(const std::string& path) {
  const std::string first = std::regex_replace(path, std::regex("_[0-9]+\\.bag$"), "_0.bag");
  return first != path && std::filesystem::exists(first) ? first : "";
}

}  // namespace

void playBags(const std::vector<std::string>& paths, const Settings& settings, const BagChoices& choices,
              const BagListener& listener) {
  console_bridge::noOutputHandler();
  std::list<rosbag::Bag> opened;
  std::vector<const rosbag::Bag*> bags;
  bags.reserve(paths.size());
  for (const std::string& path : paths) bags.push_back(&openBag(path, opened));
  const auto has_static_links = [](const rosbag::Bag* bag) {
    return rosbag::View(*bag, rosbag::TopicQuery(std::vector<std::string>{"/tf_static", "tf_static"}))
               .size() > 0;
  };
  const std::string first = firstPartOf(paths.front());
  if (!first.empty() && std::none_of(bags.begin(), bags.end(), has_static_links)) openBag(first, opened);
  try {
    BagPlayer player(settings, findTopics(bags, choices, settings), listener);
    for (auto bag = opened.rbegin(); bag != opened.rend(); ++bag) player.prepare(*bag);
    player.play(bags);
  } catch (const InputError& error) {
    throw InputError(paths.front() + ": " + error.what());
  } catch (const std::exception&) {
    throw InputError(paths.front() + (paths.size() > 1 ? ", or one after it: " : ": ") + kDamaged);
  }
}

}  // namespace raptor
