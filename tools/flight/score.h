#pragma once

#include <array>
#include <string>
#include <vector>

#include "raptor/plan_manage/status.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

/// The figures of a flight; docs/simulation.md says what each means.
struct Score {
  std::string outcome;
  double time = 0;
  double duration = 0;
  double distance = 0;
  double clearance = 99;
  double top_speed = 0;
  double end_speed = 0;
  double to_goal = 0;
  double tracking = 0;
  double speed = 0;
  double acceleration = 0;
  double axis_acceleration = 0;
  double jerk = 0;
  double yaw_rate = 0;
  double jump = 0;
  double silence = 0;
  double energy = 0;
  double yaw_acceleration = 0;
  double end_yaw = 0;
  double sighting = 0;
  int brakes = 0;
  int replans = 0;
  double goal_time = 0;
  double stay_error = 0;
  int movers = 0;
  int unresolved = 0;
  double strayed = 0;
  double faced = 1;
  std::array<int, kExceptionCount> exceptions{};  ///< how often each was used

  /// Takes in a command that follows `before` by `dt`. Each derivative counts as stated, or as it follows
  /// from the signal, whichever is larger.
  void addCommand(const Command& before, const Command& now, double dt);

  /// The numbers by name, in the order in which they are printed.
  std::vector<std::pair<std::string, double>> figures() const;
};

}  // namespace raptor
