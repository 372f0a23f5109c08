#include "raptor/nodes/node_setup.h"

#include <malloc.h>
#include <ros/callback_queue.h>
#include <ros/ros.h>

#include <filesystem>
#include <iomanip>

#include "raptor/common/input_error.h"
#include "raptor/common/rig_settings.h"
#include "raptor/common/settings_file.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

std::string textOf(XmlRpc::XmlRpcValue& value) {
  if (value.getType() == XmlRpc::XmlRpcValue::TypeBoolean) return static_cast<bool>(value) ? "true" : "false";
  std::ostringstream text;
  if (value.valid()) text << std::setprecision(15) << value;
  return text.str();
}

std::string fromLaunchFolder(const std::string& path) {
  return std::filesystem::path(NodeSetup::parameter("folder")) / path;
}

/// A bare word is one of the shipped presets.
std::string configPath(const std::string& name) {
  const std::string presets = NodeSetup::parameter("presets");
  return !presets.empty() && isPresetName(name) ? presetPath(name, presets) : fromLaunchFolder(name);
}

}  // namespace

NodeSetup::NodeSetup() : replay_(parameter("replay") == "true") {
  std::istringstream configs(parameter("config"));
  const auto keep_for_simulator = [this](const std::string& key, const std::string& value) {
    if (isSimulatorKey(key)) simulator_settings_.emplace_back(key, value);
    return isSimulatorKey(key);
  };
  for (std::string name; std::getline(configs, name, ',');)
    loadSettings(configPath(name), settings_, keep_for_simulator);

  XmlRpc::XmlRpcValue all;
  if (ros::param::get(ros::this_node::getName(), all) && all.getType() == XmlRpc::XmlRpcValue::TypeStruct) {
    for (auto& [group, entries] : all) {
      if (entries.getType() != XmlRpc::XmlRpcValue::TypeStruct) continue;
      for (auto& [key, value] : entries) {
        if (!textOf(value).empty()) settings_.set(std::string(group).append(".").append(key), textOf(value));
      }
    }
  }
  for (const auto& [key, value] : assignments("set")) settings_.set(key, value);
  for (int camera = 0; camera < kCameraCount; ++camera) {
    std::string& mask = cameraSettings(settings_, camera).mask;
    if (mask != kNoFile) mask = fromLaunchFolder(mask);
  }
  settings_.validate();
  if (!settings_.planner.verified_stop) {
    throw InputError("planner.verified_stop is false, which is for benchmarks only; allowed on board: true");
  }
}

std::string NodeSetup::parameter(const std::string& name) {
  XmlRpc::XmlRpcValue value;
  return ros::param::get("~" + name, value) ? textOf(value) : "";
}

std::string NodeSetup::file(const std::string& name) {
  const std::string path = parameter(name);
  return path.empty() ? "" : fromLaunchFolder(path);
}

NodeSetup::Assignments NodeSetup::assignments(const std::string& name) {
  Assignments pairs;
  std::istringstream words(parameter(name));
  for (std::string word; words >> word;) {
    const size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw InputError(name + " holds " + quote(word) + "; expected key=value");
    pairs.emplace_back(word.substr(0, equals), word.substr(equals + 1));
  }
  return pairs;
}

std::string NodeSetup::ownName(const std::string& name) {
  return ros::names::append(ros::this_node::getNamespace(), name).substr(1);
}

std::string NodeSetup::input(const std::string& topic) const {
  return (replay_ ? "/bag" : "") + node_.resolveName(topic, replay_);
}

std::string NodeSetup::control(const std::string& topic) const {
  return (replay_ ? "/replay" : "") + node_.resolveName(topic, replay_);
}

int runNode(int argc, char** argv, const char* name, const std::function<void(NodeSetup&)>& body) {
  try {
    // Each image is allocated afresh. Keeping that memory spares the page faults of getting it again.
    mallopt(M_MMAP_THRESHOLD, 8 << 20);
    mallopt(M_TRIM_THRESHOLD, 16 << 20);
    ros::init(argc, argv, name);
    NodeSetup setup;
    body(setup);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << name << ": " << error.what() << '\n';
    return 2;
  }
}

void handleMessages(double seconds) {
  ros::getGlobalCallbackQueue()->callAvailable(ros::WallDuration(seconds));
}

bool Every::due() {
  const double now = ros::SteadyTime::now().toSec();
  if (now < last_ + period_) return false;
  last_ = now;
  return true;
}

}  // namespace raptor
