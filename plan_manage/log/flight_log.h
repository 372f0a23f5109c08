// The flight log: every call to a Planner, in order, and what it decided. docs/formats.md gives the bytes.
#pragma once

#include <condition_variable>
#include <deque>
#include <fstream>
#include <mutex>
#include <thread>

#include "raptor/common/settings.h"
#include "raptor/plan_manage/log/log_records.h"

namespace raptor {

/// Compresses and writes on a thread of its own, so that a slow disk never delays a plan.
class FlightRecorder {
 public:
  /// Throws InputError if the file exists already, or cannot be made.
  FlightRecorder(const std::string& path, const Settings& settings);
  ~FlightRecorder();
  FlightRecorder(const FlightRecorder&) = delete;
  FlightRecorder& operator=(const FlightRecorder&) = delete;

  void write(const LogRecord& record);
  /// Writes it only if it differs from the last one.
  void writeStatus(const PlannerStatus& status);

  /// Waits until all is written. Nothing can be written afterwards.
  void close();

  /// Why recording has stopped, if it has. The log is whole up to there.
  std::optional<std::string> fault() const;
  /// The same, but only once.
  std::optional<std::string> takeNewFault();

 private:
  void drain();

  int file_;
  std::string last_status_;  ///< encoded
  mutable std::mutex mutex_;
  std::condition_variable trail_;
  std::deque<std::string> queue_;
  size_t queued_bytes_ = 0;
  bool closing_ = false;
  bool is_fault_taken_ = false;
  std::optional<std::string> fault_;
  std::thread writer_;
};

/// Whether the file starts as a flight log, of any version.
bool isFlightLog(const std::string& path);

class FlightLogReader {
 public:
  /// Throws InputError unless the file starts as a flight log of a known version.
  explicit FlightLogReader(const std::string& path);

  const Settings& settings() const { return settings_; }

  /// The next record; nothing at the end, or at the first that is cut short or damaged.
  std::optional<LogRecord> next();

  /// How many are left, by their headers alone. It goes to the end.
  size_t countRecords();

  /// Whether reading ended early.
  bool wasCut() const { return cut_; }

 private:
  std::optional<std::string> nextBlock();

  std::ifstream file_;
  Settings settings_;
  bool cut_ = false;
};

}  // namespace raptor
