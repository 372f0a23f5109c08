#include "raptor/tools/flight/judge.h"

#include <utility>

#include "raptor/common/text.h"
#include "raptor/trajectory/limits.h"
#include "raptor/vehicle/autopilot_profile.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {
namespace {

using Stage = Sortie::Stage;

constexpr double kAfterwards = 2;       // s that scoring goes on after an arrival
constexpr double kLargestJump = 0.002;  // m

bool isAtRest(const Command& command) {
  return command.velocity.norm() + (command.acceleration + command.feed_forward).norm() < 1e-3;
}

}  // namespace

Judge::Judge(const Scenario& scenario, const Sortie& sortie, double longest_silence)
    : scenario_(scenario),
      sortie_(sortie),
      longest_silence_(longest_silence),
      idles_in_silence_(AutopilotProfile::of(scenario.settings).idles_in_silence),
      audit_(scenario),
      sightings_(scenario),
      encounters_(scenario) {}

bool Judge::observe(const Observation& now) {
  const std::optional<std::string> breach = audit_.observe(now, now.time >= sortie_.goalTime());
  if (sortie_.stage() == Stage::kWaiting) return true;
  scoreMotion(now);
  countShownExceptions(*now.status);
  if (breach) require(false, *breach);
  if (now.events.step) {
    require(scenario_.simulator.estimator.jump_at >= 0, "the command stepped, though the estimate did not");
    count(Exception::kEstimateStepped);
    if (last_command_) last_command_ = moved(*last_command_, *now.events.step);
  }
  took_restart_ |= now.events.took_plan && (*now.held)->restarts;
  scoreSilence(now, now.events.commanded ? now.command_time : now.time);
  if (now.events.commanded) scoreCommand(now);

  sightings_.observe(now);
  if (now.events.sensed) encounters_.addView(now.time, now.vehicle);
  if (const auto contact = encounters_.contact(now.time, now.vehicle)) {
    result_.contact = describe(*contact);
    require(*contact != Encounters::Contact::kFlownInto, result_.contact);
  }
  result_.score.outcome = outcome(now);
  return result_.score.outcome.empty();
}

void Judge::require(bool kept, const std::string& breach) {
  if (!kept && result_.broken.empty()) result_.broken = "at " + toText(time_) + " s: " + breach;
}

/// Each spell counts once. The two steps of the command are counted where they are excused.
void Judge::countShownExceptions(const PlannerStatus& status) {
  for (const Exception exception :
       {Exception::kOpenAir, Exception::kVouchedSpace, Exception::kAboveLimit, Exception::kEmergency}) {
    if (status.uses(exception) && !shown_[static_cast<size_t>(exception)]) count(exception);
  }
  shown_ = status.exceptions;
}

/// Clearance is judged by the truth, and tracking by the estimate.
void Judge::scoreMotion(const Observation& now) {
  constexpr double kStill = 0.3;  // m/s, which a hover on a wandering estimate stays under
  const World& world = *scenario_.world;
  const Vec3& place = now.vehicle.pose.position;
  const bool is_on_its_way = sortie_.stage() == Stage::kGoal;
  Score& score = result_.score;
  score.duration = now.time;
  score.end_speed = now.vehicle.velocity.norm();
  const double flown = score.end_speed * (now.time - std::exchange(time_, now.time));
  score.distance += flown;
  score.top_speed = std::max(score.top_speed, score.end_speed);
  score.clearance =
      std::min(score.clearance,
               is_on_its_way && !now.is_landed
                   ? world.clearance(place, now.time)
                   : world.clearanceBesideGround(place, now.time, scenario_.settings.vehicle.body_radius));
  score.movers = std::max(score.movers, now.status->movers);
  const std::optional<Trajectory>& held = *now.held;
  const bool is_commanded_on = !held || now.clock < held->position.endTime();
  const bool flies_by_itself = now.server_is_dead || now.is_piloted || (held && held->restarts);
  if (flies_by_itself ? score.end_speed > kStill : is_commanded_on) last_motion_ = now.time;
  if (now.time <= sortie_.goalTime()) last_motion_ = now.time;
  if (!is_on_its_way) return;
  scoreFacing(now, flown);
  scoreArrival(now);
}

/// Goals are in the odometry's frame, unless they stand on a site, which is the true world.
const Pose& Judge::judgedPose(const Observation& now) const {
  return scenario_.settings.ros.hasSite() ? now.vehicle.pose : now.estimate.pose;
}

void Judge::scoreFacing(const Observation& now, double distance) {
  constexpr double kFacing = 0.3;  // rad
  if (!scenario_.mission || now.progress == nullptr || sortie_.goal(now).result != GoalResult::kUnderWay)
    return;
  const LegOptions& leg = scenario_.mission->steps[now.progress->step].leg;
  if (!leg.heading && !leg.look_at) return;
  const Pose& pose = judgedPose(now);
  const double wanted = leg.heading ? *leg.heading : bearing(*leg.look_at - pose.position);
  to_face_ += distance;
  if (std::abs(wrapAngle(bearing(pose.rotation.col(0)) - wanted)) <= kFacing) faced_ += distance;
}

void Judge::scoreArrival(const Observation& now) {
  const Vec3& place = now.vehicle.pose.position;
  const GoalResult result = sortie_.goal(now).result;
  Score& score = result_.score;
  Path line{scenario_.start};
  line.insert(line.end(), scenario_.waypoints.begin(), scenario_.waypoints.end());
  for (Vec3& point : line) point.z() = place.z();
  score.strayed = std::max(score.strayed, project(line, place).away);
  score.to_goal = (judgedPose(now).position - scenario_.waypoints.back()).norm();
  const bool last_leg = now.status->waypoints_passed + 1 >= now.status->waypoints;
  const bool is_there = scenario_.mission ? result == GoalResult::kReached : last_leg && score.to_goal < 0.5;
  if (arrival_ < 0 && is_there && score.end_speed < 0.5) arrival_ = now.time;
  if (!is_there && result == GoalResult::kUnderWay) arrival_ = -1;
  if (result == GoalResult::kReached) score.stay_error = std::max(score.stay_error, score.to_goal);
}

/// A controller that wants no idle commands may go on with the last one, so that must be at rest.
void Judge::scoreSilence(const Observation& now, double until) {
  if (now.is_piloted || now.is_landed || now.server_is_dead || sortie_.stage() >= Stage::kLanding) {
    last_command_.reset();
    last_command_time_ = until;
  }
  const double waited = until - last_command_time_;
  if (idles_in_silence_ && (!last_command_ || isAtRest(*last_command_))) {
    if (waited > longest_silence_) last_command_.reset();
    return;
  }
  result_.score.silence = std::max(result_.score.silence, waited);
}

void Judge::scoreCommand(const Observation& now) {
  const Command& command = now.command;
  const double waited = now.command_time - std::exchange(last_command_time_, now.command_time);
  Score& score = result_.score;
  finite_ = command.position.allFinite() && command.velocity.allFinite() &&
            (command.acceleration + command.feed_forward).allFinite() &&
            std::isfinite(command.yaw + command.yaw_rate + command.yaw_feed_forward);
  feed_forward_ = std::max(feed_forward_, command.feed_forward.norm());
  if (finite_ && last_command_ && isMovedToVehicle(now)) {
    if ((command.position - last_command_->position).norm() > kLargestJump) count(Exception::kMovedToVehicle);
  } else if (finite_ && last_command_) {
    score.addCommand(*last_command_, command, waited);
    climb_ = std::max(climb_, command.velocity.z());
    sink_ = std::max(sink_, -command.velocity.z());
  }
  if (sortie_.stage() == Stage::kGoal)
    score.tracking = std::max(score.tracking, (command.position - now.estimate.pose.position).norm());
  last_command_ = command;
  took_restart_ = false;
}

/// The one step of its own that the promise allows a command: from rest to the vehicle, when the status says
/// so. Through MAVROS, a vehicle that has really been held back is taken over at once, as from a pilot.
bool Judge::isMovedToVehicle(const Observation& now) const {
  constexpr double kCatchingUp = 1;  // s
  const FlightFaults& faults = scenario_.faults;
  const bool was_held = faults.held_at >= 0 && now.time > faults.held_at &&
                        now.time < faults.held_at + scenario_.simulator.fault_for + kCatchingUp;
  const std::optional<Trajectory>& held = *now.held;
  if (was_held && AutopilotProfile::of(scenario_.settings).uses_mavros && held && held->restarts &&
      held->position.startTime() == now.clock)
    return true;
  const bool announced = now.status->reason.find("moved to the vehicle") != std::string::npos ||
                         now.status->goal.result != GoalResult::kUnderWay;
  return announced && took_restart_ && last_command_->velocity.norm() < 0.05 &&
         (now.command.position - now.estimate.pose.position).norm() <
             scenario_.settings.vehicle.tracking_limit;
}

std::string Judge::outcome(const Observation& now) const {
  const double ceiling = std::max(scenario_.settings.limits.max_height, scenario_.start.z());
  if (!finite_) return "bad_command";
  if (!result_.contact.empty()) return "hit_mover";
  if (result_.score.clearance < scenario_.settings.vehicle.body_radius) return "collision";
  if (now.estimate.pose.position.z() > ceiling + 0.3) return "too_high";

  const Stage stage = sortie_.stage();
  const GoalResult goal = sortie_.goal(now).result;
  if (stage == Stage::kRefused) return sortie_.goalTime() == kInfinity ? "no_take_off" : "no_landing";
  if (stage == Stage::kLanded) return nameOf(goal);
  if (now.server_is_dead) {
    if (now.time > last_motion_ + kAfterwards) return "no_server";
  } else if (stage == Stage::kGoal && arrival_ >= 0 && goal == GoalResult::kReached) {
    return now.time > arrival_ + kAfterwards && sortie_.hasStayed(now.time) && !scenario_.lands ? "reached"
                                                                                                : "";
  } else if (stage == Stage::kGoal && !(scenario_.lands && goal == GoalResult::kReachedNearby)) {
    const bool goes_home = now.progress != nullptr && now.progress->result == GoalResult::kUnderWay;
    const bool over =
        now.planner_is_dead || (goal != GoalResult::kUnderWay && !now.goal_is_pending && !goes_home);
    if (over && now.time > last_motion_ + 1 + scenario_.faults.stay_for)
      return now.planner_is_dead ? "no_planner" : nameOf(goal);
  }
  return now.time > scenario_.timeLimit() ? "timeout" : "";
}

FlightResult Judge::finish(const Observation& now) {
  Score& score = result_.score;
  score.time = arrival_ < 0 || scenario_.lands ? score.duration : arrival_;
  score.goal_time = std::max((arrival_ < 0 ? score.duration : arrival_) - sortie_.goalTime(), 0.0);
  score.end_yaw = bearing(judgedPose(now).rotation.col(0));
  score.brakes = now.status->brakes;
  score.unresolved = audit_.unresolved();
  score.sighting = sightings_.meanDistance();
  score.replans = now.status->replans;
  if (to_face_ > 0) score.faced = faced_ / to_face_;
  result_.goal = sortie_.goal(now);
  if (now.progress != nullptr) result_.mission = *now.progress;
  if (sortie_.stage() == Stage::kRefused)
    result_.refusal = now.progress != nullptr ? now.progress->detail : now.request.detail;
  checkLimits();
  require(score.outcome != "collision" && score.outcome != "too_high" && score.outcome != "bad_command",
          score.outcome);
  return result_;
}

void Judge::checkLimits() {
  const Score& score = result_.score;
  const LimitSettings& settings = scenario_.settings.limits;
  const Limits limits = Limits::ofPosition(settings);
  const auto within = [&](const std::string& name, double peak, double limit) {
    require(peak <= limit * 1.001,
            name + " reached " + toText(peak) + ", above its limit of " + toText(limit));
  };
  const EstimatorSettings& estimator = scenario_.simulator.estimator;
  const double handed_over =
      scenario_.faults.start_speed + 10 * estimator.jitter + 8 * estimator.wander;  // as estimated
  const bool began_above = score.exceptions.at(static_cast<size_t>(Exception::kAboveLimit)) > 0;
  within("speed", score.speed, began_above ? std::max(limits.velocity, handed_over) : limits.velocity);
  within("the climb", climb_, limits.climb);
  within("the sink", sink_, limits.sink);
  within("acceleration", score.acceleration, limits.acceleration);
  within("jerk", score.jerk, limits.jerk);
  within("yaw rate", score.yaw_rate, settings.max_yaw_rate);
  within("yaw acceleration", score.yaw_acceleration, settings.max_yaw_acc);
  within("the step in position", score.jump, kLargestJump);
  within("the wait for a command", score.silence, longest_silence_);
  within("feed-forward", feed_forward_, feedForwardBound(scenario_.settings));
}

}  // namespace raptor
