#include "raptor/tools/flight.h"

#include <utility>

#include "raptor/common/text.h"
#include "raptor/tools/sightings.h"
#include "raptor/trajectory/limits.h"

namespace raptor {
namespace {

constexpr double kAfterwards = 2;  // s that scoring goes on after an arrival

class Judge {
 public:
  explicit Judge(const LockStep& loop)
      : loop_(loop),
        scenario_(loop.scenario()),
        world_(*scenario_.world),
        body_(scenario_.settings.vehicle.body_radius),
        sightings_(world_),
        last_command_(loop.command()) {}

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
    score.tracking = std::max(score.tracking, (loop_.command().position - estimate).norm());
    if (loop_.tookTrajectory()) audit(*loop_.held());
    if (loop_.commanded()) scoreCommand();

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
    within("speed", score.speed, std::max(limits.velocity, scenario_.conditions.start_speed));
    within("acceleration", score.acceleration, limits.acceleration);
    within("jerk", score.jerk, limits.jerk);
    within("yaw rate", score.yaw_rate, settings.max_yaw_rate);
    within("yaw acceleration", score.yaw_acceleration, settings.max_yaw_acc);
    require(score.outcome != "collision" && score.outcome != "too_high" && score.outcome != "bad_command" &&
                score.outcome != "timeout",
            score.outcome);
    return result_;
  }

 private:
  void require(bool kept, const std::string& breach) {
    if (!kept && result_.broken.empty()) result_.broken = "at " + toText(loop_.time()) + " s: " + breach;
  }

  void scoreCommand() {
    const Command& command = loop_.command();
    finite_ = command.position.allFinite() && command.velocity.allFinite() &&
              command.acceleration.allFinite() && std::isfinite(command.yaw + command.yaw_rate);
    // A move of the command to the vehicle is the one step that the promise allows.
    if (finite_ && !std::exchange(restarted_, false))
      result_.score.addCommand(last_command_, command, 2 * LockStep::kTick);
    last_command_ = command;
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
  void audit(const Trajectory& held) {
    restarted_ |= held.restarts;
    const Curve<3>& curve = held.position;
    require(curve.endsAtRest(), "a trajectory does not end at rest");
    const Pose to_world = loop_.estimatorFrame().inverse();
    const double fastest = std::max(scenario_.settings.limits.max_vel, scenario_.conditions.start_speed);
    for (double time = loop_.time(); time < curve.endTime() && result_.broken.empty();) {
      const Vec3 place = to_world * curve.at(time).position;
      const double room = world_.distance(place) - body_ + misplacement(place);
      if (room < 0) require(false, "a trajectory would touch the world at " + toText(place));
      time += std::max(room, 0.02) / fastest;
    }
  }

  std::string outcome(const Vec3& place) {
    const Score& score = result_.score;
    if (!finite_) return "bad_command";
    if (score.clearance < body_) return "collision";
    if (place.z() > std::max(scenario_.settings.limits.max_height, scenario_.start.z()) + 0.3)
      return "too_high";

    const GoalResult goal = loop_.planner().status().goal.result;
    const bool dead = scenario_.conditions.kill_at >= 0 && loop_.time() > scenario_.conditions.kill_at;
    const bool resting = loop_.held() && loop_.time() > loop_.held()->position.endTime() + 1;
    const bool over = dead || goal != GoalResult::kUnderWay;
    if (arrival_ >= 0 && goal == GoalResult::kReached)
      return loop_.time() > arrival_ + kAfterwards ? "reached" : "";
    if (over && resting) return dead ? "no_planner" : nameOf(goal);
    return loop_.time() > scenario_.timeLimit() ? "timeout" : "";
  }

  const LockStep& loop_;
  const Scenario& scenario_;
  const World& world_;
  double body_;
  Sightings sightings_;
  FlightResult result_;
  Command last_command_;
  double arrival_ = -1;
  bool finite_ = true;
  bool restarted_ = false;
};

}  // namespace

FlightResult fly(LockStep& loop, const FlightWatcher& watch) {
  while (loop.time() < 0) loop.tick();
  const Scenario& scenario = loop.scenario();
  loop.planner().setFollowing(false);
  loop.planner().setGoal(scenario.waypoints, loop.time());
  Judge judge(loop);
  do {
    const double cancel_in = scenario.conditions.cancel_at - loop.time();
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
