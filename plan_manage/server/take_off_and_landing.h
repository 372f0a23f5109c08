#pragma once

#include "raptor/plan_manage/server/arbiter.h"

namespace raptor {

/// Takes the vehicle off the ground, or onto it, one step at a time. It asks the autopilot for each thing
/// once and never insists, so a pilot's change of mode always wins. Whether there is room is the planner's to
/// judge.
class TakeOffAndLanding {
 public:
  explicit TakeOffAndLanding(Arbiter& arbiter) : arbiter_(arbiter) {}

  void begin(const GroundRequest& request, bool may_arm, double now);
  /// Call it before each of the arbiter's commands.
  void update(double now);

  /// As FlightServer's.
  std::optional<AutopilotCall> takeCall() { return std::exchange(call_, std::nullopt); }
  void reportRefusal(const std::string& why);
  void hear(const std::string& text);

  /// Nothing unless one is under way.
  std::optional<FlightPhase> phase() const;
  const RequestReport& report() const { return report_; }

 private:
  enum class Step { kNone, kEnteringOffboard, kArming, kClimbing, kEnteringLandMode, kDescending, kRefused };

  std::optional<std::string> objectionToTakeOff(bool may_arm) const;
  std::optional<std::string> objectionToLanding(bool may_arm) const;
  void abort();
  void enter(Step step);
  void startClimb();
  void startDescent();
  bool isDone() const;
  bool hasPilotIntervened() const;
  void end(RequestResult result, const std::string& detail);

  Arbiter& arbiter_;
  Step step_ = Step::kNone;
  bool takes_off_ = false;
  RequestReport report_;
  std::optional<AutopilotCall> call_;
  double height_ = 0;
  double start_height_ = 0;  ///< z at which the climb began
  double now_ = 0;
  double deadline_ = 0;      ///< of this step
  std::string mode_before_;  ///< when this step began
  std::string refusal_;
  std::string if_mute_;  ///< is added to it if no words follow
  std::string words_;    ///< the autopilot's, since this step began
};

}  // namespace raptor
