#include "raptor/plan_env/map/sensor_health.h"

#include <algorithm>

#include "raptor/common/text.h"

namespace raptor {

SensorHealth::SensorHealth(const Settings& settings) : period_(settings.map.period) {
  for (int i = 0; i < kSensorCount; ++i) {
    sensors_.at(i).timeout = sensorSettings(settings, i).timeout;
    sensors_.at(i).is_expected = i != 0 && i != kLidar && isEnabled(settings, i);
  }
}

bool SensorHealth::receive(int sensor, double stamp) {
  Sensor& own = sensors_.at(sensor);
  own.is_expected = true;
  own.received_stamp = stamp;
  return stamp >= own.taken_stamp + period_;
}

void SensorHealth::take(double stamp, FieldOfView view, std::optional<InputFault> fault) {
  constexpr double kLearning = 0.2;  // of the period, for each frame
  Sensor& own = sensors_.at(view.sensor);
  own.taken_stamp = stamp;
  own.fault = std::move(fault);
  if (own.fault) return;
  view.period = own.view.period;
  if (own.works(stamp)) view.period += kLearning * (stamp - own.fused_stamp - view.period);
  own.view = view;
  own.fused_stamp = stamp;

  std::vector<FieldOfView> views;
  for (const Sensor& sensor : sensors_) {
    if (sensor.works(stamp)) views.push_back(sensor.view);
  }
  rig_.emplace(std::move(views));
}

double SensorHealth::fusedStamp() const {
  double newest = -kInfinity;
  for (const Sensor& sensor : sensors_) newest = std::max(newest, sensor.fused_stamp);
  return newest;
}

bool SensorHealth::anyWorks(double now) const {
  return std::any_of(sensors_.begin(), sensors_.end(),
                     [&](const Sensor& sensor) { return sensor.works(now); });
}

std::optional<InputFault> SensorHealth::whatIsMissing(double now, const std::string& dropped) const {
  if (!anyWorks(now)) {
    const Sensor& last =
        *std::max_element(sensors_.begin(), sensors_.end(),
                          [](const auto& a, const auto& b) { return a.received_stamp < b.received_stamp; });
    return last.sendsFaults(now) ? *last.fault : InputFault{whySilent(last, dropped)};
  }
  const FieldOfView& front = rig_->front();
  if (front.seesLevel()) return std::nullopt;
  const bool looks_up = front.down <= 0;
  return InputFault{"no working sensor sees level: the view of " + nameOfSensor(front.sensor) + " ends " +
                    toText(std::round(-front.edge(!looks_up) * 180 / kPi)) + " degrees " +
                    (looks_up ? "above" : "below") +
                    " the horizon; tilt it less, or add one that looks ahead"};
}

std::optional<std::string> SensorHealth::failure(int sensor, double now, const std::string& dropped) const {
  const Sensor& own = sensors_.at(sensor);
  if (own.works(now)) return std::nullopt;
  return own.sendsFaults(now) ? own.fault->reason : whySilent(own, dropped);
}

std::string SensorHealth::failures(double now) const {
  std::string text;
  for (int i = 0; i < kSensorCount && anyWorks(now); ++i) {
    if (const auto why = isExpected(i) ? failure(i, now, "") : std::nullopt)
      text += (text.empty() ? "working without " : "; and without ") + nameOfSensor(i) + ": " + *why;
  }
  return text;
}

std::string SensorHealth::whySilent(const Sensor& sensor, const std::string& dropped) const {
  const bool has_sent = sensor.received_stamp > -kInfinity;
  if (has_sent && std::abs(sensor.received_stamp - sensor.taken_stamp) > period_)
    return "depth stamps do not match those of the odometry";
  if (!dropped.empty()) return "no usable depth: " + dropped;
  return has_sent ? "depth has stopped, or its stamps are behind the clock" : "no depth has arrived";
}

}  // namespace raptor
