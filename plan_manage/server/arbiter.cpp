#include "raptor/plan_manage/server/arbiter.h"

#include <utility>

#include "raptor/trajectory/brake.h"
#include "raptor/vehicle/pose_history.h"
#include "raptor/vehicle/steady_frame.h"

namespace raptor {
namespace {

constexpr double kOldestPlan = 0.5;  // s

template <int Dim>
Curve<Dim> delayed(const Curve<Dim>& curve, double by) {
  Curve<Dim> result(curve.startTime() + by, curve.at(curve.startTime()));
  result.append(curve);
  result.settle();
  return result;
}

Trajectory joining(Trajectory plan) {
  plan.restarts = false;
  return plan;
}

}  // namespace

Arbiter::Arbiter(const Settings& settings)
    : settings_(settings),
      estimate_(settings.vehicle.twist_frame),
      feed_forward_(settings),
      offboard_(settings.ros.output != "mavros"),
      is_ardupilot_(settings.vehicle.controller == "ardupilot") {}

void Arbiter::setAutopilot(bool armed, const std::string& mode) {
  is_ardupilot_ |= mode == "GUIDED";
  offboard_ = armed && (mode == "OFFBOARD" || mode == "GUIDED");
}

std::optional<Pose> Arbiter::addOdometry(const Odometry& odometry) {
  const auto step = estimate_.observe(odometry);
  if (step) feed_forward_.move(step->change);
  if (estimate_.latest()) feed_forward_.observe(*estimate_.latest());
  if (!step) return std::nullopt;
  last_step_ = {odometry.stamp, step->change};
  if (held()) replace(moved(*held(), step->change));
  return step->change;
}

void Arbiter::hearPlanner(double now, bool wants_control) {
  planner_time_ = now;
  planner_wants_control_ = wants_control;
}

bool Arbiter::isPlannerAlive(double now) const {
  constexpr double kLongestSilence = 1;  // s
  return std::abs(now - planner_time_) < kLongestSilence;
}

bool Arbiter::offer(const Trajectory& plan, uint32_t id, double now) {
  if (control() != Control::kRaptor) return false;
  const double age = now - plan.position.startTime();
  if (!plan.restarts && age < 4 * kOldestPlan) report_.delay = std::max(report_.delay, age);

  if (now >= now_ && age > -kOldestPlan && take(plan, now)) return true;  // or else it is of another clock
  report_.refused_id = id;
  report_.was_late = !plan.restarts && !hasJustStepped(now) && held() && !held()->restarts;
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
  return last_step_ && std::abs(now - last_step_->first) < kOldestPlan;
}

/// A trajectory that is still being flown is never left for one that starts elsewhere.
bool Arbiter::mayRestart(const Trajectory& plan, double now) const {
  if (!isLocated(now) || now - plan.position.startTime() > kOldestPlan) return false;
  if (held() && now < held()->position.endTime()) return false;
  const Vec3 vehicle = stateToTakeOver(*estimate_.latest(), now).position;
  return (plan.at(now).position - vehicle).norm() < settings_.vehicle.tracking_limit;
}

std::optional<Command> Arbiter::command(double now) {
  // An autopilot may obey a second before it says so. Meanwhile it gets the part of the brake that slows it.
  constexpr double kIntoTheBrake = 0.15;  // s
  keepTime(now);
  const Control next = chooseControl(now);
  const Control last = std::exchange(report_.control, next);
  has_news_ |= next != last;
  if (next != Control::kRaptor) {
    brakeAtVehicle(now);
    if (!held() || mustBeSilentWhenIdle()) return std::nullopt;
    Command following = held()->at(now);
    following.acceleration = held()->at(now + kIntoTheBrake).acceleration;
    return following;
  }
  const bool takes_over = held() ? last != Control::kRaptor : isPlannerAlive(now) && isLocated(now);
  if (takes_over || isIgnored(now)) {
    brakeAtVehicle(now);
    ++report_.own_changes;
    has_news_ = true;
  }
  if (!server_.command(now)) return std::nullopt;
  return feed_forward_.command(*held(), now);
}

/// px4ctrl takes off, lands and obeys its pilot only while no commands come. ArduPilot drops its own take-off
/// for any setpoint.
bool Arbiter::mustBeSilentWhenIdle() const {
  return settings_.ros.output == "px4ctrl" || (settings_.ros.output == "mavros" && is_ardupilot_);
}

Control Arbiter::chooseControl(double now) const {
  constexpr double kSilentAfter = 1;  // s
  if (pilot_ || !offboard_) return Control::kPilot;
  if (!report_.hindrance.empty()) return Control::kNobody;
  if (!mustBeSilentWhenIdle() || (planner_wants_control_ && isPlannerAlive(now))) return Control::kRaptor;
  const bool flies_on = control() == Control::kRaptor && held() &&
                        now < std::max(held()->position.endTime(), held()->yaw.endTime()) + kSilentAfter;
  return flies_on ? Control::kRaptor : Control::kNobody;
}

bool Arbiter::isLocated(double now) const {
  return estimate_.latest() && std::abs(now - estimate_.latest()->stamp) < settings_.sensor.timeout;
}

/// MAVROS tells of the mode once a second, and a shorter spell in another one never shows. But the vehicle
/// falls behind, and would surge to catch up.
bool Arbiter::isIgnored(double now) const {
  constexpr double kSlowerBy = 1;  // m/s
  if (settings_.ros.output != "mavros" || !held() || held()->restarts || !isLocated(now)) return false;
  const Odometry& vehicle = *estimate_.latest();
  const Command wanted = held()->at(std::max(vehicle.stamp, held()->position.startTime()));
  const double allowed = std::max(kSlowerBy, wanted.velocity.norm() / 4);
  return wanted.velocity.norm() - vehicle.velocity.norm() > allowed;
}

/// Without odometry there is nothing to stay with, and an old place must not be sent.
void Arbiter::brakeAtVehicle(double now) {
  feed_forward_.interrupt();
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
  const double by = now - (last + kCommandPeriod);
  replace(
      {delayed(held()->position, by), delayed(held()->yaw, by), held()->brake_time + by, held()->restarts});
  ++report_.own_changes;
  has_news_ = true;
}

/// With the same motion in other terms.
void Arbiter::replace(const Trajectory& trajectory) {
  server_ = {};
  server_.offer(trajectory);
  server_.command(now_);
}

std::optional<ArbiterReport> Arbiter::takeReport(double now) {
  constexpr double kReportPeriod = 0.1;  // s
  if (!std::exchange(has_news_, false) && std::abs(now - report_time_) < kReportPeriod) return std::nullopt;
  report_time_ = now;
  ArbiterReport report = report_;
  report.held = held();
  report.response = response();
  report_.delay = 0;
  return report;
}

}  // namespace raptor
