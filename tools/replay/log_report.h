#pragma once

#include "raptor/tools/replay/log_replay.h"
#include "raptor/tools/report/flight_recording.h"

namespace raptor {

/// The report of a real flight, gathered while its log is replayed.
class LogReport {
 public:
  LogReport(LogReplay& replay, const Settings& flown);
  LogReport(const LogReport&) = delete;
  LogReport& operator=(const LogReport&) = delete;

  /// Call it after each update.
  void observe();
  /// Throws InputError if the log has no odometry.
  void write(const std::string& path, const std::string& log, const std::string& command, bool was_cut);

 private:
  void look(const LogRecord& record);
  void addWaypoints(const Path& waypoints);
  Path mapPoints() const;

  const LogReplay& replay_;
  FlightRecording recording_;
  Pose body_;
  Path waypoints_;
  double last_time_ = 0;
};

}  // namespace raptor
