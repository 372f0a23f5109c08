#pragma once

#include "raptor/tools/flight/audit.h"
#include "raptor/tools/flight/encounters.h"
#include "raptor/tools/flight/score.h"
#include "raptor/tools/flight/sightings.h"
#include "raptor/tools/flight/sortie.h"

namespace raptor {

struct FlightResult {
  Score score;
  GoalReport goal;          ///< what the planner said of it
  MissionProgress mission;  ///< the last that was flown, if any
  std::string broken;       ///< the first breach of the promise, if there was one
  std::string contact;      ///< how it came to touch a mover, if it did
  std::string refusal;      ///< why it did not take off or land, if it did not
  std::vector<double> replan_times;
  std::vector<double> fusion_times;

  const std::string& detail() const {
    return !contact.empty() ? contact : !refusal.empty() ? refusal : goal.detail;
  }
  bool reached() const { return score.outcome == "reached"; }
};

/// Scores a flight against the true world, and says when it has ended and whether it kept the promise.
class Judge {
 public:
  /// The server may miss its commands for `longest_silence` seconds.
  Judge(const Scenario& scenario, const Sortie& sortie, double longest_silence);

  /// Call it at 100 Hz or more, before time 0 too. Returns whether the flight goes on.
  bool observe(const Observation& now);
  FlightResult finish(const Observation& now);

 private:
  void require(bool kept, const std::string& breach);
  void count(Exception exception) { ++result_.score.exceptions.at(static_cast<size_t>(exception)); }
  void countShownExceptions(const PlannerStatus& status);
  void scoreMotion(const Observation& now);
  void scoreArrival(const Observation& now);
  void scoreFacing(const Observation& now, double distance);
  const Pose& judgedPose(const Observation& now) const;
  void scoreCommand(const Observation& now);
  void scoreSilence(const Observation& now, double until);
  bool isMovedToVehicle(const Observation& now) const;
  void checkLimits();
  std::string outcome(const Observation& now) const;

  const Scenario& scenario_;
  const Sortie& sortie_;
  double longest_silence_;
  bool idles_in_silence_;
  Audit audit_;
  Sightings sightings_;
  Encounters encounters_;
  FlightResult result_;
  std::bitset<kExceptionCount> shown_;  ///< by the last status
  double time_ = 0;
  std::optional<Command> last_command_;  ///< nothing if the next need not follow from it
  double last_command_time_ = 0;
  double arrival_ = -1;
  double last_motion_ = 0;   ///< when the vehicle last moved
  double feed_forward_ = 0;  ///< these three are the most so far
  double climb_ = 0;
  double sink_ = 0;
  double to_face_ = 0;  ///< m flown on legs with work to face, and how many of them faced it
  double faced_ = 0;
  bool finite_ = true;
  bool took_restart_ = false;  ///< since the last command
};

}  // namespace raptor
