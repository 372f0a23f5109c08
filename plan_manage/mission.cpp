#include "raptor/plan_manage/mission.h"

#include <utility>

#include "raptor/common/text.h"
#include "raptor/plan_manage/trajectory_server.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

constexpr double kFramePeriod = 1.0 / 30;  // s, that a frame may wait to be taken
constexpr double kFaultShown = 3;          // s
constexpr double kLongestOutage = 30;      // s, after which a goal is given up
constexpr int kMostLosses = 10;
constexpr const char* kBlind =
    "the camera is blind: its readings went all at once, as in glare or under a cover";

std::optional<std::string> faultOfGoal(const Path& waypoints, const LimitSettings& limits) {
  constexpr double kFarthest = 1e6;  // m
  if (waypoints.empty()) return "the list of waypoints is empty";
  for (const Vec3& point : waypoints) {
    if (!(point.norm() < kFarthest)) return "the goal is not finite, or over 1000 km from the origin";
    if (point.z() > limits.max_height)
      return toText(point) + " is above max_height, " + toText(limits.max_height);
    if (point.z() < limits.min_height)
      return toText(point) + " is below min_height, " + toText(limits.min_height);
  }
  return std::nullopt;
}

template <int Dim>
Curve<Dim> takeOver(const Curve<Dim>& held, double now, const Curve<Dim>& next) {
  if (next.startTime() <= now) return next.between(now, std::max(now, next.endTime()));
  Curve<Dim> whole = held.between(now, next.startTime());
  whole.append(next);
  whole.settle();
  return whole;
}

}  // namespace

Mission::Mission(const Settings& settings)
    : settings_(settings), mapper_(settings), replanner_(settings), tracking_(settings.vehicle) {
  status_.reason = *missingInput(0);
}

void Mission::addOdometry(const Odometry& odometry) {
  const auto fault = mapper_.add(odometry);
  take(fault);
  if (fault) return;
  if (mapper_.poses().restarts() != std::exchange(odometry_restarts_, mapper_.poses().restarts())) {
    loseFrame("the odometry jumped for good, so the map and the goal no longer apply");
  }
  if (held_ && odometry.stamp > restart_time_) {
    // The held trajectory begins at the last replan, so older odometry is carried forward to meet it.
    const Odometry& latest = mapper_.poses().latest();
    const double time = std::max(latest.stamp, held_->position.startTime());
    const State<3> command = held_->position.at(time);
    const Vec3 position = latest.pose.position + latest.velocity * std::min(time - latest.stamp, 0.2);
    tracking_.observe(latest.stamp, position, command);
  }
}

void Mission::take(const std::optional<std::string>& fault) {
  if (fault) return reportFault(*fault);
  const bool fused = mapper_.fuseNewest();
  if (fused && mapper_.map().sight() == Sight::kBlind) reportFault(kBlind);  // the lidar goes on
  if (!fused) return;
  fresh_ = true;
  trustNearSpace(mapper_.poses().latest());
}

void Mission::reportFault(const std::string& fault) {
  status_.fault = fault;
  fault_time_ = kInfinity;  // until update() knows the time
}

/// The two kinds of unknown space that count as free: where the body is, and, at the start, the near blind
/// zone on the side that the sensor faces.
void Mission::trustNearSpace(const Odometry& odometry) {
  const Vec3& here = odometry.pose.position;
  const double body = settings_.vehicle.body_radius;
  const Vec3 half_voxel = Vec3::Constant(settings_.map.resolution / 2);
  mapper_.map().trust(here, body, [&](const Vec3& centre) {
    return ((centre - here).cwiseAbs() - half_voxel).cwiseMax(0.0).norm() < body;
  });

  if (!journey_ || !start_) return;
  if (!start_->holds(here)) return start_.reset();
  start_->trust(bearing(odometry.pose.rotation.col(0)), envelope(), mapper_.map());
}

std::optional<std::string> Mission::missingInput(double now) const {
  const double timeout = settings_.sensor.timeout;
  const auto unless_dropped = [&](const std::string& silence) {
    return status_.fault.empty() ? silence : "no usable depth: " + status_.fault;
  };
  if (mapper_.poses().empty()) return "no odometry has arrived";
  const double odometry_age = now - mapper_.poses().latest().stamp;
  if (odometry_age > timeout) return "odometry has stopped, or its stamps are behind the clock";
  if (odometry_age < -timeout) return "odometry stamps are ahead of the clock";
  if (mapper_.receivedStamp() == -kInfinity) return unless_dropped("no depth has arrived");
  if (now - mapper_.fusedStamp() <= timeout) return std::nullopt;
  if (mapper_.map().sight() == Sight::kBlind && now - mapper_.receivedStamp() <= timeout) return kBlind;
  if (std::abs(mapper_.receivedStamp() - mapper_.fusedStamp()) > settings_.map.period)
    return "depth stamps do not match those of the odometry";
  return unless_dropped("depth has stopped, or its stamps are behind the clock");
}

void Mission::countGoal(GoalResult result, const std::string& detail) {
  abandon(GoalResult::kReplaced, "a new goal came");
  status_.previous = status_.goal;
  status_.goal = {status_.goal.id + 1, result, detail};
  status_.waypoints = status_.waypoints_passed = 0;
}

void Mission::setGoal(const Path& waypoints, double now) {
  if (const auto fault = faultOfGoal(waypoints, settings_.limits))
    return countGoal(GoalResult::kInvalidGoal, *fault);
  if (const auto missing = missingInput(now)) return countGoal(GoalResult::kNotReady, *missing);
  if (following_) return countGoal(GoalResult::kNotReady, "a pilot has control");

  countGoal(GoalResult::kUnderWay, "");
  status_.waypoints = static_cast<int>(waypoints.size());
  status_.goal_position = waypoints.back();
  journey_.emplace(waypoints, settings_, replanner_);
  losses_ = 0;
  fresh_ = true;

  trustNearSpace(mapper_.poses().latest());
}

void Mission::abandon(GoalResult result, const std::string& detail) {
  if (!journey_) return;
  status_.goal = {status_.goal.id, result, detail};
  journey_.reset();
  replanner_.insight() = {};
}

/// Drops all that was planned in a frame, or on a clock, that no longer exists.
void Mission::loseFrame(const std::string& why) {
  abandon(GoalResult::kInputLost, why);
  held_.reset();
  flown_to_.setConstant(kInfinity);
}

void Mission::setFollowing(bool following) {
  if (following) abandon(GoalResult::kTrackingLost, "a pilot took control");
  if (following_ && !following) held_.reset();
  following_ = following;
}

void Mission::adopt(const Trajectory& held) {
  if (!isWhole(held)) return reportFault("the server's trajectory is malformed");
  if (!held_) start_.emplace(held.position.end().position, settings_);  // a new planner, with an empty map
  held_ = held;
  held_->restarts = halted_ = false;
}

Envelope Mission::envelope() const {
  Envelope envelope;
  envelope.limits = envelope.cruise = Limits::ofPosition(settings_.limits);
  envelope.yaw = Limits::ofYaw(settings_.limits);
  envelope.heights = {settings_.limits.min_height, settings_.limits.max_height};
  envelope.view = mapper_.view().value_or(FieldOfView());
  envelope.radius = settings_.vehicle.body_radius + tracking_.margin();
  envelope.resolution = settings_.map.resolution;
  envelope.latency = kFramePeriod + settings_.map.period + settings_.planner.lead;
  const double sight = std::min(envelope.view.range, settings_.planner.horizon) - envelope.safeDistance();
  const double in_sight = envelope.limits.stoppableSpeed(std::max(sight, 0.2), 2 * envelope.latency);
  envelope.cruise.velocity = std::min({envelope.limits.velocity, in_sight, tracking_.speedCap()});
  return envelope;
}

Verifier Mission::verifier(const Envelope& envelope, double time) const {
  return {mapper_.map().grid(), envelope.radius, envelope.heights, envelope.limits,
          held_->position.at(time).position};
}

std::optional<Trajectory> Mission::update(double now) {
  if (!std::isfinite(now)) return std::nullopt;
  if (now < now_ - 1) {  // as when a bag starts again
    loseFrame("the clock went back");
    mapper_ = Mapper(settings_);
    odometry_restarts_ = 0;
    moved_time_ = fault_time_ = -kInfinity;
  }
  now_ = now;
  const bool braking = held_ && now >= held_->brake_time && held_->position.at(now).velocity.norm() > 0.05;
  status_.brakes += static_cast<int>(braking && !braking_);
  braking_ = braking;
  std::optional<Trajectory> next = decide(now);
  if (next) held_ = next;
  report(now);
  return next;
}

std::optional<Trajectory> Mission::decide(double now) {
  const auto missing = missingInput(now);
  const bool located =
      !mapper_.poses().empty() && std::abs(now - mapper_.poses().latest().stamp) < settings_.sensor.timeout;
  if (missing) {
    enter(FlightState::kWaiting, *missing);
    if (now - ready_time_ > kLongestOutage) abandon(GoalResult::kInputLost, *missing);
  } else {
    ready_time_ = now;
  }
  if (located && (!held_ || following_)) {
    if (!missing && following_)
      enter(FlightState::kFollowing, "the vehicle is not under the planner's control");
    if (held_ && now - restart_time_ < kFramePeriod) return std::nullopt;
    startAnewIfMoved();
    return restartAtVehicle(now, true);
  }
  if (!held_) return std::nullopt;
  if (located && (lost_ || tracking_.isLost())) return recoverTracking(now);
  if (missing) return halt(now);
  if (journey_) return fly(now);
  enter(now < held_->position.endTime() ? FlightState::kStopping : FlightState::kIdle, "");
  return halt(now);
}

/// A place to which the vehicle was carried or piloted is a start. One to which it flew by itself is not.
void Mission::startAnewIfMoved() {
  const Vec3& here = mapper_.poses().latest().pose.position;
  if (start_ || !((here - flown_to_).norm() < settings_.vehicle.tracking_limit))
    start_.emplace(here, settings_);
}

std::optional<Trajectory> Mission::recoverTracking(double now) {
  lost_ = true;
  enter(FlightState::kStopping, "tracking is lost: the vehicle is far from the command");
  if (!halted_ || now < held_->position.endTime()) return halt(now);
  lost_ = false;
  if (!tracking_.isLost() && tracking_.error() < settings_.vehicle.tracking_limit / 2) return std::nullopt;
  if (++losses_ > kMostLosses) abandon(GoalResult::kTrackingLost, "the vehicle does not follow the commands");
  if (!journey_) startAnewIfMoved();
  moved_time_ = now;
  return restartAtVehicle(now, false);
}

std::optional<Trajectory> Mission::fly(double now) {
  if (!fresh_) return std::nullopt;
  const double time = now + settings_.planner.lead;
  const Envelope room = envelope();
  const Verifier judge = verifier(room, time);
  const Journey::Step step = journey_->step(
      {time, *held_, mapper_.poses().latest(), mapper_.map(), room, judge, start_ ? &*start_ : nullptr});
  status_.waypoints_passed = journey_->waypointsPassed();
  if (step.searched) return std::nullopt;  // that may have taken a while, so plan from a fresh `now`
  fresh_ = false;

  if (step.result != GoalResult::kUnderWay) {
    abandon(step.result, step.reason);
    enter(FlightState::kStopping, "");
    return halt(now);
  }

  std::string reason = step.reason;
  if (reason.empty() && room.cruise.velocity < room.limits.velocity) {
    reason = room.cruise.velocity == tracking_.speedCap()
                 ? "slowed, because the vehicle lags behind the command"
                 : "the speed is capped by the sensor's range";
  }
  enter(step.looking ? FlightState::kLooking : FlightState::kFlying, reason);
  status_.replans += static_cast<int>(step.replanned);
  status_.reaction_time = time - mapper_.fusedStamp();
  flown_to_ = held_->position.at(time).position;
  halted_ = false;
  std::optional<Commitment> motion = step.motion;
  if (!motion && judge.firstViolation(held_->position, time))
    motion = stopFrom(held_->position, time, judge, room.limits);
  const bool yaw_fits = step.yaw && step.yaw->endsAtRest() && withinLimits(*step.yaw, room.yaw);
  if (!motion && !yaw_fits) return std::nullopt;
  return splice(now, motion, yaw_fits ? *step.yaw : held_->yaw);
}

std::optional<Trajectory> Mission::halt(double now) {
  if (std::exchange(halted_, true)) return std::nullopt;
  const double time = now + settings_.planner.lead;
  const Envelope room = envelope();
  const Curve<1> yaw = straightBrake(time, held_->yaw.at(time), room.yaw);
  replanner_.forget();
  return splice(now, stopFrom(held_->position, time, verifier(room, time), room.limits),
                withinLimits(yaw, room.yaw) ? yaw : held_->yaw);
}

Trajectory Mission::restartAtVehicle(double now, bool moving) {
  constexpr double kHovering = 0.3;  // m/s
  const Odometry& odometry = mapper_.poses().latest();
  State<3> state{odometry.pose.position};
  if (moving && odometry.velocity.norm() > kHovering) {
    state.velocity = odometry.velocity;
    state.position += odometry.velocity * (now - odometry.stamp);
  }
  tracking_.reset();
  replanner_.forget();
  restart_time_ = now;
  halted_ = true;
  lost_ = false;
  return {straightBrake(now, state, Limits::ofPosition(settings_.limits)),
          Curve<1>(now, {Vec<1>(bearing(odometry.pose.rotation.col(0)))}), kInfinity, true};
}

/// The held trajectory up to the moment at which the new parts take over, and then those.
Trajectory Mission::splice(double now, const std::optional<Commitment>& motion, const Curve<1>& yaw) const {
  return {takeOver(held_->position, now, motion ? motion->curve : held_->position),
          takeOver(held_->yaw, now, yaw), motion ? motion->brake_time : held_->brake_time, false};
}

void Mission::enter(FlightState state, std::string reason) {
  status_.state = state;
  status_.reason = std::move(reason);
}

void Mission::report(double now) {
  fault_time_ = std::min(fault_time_, now);
  if (now - fault_time_ > kFaultShown) status_.fault.clear();
  if (now - moved_time_ < kFaultShown && status_.state != FlightState::kWaiting && !lost_) {
    status_.reason = "tracking was lost, and the command was moved to the vehicle";
  }
  status_.map_age = now - mapper_.fusedStamp();
  status_.tracking_error = tracking_.error();
  status_.speed_cap = mapper_.view() ? envelope().cruise.velocity : 0;
}

}  // namespace raptor
