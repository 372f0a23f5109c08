#pragma once

#include "raptor/tools/check/findings.h"

namespace raptor {

/// One sensor of a recording, and where what is found of it goes.
struct SensorFindings {
  const Recording& recording;
  const Settings& settings;
  int sensor;
  Findings& findings;
  const Recording::Sensor& own = recording.sensors.at(sensor);
  SensorSettings given = sensorSettings(settings, sensor);

  /// With the sensor's name before the subject, but for the first camera.
  void say(const std::string& subject, Verdict verdict, const std::string& text) const;
  /// A key of the sensor's own group.
  void mend(const std::string& key, const std::string& value) const {
    findings.mends[groupOf(sensor) + "." + key] = value;
  }

  /// Whether its mount is from the settings, and not from tf or a topic.
  bool isMountedBySettings() const { return given.mount == "settings" || !own.mount_fault.empty(); }
  /// `mount` is from its axes, as forward, left, up, to the body's.
  void mendMount(const Pose& mount) const;
  /// `offset` is still to be added to its stamps.
  void sayTimeOffset(double offset) const;
};

constexpr double kTimeTolerance = 0.01;  // s

/// Roll, pitch and yaw, as rotationFromAngles takes them.
Vec3 anglesOf(const Mat3& turn);
void mendAngles(const std::string& prefix, const Mat3& turn, Findings& findings);

}  // namespace raptor
