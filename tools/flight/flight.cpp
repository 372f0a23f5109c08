#include "raptor/tools/flight/flight.h"

#include <utility>

#include "raptor/common/text.h"
#include "raptor/tools/flight/seen_space.h"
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
  Judge(const LockStep& loop, SeenSpace& seen)
      : loop_(loop),
        scenario_(loop.scenario()),
        world_(*scenario_.world),
        body_(scenario_.settings.vehicle.body_radius),
        seen_(seen),
        sightings_(world_),
        last_command_(loop.command()),
        last_command_time_(loop.time()),
        hands_over_(scenario_.faults.start_speed > 0) {
    seen_.addStart(loop.vehicle().pose.position);
    if (hands_over_ && loop.held()) seen_.addStart(loop.held()->position.end().position);
  }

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
    score.clearance = std::min(score.clearance, world_.distance(place));
    const LockStep::Events& events = loop_.events();
    if (events.sensed) seen_.addView(vehicle.pose);
    if (events.step) followStep(*events.step);
    if (events.took_plan) audit(*loop_.held(), events.plan_is_emergency);
    if (loop_.commanded()) scoreCommand(estimate);
    score.silence = std::max(score.silence, loop_.time() - last_command_time_);

    sightings_.observe(loop_);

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
    // The promise excepts a hand-over from which no stop can be verified.
    require((score.outcome != "collision" || hands_over_) && score.outcome != "too_high" &&
                score.outcome != "bad_command" && score.outcome != "timeout",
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
              command.acceleration.allFinite() && std::isfinite(command.yaw + command.yaw_rate);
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

  /// How far the errors of the estimate and of the calibration, which the promise leaves out, can have moved
  /// the map at `place`. It has drifted since it was seen, about half of the sensor's range ago.
  double misplacement(const Vec3& place) const {
    const SimulatorSettings& simulator = scenario_.simulator;
    const double turn = simulator.camera.mount_error +
                        std::abs(simulator.camera.stamp_error) * scenario_.settings.limits.max_yaw_rate;
    return turn * (place - loop_.vehicle().pose.position).norm() +
           simulator.estimator.drift * scenario_.settings.sensor.max_range / 2 +
           2 * simulator.estimator.jitter;
  }

  /// The first part of the promise, for a trajectory flown to its end.
  void audit(const Trajectory& held, bool is_emergency) {
    const Curve<3>& curve = held.position;
    require(curve.endsAtRest(), "a trajectory does not end at rest");
    const Pose to_world = loop_.estimatorFrame().inverse();
    const bool restarted = scenario_.faults.restart_at >= 0 && loop_.time() > scenario_.faults.restart_at;
    if (held.restarts || (restarted && !std::exchange(is_new_planner_, true)))
      seen_.addStart(to_world * curve.end().position);
    took_restart_ |= held.restarts;
    hands_over_ &= is_emergency;
    if (hands_over_) return;

    const double fastest = std::max(scenario_.settings.limits.max_vel, scenario_.faults.start_speed);
    for (double time = loop_.clock(); time < curve.endTime() && result_.broken.empty();) {
      const Vec3 place = to_world * curve.at(time).position;
      const double room = world_.distance(place) - body_ + misplacement(place);
      if (room < 0) require(false, "a trajectory would touch the world at " + toText(place));
      if (!is_emergency) requireSeen(place);
      time += std::clamp(room, 0.02, 0.3) / fastest;
    }
  }

  /// The body's centre, top and bottom.
  void requireSeen(const Vec3& place) {
    constexpr double kSlack = 0.05;  // m
    for (const double height : {0.0, body_, -body_}) {
      const Vec3 point = place + height * Vec3::UnitZ();
      if (!seen_.includes(point, kSlack + misplacement(place)))
        require(false, "a trajectory enters space that was never seen, at " + toText(point));
    }
  }

  std::string outcome(const Vec3& place) {
    const Score& score = result_.score;
    if (!finite_) return "bad_command";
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
  SeenSpace& seen_;
  Sightings sightings_;
  FlightResult result_;
  Command last_command_;
  double last_command_time_;
  bool hands_over_;  ///< from a pilot, and no verified plan has been taken since
  bool is_new_planner_ = false;
  double arrival_ = -1;
  bool finite_ = true;
  bool took_restart_ = false;  ///< since the last command
};

}  // namespace

FlightResult fly(LockStep& loop, const FlightWatcher& watch) {
  const Scenario& scenario = loop.scenario();
  SeenSpace seen(scenario);
  while (loop.time() < 0) {
    loop.tick();
    if (loop.events().sensed) seen.addView(loop.vehicle().pose);
  }
  loop.sendGoal();
  Judge judge(loop, seen);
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
