#include "raptor/plan_manage/server/arbiter.h"

#include <utility>

#include "raptor/trajectory/brake.h"
#include "raptor/vehicle/pose_history.h"

namespace raptor {
namespace {

struct ArbiterTuning {
  // The link to the planner, in seconds.
  double oldest_plan = 0.5;    ///< that may restart the command
  double longest_silence = 1;  ///< of a planner that is alive
  double news_period = 0.1;    ///< at most, between two reports to it

  // Falling silent, for a controller that wants no idle commands.
  double silent_after = 1;  ///< s at rest
  double fading = 0.5;      ///< s in which feed-forward fades before that

  // While the command follows the vehicle.
  double into_the_brake = 0.15;  ///< s
  double below = 0.3;            ///< m, on the ground

  // Telling that the autopilot ignores the command.
  double slower_by = 1;          ///< m/s, the vehicle than the command
  double sure_after = 0.2;       ///< s of that
  double glitch = 0.04;          ///< s, up to which it means nothing
  double stale_odometry = 0.12;  ///< s, after which the odometry tells nothing
};
constexpr ArbiterTuning kArbiterTuning;

Trajectory joining(Trajectory plan) {
  plan.restarts = false;
  return plan;
}

}  // namespace

Arbiter::Arbiter(const Settings& settings)
    : settings_(settings),
      profile_(AutopilotProfile::of(settings)),
      estimate_(settings.vehicle.twist_frame),
      feed_forward_(settings) {
  vehicle_.is_offboard = !profile_.uses_mavros;
}

void Arbiter::changeController(const Settings& settings) {
  profile_ = AutopilotProfile::of(settings);
  feed_forward_ = FeedForward(settings);
}

void Arbiter::setAutopilot(bool armed, const std::string& mode) {
  vehicle_.mode = mode;
  vehicle_.is_offboard = armed && isOffboardMode(mode);
  vehicle_.is_disarmed = !armed && !mode.empty();  // MAVROS gives no mode once its link is lost
}

void Arbiter::setLanded(bool landed, double now) {
  vehicle_.was_landed = landed;
  vehicle_.landed_time = now;
}

void Arbiter::standBy() {
  stands_by_ = has_news_ = true;
  flies_own_motion_ = control() == Control::kRaptor && held() && !profile_.idles_in_silence;
}

void Arbiter::flyOwnMotion(const Trajectory& motion) {
  replace(motion);
  flies_own_motion_ = true;
}

/// An autopilot's own take-off ends with the first setpoint.
void Arbiter::stopOwnMotion(double now) {
  if (!flies_own_motion_) {
    brakeAtVehicle(now);
  } else if (held()) {
    replace({straightBrake(now, held()->position.at(now), Limits::ofPosition(limits())), held()->yaw,
             kInfinity, true});
  }
  flies_own_motion_ = held().has_value();
}

void Arbiter::resume() {
  stands_by_ = false;
  has_news_ = true;
}

std::optional<Pose> Arbiter::addOdometry(const Odometry& odometry) {
  const OdometryFilter::Verdict verdict = estimate_.add(odometry, commanded());
  if (!verdict.isBelieved()) return std::nullopt;
  heard_time_ = now_;
  const bool stepped = verdict.kind == OdometryFilter::Kind::kStep;
  if (stepped) feed_forward_.move(verdict.change);
  feed_forward_.observe(*estimate_.latest());
  if (!stepped) return std::nullopt;
  last_step_ = {odometry.stamp, verdict.change};
  if (held()) replace(moved(*held(), verdict.change));
  return verdict.change;
}

void Arbiter::hearPlanner(double now, bool wants_control) {
  planner_time_ = now;
  planner_wants_control_ = wants_control;
}

bool Arbiter::isPlannerAlive(double now) const {
  return std::abs(now - planner_time_) < kArbiterTuning.longest_silence;
}

bool Arbiter::offer(const Trajectory& plan, uint32_t id, double now) {
  if (control() != Control::kRaptor) return false;
  const double age = now - plan.position.startTime();
  if (!plan.restarts && age < 4 * kArbiterTuning.oldest_plan) news_.delay = std::max(news_.delay, age);

  if (now >= now_ && age > -kArbiterTuning.oldest_plan && take(plan, now))
    return true;  // or else it is of another clock
  news_.refused_id = id;
  news_.was_late = !plan.restarts && !hasJustStepped(now) && held() && !held()->restarts;
  has_news_ = true;
  return false;
}

bool Arbiter::take(const Trajectory& plan, double now) {
  // One that was made before the estimate's last step is in the frame from before it.
  if (held() && (server_.offer(joining(plan)) ||
                 (hasJustStepped(now) && server_.offer(joining(moved(plan, last_step_->second))))))
    return true;
  if (!plan.restarts || !mayRestart(plan, now) || !server_.offer(plan)) return false;
  feed_forward_.interrupt();
  return true;
}

bool Arbiter::hasJustStepped(double now) const {
  return last_step_ && std::abs(now - last_step_->first) < kArbiterTuning.oldest_plan;
}

/// A trajectory that is still being flown is never left for one that starts elsewhere.
bool Arbiter::mayRestart(const Trajectory& plan, double now) const {
  if (!isLocated(now) || now - plan.position.startTime() > kArbiterTuning.oldest_plan) return false;
  if (held() && now < held()->position.endTime()) return false;
  const Vec3 vehicle = stateToTakeOver(*estimate_.latest(), now).position;
  return (plan.at(now).position - vehicle).norm() < settings_.vehicle.tracking_limit;
}

std::optional<Command> Arbiter::command(double now) {
  keepTime(now);
  if (control() == Control::kRaptor && isIgnored(now)) {
    brakeAtVehicle(now);
    is_overruled_ = flies_own_motion_ = profile_.ignoring == AutopilotProfile::Ignoring::kPilot;
    ++news_.own_changes;
    has_news_ = true;
  }
  const bool has_ended =
      !stands_by_ &&
      (isGrounded() || (profile_.idles_in_silence && restingFor(now) > kArbiterTuning.silent_after));
  if (vehicle_.has_pilot || !vehicle_.is_offboard || !held() || has_ended)
    is_overruled_ = flies_own_motion_ = false;

  const Control next = chooseControl(now);
  const Control last = std::exchange(news_.control, next);
  has_news_ |= next != last;
  if (next == Control::kPilot) feed_forward_.forgetWind();
  if (next != Control::kRaptor) return flies_own_motion_ ? flyHeld(now, false) : followVehicle(now);

  const bool takes_over = held() ? last != Control::kRaptor : isPlannerAlive(now) && isLocated(now);
  if (takes_over) {
    if (!flies_own_motion_) brakeAtVehicle(now);
    ++news_.own_changes;
    has_news_ = true;
  }
  flies_own_motion_ = false;
  return flyHeld(now, true);
}

Control Arbiter::chooseControl(double now) const {
  if (vehicle_.has_pilot || !vehicle_.is_offboard || is_overruled_) return Control::kPilot;
  if (stands_by_ || isGrounded() || !news_.hindrance.empty()) return Control::kNobody;
  if (!profile_.idles_in_silence || isWanted(now)) return Control::kRaptor;
  return control() == Control::kRaptor && restingFor(now) < kArbiterTuning.silent_after ? Control::kRaptor
                                                                                        : Control::kNobody;
}

/// A goal may lift it through the air that `sensor.clear_above` vouches for, if setpoints can.
bool Arbiter::isGrounded() const {
  const bool may_lift = settings_.sensor.clear_above > 0 && isWanted(now_) && !profile_.has_take_off_command;
  return vehicle_.landed(now_) == true && !may_lift;
}

/// Negative while the held trajectory moves.
double Arbiter::restingFor(double now) const { return held() ? now - held()->endTime() : kInfinity; }

/// Some controllers go on with their last command, so feed-forward fades before a silence.
std::optional<Command> Arbiter::flyHeld(double now, bool learns) {
  if (!server_.command(now)) return std::nullopt;
  const bool falls_silent = profile_.idles_in_silence && !(isWanted(now) && learns);
  const double share =
      falls_silent ? std::clamp((0.8 * kArbiterTuning.silent_after - restingFor(now)) / kArbiterTuning.fading,
                                0.0, 1.0)
                   : 1;
  feed_forward_.setLearning(learns && vehicle_.landed(now) != true);
  return feed_forward_.command(*held(), now, share);
}

std::optional<Command> Arbiter::followVehicle(double now) {
  // An autopilot may obey a second before it says so. Meanwhile it gets the part of the brake that slows it.
  // On the ground, PX4 takes off for any setpoint that is above its estimate, which wanders.
  brakeAtVehicle(now);
  if (!held() || profile_.idles_in_silence) return std::nullopt;
  Command following = held()->at(now);
  following.acceleration = held()->at(now + kArbiterTuning.into_the_brake).acceleration;
  if (vehicle_.landed(now) != true) return following;
  Command standing{following.position - kArbiterTuning.below * Vec3::UnitZ()};
  standing.yaw = following.yaw;
  return standing;
}

bool Arbiter::isLocated(double now) const {
  return estimate_.latest() && std::abs(now - estimate_.latest()->stamp) < settings_.sensor.timeout;
}

/// MAVROS tells of the mode once a second, so a shorter spell in another one never shows, and px4ctrl's own
/// switch does not show at all. But the vehicle falls behind, and would surge to catch up.
bool Arbiter::isIgnored(double now) {
  using Ignoring = AutopilotProfile::Ignoring;
  if (profile_.ignoring == Ignoring::kNothing || !held() || held()->restarts || !isLocated(now)) return false;
  if (now - heard_time_ >
      kArbiterTuning.stale_odometry) {  // the command has gone on, and nothing says that the vehicle has not
    obeyed_time_ = now;
    return false;
  }
  const Odometry& vehicle = *estimate_.latest();
  const Command wanted = held()->at(std::max(vehicle.stamp, held()->position.startTime()));
  const double speed = wanted.velocity.norm();
  const double slower_by = speed - vehicle.velocity.norm();
  const bool is_slow = slower_by > std::max(kArbiterTuning.slower_by, speed / 4);
  const double behind = (wanted.position - vehicle.pose.position).norm();
  const bool may_be_a_pilot = profile_.ignoring == Ignoring::kPilot;
  const bool is_left_behind =
      may_be_a_pilot && slower_by > speed / 2 && behind > settings_.vehicle.tracking_limit / 2;
  if (!is_slow && !is_left_behind) obeyed_time_ = now;
  // To take it for a pilot ends the goal, and a velocity from poses alone is noisy.
  return now - obeyed_time_ >
         (may_be_a_pilot || !vehicle.has_twist ? kArbiterTuning.sure_after : kArbiterTuning.glitch);
}

/// Without odometry there is nothing to stay with, and an old place must not be sent.
void Arbiter::brakeAtVehicle(double now) {
  feed_forward_.interrupt();
  obeyed_time_ = now;
  if (!isLocated(now)) {
    server_ = {};
    return;
  }
  const Odometry& vehicle = *estimate_.latest();
  server_.offer({straightBrake(now, stateToTakeOver(vehicle, now), Limits::ofPosition(settings_.limits)),
                 Curve<1>(now, {Vec<1>(bearing(vehicle.pose.rotation.col(0)))}), kInfinity, true});
}

/// On a clock that has gone back, the trajectory goes on from where it was.
void Arbiter::keepTime(double now) {
  const double last = std::exchange(now_, now);
  if (now >= last || !held()) return;
  replace(delayed(*held(), now - (last + FlightServer::kCommandPeriod)));
  ++news_.own_changes;
  has_news_ = true;
}

/// With the same motion in other terms.
void Arbiter::replace(const Trajectory& trajectory) {
  server_ = {};
  server_.offer(trajectory);
  server_.command(now_);
}

std::optional<ServerNews> Arbiter::takeNews(double now) {
  if (!std::exchange(has_news_, false) && std::abs(now - news_time_) < kArbiterTuning.news_period)
    return std::nullopt;
  news_time_ = now;
  ServerNews taken = news();
  news_.delay = 0;
  return taken;
}

ServerNews Arbiter::news() const {
  ServerNews news = news_;
  news.held = held();
  news.response = feed_forward_.response();
  news.wind = feed_forward_.wind();
  return news;
}

}  // namespace raptor
