#include "raptor/tools/flight/flight.h"

#include <utility>

#include "raptor/common/text.h"
#include "raptor/tools/flight/audit.h"
#include "raptor/tools/flight/encounters.h"
#include "raptor/tools/flight/sightings.h"
#include "raptor/trajectory/limits.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {
namespace {

constexpr double kAfterwards = 2;         // s that scoring goes on after an arrival
constexpr double kLargestJump = 0.002;    // m
constexpr double kLongestSilence = 0.05;  // s

class Judge {
 public:
  Judge(const LockStep& loop, Audit& audit)
      : loop_(loop),
        scenario_(loop.scenario()),
        world_(*scenario_.world),
        body_(scenario_.settings.vehicle.body_radius),
        audit_(audit),
        sightings_(world_),
        encounters_(scenario_),
        last_command_(loop.command()),
        last_command_time_(loop.time()) {}

  /// Scores the last tick, and says whether the flight goes on.
  bool observe() {
    const RigidState vehicle = loop_.vehicle();
    const Vec3& place = vehicle.pose.position;
    Score& score = result_.score;
    score.duration = loop_.time();
    score.end_speed = vehicle.velocity.norm();
    const Vec3 estimate = loop_.estimate().pose.position;  // by which arrival and tracking are judged
    score.to_goal = (estimate - scenario_.waypoints.back()).norm();
    score.distance += score.end_speed * LockStep::kTick;
    score.top_speed = std::max(score.top_speed, score.end_speed);
    score.clearance = std::min(score.clearance, world_.clearance(place, loop_.time()));
    const LockStep::Events& events = loop_.events();
    if (events.step) followStep(*events.step);
    if (const auto breach = audit_.observe()) require(false, *breach);
    took_restart_ |= events.took_plan && loop_.held()->restarts;
    if (loop_.commanded()) scoreCommand(estimate);
    score.silence = std::max(score.silence, loop_.time() - last_command_time_);

    sightings_.observe(loop_);
    if (events.sensed) encounters_.addView(loop_.time(), vehicle);
    if (const auto contact = encounters_.contact(loop_.time(), vehicle)) {
      result_.contact = describe(*contact);
      require(*contact != Encounters::Contact::kFlownInto, result_.contact);
    }

    const PlannerStatus& status = loop_.planner().status();
    const bool last_leg = status.waypoints_passed + 1 >= status.waypoints;
    if (arrival_ < 0 && last_leg && score.to_goal < 0.5 && score.end_speed < 0.5) arrival_ = loop_.time();
    score.outcome = outcome(estimate);
    return score.outcome.empty();
  }

  FlightResult finish() {
    const PlannerStatus& status = loop_.planner().status();
    Score& score = result_.score;
    score.time = arrival_ < 0 ? score.duration : arrival_;
    score.end_yaw = bearing(loop_.estimate().pose.rotation.col(0));
    score.brakes = status.brakes;
    score.sighting = sightings_.meanDistance();
    score.replans = status.replans;
    result_.goal = status.goal;
    result_.replan_times = loop_.replanTimes();
    result_.fusion_times = loop_.fusionTimes();

    const LimitSettings& settings = scenario_.settings.limits;
    const Limits limits = Limits::ofPosition(settings);
    const auto within = [&](const std::string& name, double peak, double limit) {
      require(peak <= limit * 1.001,
              name + " reached " + toText(peak) + ", above its limit of " + toText(limit));
    };
    const double handed_over =
        scenario_.faults.start_speed + 10 * scenario_.simulator.estimator.jitter;  // as estimated
    within("speed", score.speed, std::max(limits.velocity, handed_over));
    within("acceleration", score.acceleration, limits.acceleration);
    within("jerk", score.jerk, limits.jerk);
    within("yaw rate", score.yaw_rate, settings.max_yaw_rate);
    within("yaw acceleration", score.yaw_acceleration, settings.max_yaw_acc);
    within("the step in position", score.jump, kLargestJump);
    if (scenario_.settings.ros.output != "px4ctrl")
      within("the wait for a command", score.silence, kLongestSilence);
    within("feed-forward", feed_forward_, feedForwardBound(scenario_.settings.vehicle));
    // The promise excepts a hand-over from which no stop can be verified.
    require((score.outcome != "collision" || audit_.isHandingOver()) && score.outcome != "too_high" &&
                score.outcome != "bad_command",
            score.outcome);
    return result_;
  }

 private:
  void require(bool kept, const std::string& breach) {
    if (!kept && result_.broken.empty()) result_.broken = "at " + toText(loop_.time()) + " s: " + breach;
  }

  void followStep(const Pose& step) {
    require(scenario_.simulator.estimator.jump_at >= 0, "the command stepped, though the estimate did not");
    last_command_ = moved(last_command_, step);
  }

  void scoreCommand(const Vec3& estimate) {
    const Command& command = loop_.command();
    const double waited = loop_.time() - std::exchange(last_command_time_, loop_.time());
    Score& score = result_.score;
    finite_ = command.position.allFinite() && command.velocity.allFinite() &&
              (command.acceleration + command.feed_forward).allFinite() &&
              std::isfinite(command.yaw + command.yaw_rate + command.yaw_feed_forward);
    feed_forward_ = std::max(feed_forward_, command.feed_forward.norm());
    score.tracking = std::max(score.tracking, (command.position - estimate).norm());
    score.silence = std::max(score.silence, waited);
    if (finite_ && !isMovedToVehicle(command, estimate)) score.addCommand(last_command_, command, waited);
    last_command_ = command;
    took_restart_ = false;
  }

  /// The one step of its own that the promise allows a command: from rest to the vehicle, when the status
  /// says so.
  bool isMovedToVehicle(const Command& command, const Vec3& estimate) const {
    const bool announced =
        loop_.planner().status().reason.find("moved to the vehicle") != std::string::npos ||
        loop_.planner().status().goal.result != GoalResult::kUnderWay;
    return announced && took_restart_ && last_command_.velocity.norm() < 0.05 &&
           (command.position - estimate).norm() < scenario_.settings.vehicle.tracking_limit;
  }

  std::string outcome(const Vec3& place) {
    const Score& score = result_.score;
    if (!finite_) return "bad_command";
    if (!result_.contact.empty()) return "hit_mover";
    if (score.clearance < body_) return "collision";
    if (place.z() > std::max(scenario_.settings.limits.max_height, scenario_.start.z()) + 0.3)
      return "too_high";

    const GoalResult goal = loop_.planner().status().goal.result;
    const bool dead = loop_.plannerIsDead();
    const bool resting = loop_.held() && loop_.clock() > loop_.held()->position.endTime() + 1;
    const bool over = dead || (goal != GoalResult::kUnderWay && !loop_.goalIsPending());
    if (arrival_ >= 0 && goal == GoalResult::kReached)
      return loop_.time() > arrival_ + kAfterwards ? "reached" : "";
    if (over && resting) return dead ? "no_planner" : nameOf(goal);
    return loop_.time() > scenario_.timeLimit() ? "timeout" : "";
  }

  const LockStep& loop_;
  const Scenario& scenario_;
  const World& world_;
  double body_;
  Audit& audit_;
  Sightings sightings_;
  Encounters encounters_;
  FlightResult result_;
  Command last_command_;
  double last_command_time_;
  double arrival_ = -1;
  double feed_forward_ = 0;  ///< the most so far
  bool finite_ = true;
  bool took_restart_ = false;  ///< since the last command
};

}  // namespace

FlightResult fly(LockStep& loop, const FlightWatcher& watch) {
  const Scenario& scenario = loop.scenario();
  Audit audit(loop);
  while (loop.time() < 0) {
    loop.tick();
    audit.observe();
  }
  loop.sendGoal();
  Judge judge(loop, audit);
  do {
    const double cancel_in = scenario.faults.cancel_at - loop.time();
    if (cancel_in >= 0 && cancel_in < LockStep::kTick) loop.planner().cancel();
    loop.tick();
    if (watch) watch(loop);
  } while (judge.observe());
  return judge.finish();
}

FlightResult fly(const Scenario& scenario, const FlightWatcher& watch) {
  LockStep loop(scenario);
  return fly(loop, watch);
}

}  // namespace raptor
