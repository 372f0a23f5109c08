#include "raptor/nodes/limit_server.h"

#include <dynamic_reconfigure/ConfigDescription.h>
#include <ros/console.h>

#include "raptor/common/input_error.h"
#include "raptor/common/setting_table.h"
#include "raptor/common/text.h"

namespace raptor {
namespace {

using dynamic_reconfigure::Config;

/// Those that can change in flight, keyed without their group.
std::vector<SettingField> changeableLimits(Settings& settings) {
  std::vector<SettingField> fields;
  for (SettingField& field : settingTable(settings)) {
    for (const std::string name : {"max_vel", "max_acc", "min_height", "max_height"}) {
      if (field.key == "limits." + name) fields.emplace_back(field).key = name;
    }
  }
  return fields;
}

double presentValue(const SettingField& field) { return *std::get<double*>(field.value); }

Config configOf(const LimitSettings& limits, double (*value)(const SettingField&) = presentValue) {
  Settings settings;
  settings.limits = limits;
  Config config;
  config.groups.emplace_back().name = "Default";
  config.groups.back().state = 1;
  for (const SettingField& field : changeableLimits(settings)) {
    config.doubles.emplace_back().name = field.key;
    config.doubles.back().value = value(field);
  }
  return config;
}

dynamic_reconfigure::ConfigDescription descriptionOf(const LimitSettings& limits) {
  dynamic_reconfigure::ConfigDescription description;
  description.dflt = configOf(limits);
  description.min = configOf(limits, [](const SettingField& field) { return field.low; });
  description.max = configOf(limits, [](const SettingField& field) { return field.high; });
  description.groups.emplace_back().name = "Default";
  Settings settings;
  for (const SettingField& field : changeableLimits(settings)) {
    auto& parameter = description.groups.back().parameters.emplace_back();
    parameter.name = field.key;
    parameter.type = "double";
    parameter.description = field.meaning + ", in " + field.unit;
  }
  return description;
}

void logLimits(const LimitSettings& limits) {
  ROS_INFO("limits: %g m/s, %g m/s^2, heights %g to %g m", limits.max_vel, limits.max_acc, limits.min_height,
           limits.max_height);
}

}  // namespace

LimitServer::LimitServer(NodeSetup& setup, Planner& planner) : planner_(planner) {
  using Request = dynamic_reconfigure::ReconfigureRequest;
  using Answer = dynamic_reconfigure::ReconfigureResponse;
  logLimits(planner.limits());
  ros::NodeHandle node(setup.control("raptor/limits"));
  description_ = node.advertise<dynamic_reconfigure::ConfigDescription>("parameter_descriptions", 1, true);
  description_.publish(descriptionOf(planner.limits()));
  updates_ = node.advertise<Config>("parameter_updates", 1, true);
  updates_.publish(configOf(planner.limits()));
  service_ =
      node.advertiseService<Request, Answer>("set_parameters", [this](Request& request, Answer& answer) {
        try {
          change(request.config);
        } catch (const InputError& error) {
          planner_.reportFault(std::string("the limits were not changed: ") + error.what());
        }
        answer.config = configOf(planner_.limits());
        updates_.publish(answer.config);
        return true;
      });
}

void LimitServer::change(const Config& changes) {
  Settings settings;
  const LimitSettings& limits = settings.limits = planner_.limits();
  const std::vector<SettingField> fields = changeableLimits(settings);
  for (const auto& [name, value] : changes.doubles) setField(fields, name, exactText(value));
  for (const auto& [name, value] : changes.ints) setField(fields, name, std::to_string(value));
  planner_.setLimits(limits.max_vel, limits.max_acc, limits.min_height, limits.max_height);
  logLimits(limits);
}

}  // namespace raptor
