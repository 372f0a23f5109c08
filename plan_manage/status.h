#pragma once

#include <bitset>
#include <cstdint>
#include <string>

#include "raptor/common/mission_plan.h"

namespace raptor {

/// The values are those of msg/Status.msg.
enum class FlightState {
  kWaiting = 0,    ///< for an input; the reason says which
  kIdle = 1,       ///< hovering, with no goal
  kFlying = 2,     ///< towards a goal
  kLooking = 3,    ///< turning or stepping aside, to see a way on
  kStopping = 4,   ///< coming to rest
  kFollowing = 5,  ///< someone else flies the vehicle, and the command follows it
};

enum class GoalResult {
  kNone = 0,
  kUnderWay = 1,
  kReached = 2,
  kReachedNearby = 3,  ///< the goal was too close to an obstacle, and was moved
  kCancelled = 4,
  kStopped = 5,
  kReplaced = 6,
  kInvalidGoal = 7,
  kNotReady = 8,  ///< refused, for want of an input
  kGoalBlocked = 9,
  kNoRoute = 10,
  kInputLost = 11,
  kTrackingLost = 12,  ///< the vehicle does not follow the commands, or a pilot took over
};

/// The values of this and the next are those of msg/ServerReport.msg.
enum class FlightPhase {
  kInFlight = 0,
  kHoveringByItself = 1,  ///< under a controller that wants no commands while there is no goal
  kOnGround = 2,
  kTakingOff = 3,
  kLanding = 4,
};

enum class RequestResult { kNone = 0, kUnderWay = 1, kDone = 2, kFailed = 3 };

/// How a take-off or a landing goes.
struct RequestReport {
  uint32_t id = 0;  ///< they are counted from 1
  RequestResult result = RequestResult::kNone;
  std::string detail{};  ///< why it failed
};

/// The exceptions to the promise, in the order of docs/safety.md.
enum class Exception { kOpenAir, kVouchedSpace, kAboveLimit, kEmergency, kMovedToVehicle, kEstimateStepped };
constexpr size_t kExceptionCount = 6;

const char* nameOf(Exception exception);
const char* nameOf(FlightState state);
const char* nameOf(GoalResult result);

struct GoalReport {
  int id = 0;  ///< goals are counted from 1
  GoalResult result = GoalResult::kNone;
  std::string detail;
};

struct StepProgress {
  MissionStep step;
  GoalResult result = GoalResult::kNone;
  std::string detail{};
  bool was_skipped = false;  ///< by its own leave; the result says why
};

struct MissionProgress {
  int id = 0;  ///< missions are counted from 1
  std::string name{};
  GoalResult result = GoalResult::kNone;
  std::string detail{};
  size_t step = 0;  ///< the index of the one under way, or of the last that was begun
  std::vector<StepProgress> steps{};
  bool is_paused = false;
};

struct PlannerStatus {
  FlightState state = FlightState::kWaiting;
  std::string reason;  ///< why the vehicle waits or goes slowly; empty if it does not
  std::string fault;   ///< why a message was dropped, for a few seconds afterwards

  GoalReport goal;      ///< the newest goal
  GoalReport previous;  ///< the one before it
  Vec3 goal_position = Vec3::Zero();
  int waypoints = 0;
  int waypoints_passed = 0;

  double map_age = kInfinity;  ///< s since the stamp of the newest fused frame
  double reaction_time = 0;    ///< s from that stamp until the last replan's commands began
  double tracking_error = 0;   ///< m
  double speed_cap = 0;        ///< m/s: the limit, or less if the sensor's range or the tracking demands it
  int replans = 0;
  int brakes = 0;  ///< how often the stop began to be flown

  std::string emergency;  ///< why the motion being flown is not a verified one; empty if it is
  int movers = 0;         ///< that are being tracked

  std::bitset<kExceptionCount> exceptions{};  ///< those in use, by Exception
  /// Names a sensor that has failed while others work, or that disagrees with the odometry.
  std::string warning{};

  bool uses(Exception exception) const { return exceptions[static_cast<size_t>(exception)]; }
  void show(Exception exception, bool is_used) { exceptions[static_cast<size_t>(exception)] = is_used; }
};

/// The goal's number, result and detail.
std::string describe(const GoalReport& goal);

/// Such as "step 2 of 5, go home: reached". `index` counts from 0.
std::string describeStep(const MissionProgress& progress, size_t index);

/// The state, the reason, the goal's result and any fault, in one line.
std::string describe(const PlannerStatus& status);

}  // namespace raptor
