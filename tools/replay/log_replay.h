#pragma once

#include <functional>

#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/tools/flight/observation.h"
#include "raptor/tools/replay/recalibration.h"
#include "raptor/tools/replay/shadow_planner.h"
#include "raptor/tools/report/episodes.h"

namespace raptor {

/// Goes through a flight log, update by update. It tells what was flown, and where a planner of this build,
/// with the flight's settings or with others, decides otherwise.
class LogReplay {
 public:
  LogReplay(FlightLogReader& log, const std::optional<Settings>& other_settings);

  std::function<void(const LogRecord&)> on_record;

  /// Replays up to the next update. Returns false if there is none.
  bool advance();

  /// Seconds since the first update. It runs on where the vehicle's clock went back.
  double time() const { return time_; }
  /// The flight as it was, in the odometry's frame; nothing until there is odometry.
  std::optional<Observation> observe() const;
  const PlannerStatus& flownStatus() const { return status_; }
  /// A log of version 1 does not. What was flown is then worked out again, with the flight's settings.
  bool holdsDecisions() const { return holds_decisions_; }

  /// The planner with the flight's settings; and the one with the other settings, if there are any.
  const ShadowPlanner& original() const { return original_; }
  const ShadowPlanner& compared() const { return other_ ? *other_ : original_; }
  int trajectories() const { return trajectories_; }
  /// When the answers first differed at all; and where they differed enough to matter.
  const std::optional<double>& firstDifference() const { return first_difference_; }
  const Episodes& differences() const { return differences_; }

 private:
  void take(LogRecord record);
  void update(const call::Update& call);
  void compare();

  FlightLogReader& log_;
  ShadowPlanner original_;
  std::optional<ShadowPlanner> other_;
  std::optional<Recalibration> recalibration_;

  bool holds_decisions_ = false;
  std::optional<Trajectory> answer_;  ///< of the update that comes next
  std::optional<Trajectory> flown_;
  PlannerStatus status_;
  std::optional<double> clock_;
  double time_ = 0;

  int trajectories_ = 0;
  std::optional<double> first_difference_;
  Episodes differences_;
};

}  // namespace raptor
