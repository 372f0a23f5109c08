// What the mission hears from the sensors and from the server.
#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_tuning.h"
#include "raptor/plan_manage/trajectory_server.h"

namespace raptor {

void Mission::addOdometry(const Odometry& odometry) {
  const Pose to_estimate = mapper_.frame().toEstimate();
  const OdometryFilter::Verdict verdict = mapper_.add(odometry, commandedVelocity(held(), now_));
  if (verdict.fault) reportFault(*verdict.fault);
  if (!verdict.isBelieved()) return;
  take(std::nullopt);
  if (verdict.beginsAnew())
    return loseFrame("the odometry began anew, so the map and the goal no longer apply");
  if (verdict.kind == OdometryFilter::Kind::kStep) {
    step_notice_ = {"the estimate stepped, and the command with it"};
    if (goal_ && !settings_.ros.hasSite())
      goal_->executor->moveWaypoints(mapper_.frame().toEstimate().inverse() * to_estimate);
    renewClearAir();
  }
  if (!home_trail_.empty()) home_trail_.add(mapper_.poses().latest().pose.position, mapper_.map().grid());
  if (!held() || (held()->restarts && odometry.stamp <= held()->position.startTime())) return;
  // The held trajectory begins at the last replan, so older odometry is carried forward to meet it.
  const Odometry& latest = mapper_.poses().latest();
  const double time = std::max(latest.stamp, held()->position.startTime());
  const State<3> command = held()->position.at(time);
  tracking_.observe(latest.stamp, latest.pose.position + latest.velocity * std::min(time - latest.stamp, 0.2),
                    command, mapper_.wander());
  if (!tracking_.isLost()) mapper_.observeTracking(tracking_.error(), command.velocity.norm());
}

/// The front sensor sets the pace of replans, so that further ones cost only their fusion.
void Mission::take(const std::optional<std::string>& fault) {
  if (fault) return reportFault(*fault);
  const auto frontStamp = [&] {
    return mapper_.rig() ? mapper_.health().fusedStamp(mapper_.rig()->front().sensor) : -kInfinity;
  };
  const double before = frontStamp();
  const bool has_fused = mapper_.fuseNewest();
  plan_is_due_ |= mapper_.map().withdrawals() != heeded_withdrawals_;
  if (!has_fused) return;
  const bool is_front = frontStamp() != before;
  if (is_front) faced_yaw_ = bearing(mapper_.poses().latest().pose.rotation.col(0));
  if (is_front || std::abs(now_ - paced_at_) >= settings_.map.period) {
    plan_is_due_ = true;
    paced_at_ = now_;
  }
  trustNearSpace();
}

/// The unknown space that counts as free: where the body is, clear zones, and the start zone.
void Mission::trustNearSpace() {
  const Pose& body = mapper_.poses().latest().pose;
  const double radius = settings_.vehicle.body_radius;
  const Vec3 half_voxel = Vec3::Constant(settings_.map.resolution / 2);
  mapper_.map().trust(body.position, radius, [&](const Vec3& centre) {
    return ((centre - body.position).cwiseAbs() - half_voxel).cwiseMax(0.0).norm() < radius;
  });
  trusted_air_ = mapper_.awaitsSite() ? ClearAir() : airspace_.moved(mapper_.siteToSteady()).clear_air;
  mapper_.map().trust(trusted_air_, body.position);
  if (!goal_ || !start_ || !mapper_.rig()) return;
  if (start_->holds(body.position)) return start_->trust(faced_yaw_, envelope(), mapper_.map());
  if (held() && !start_->holds(held()->position.end().position)) start_.reset();
}

/// A place to which the vehicle was carried or piloted is a start. One to which it flew by itself is not.
void Mission::noteStart(const Vec3& place) {
  if (start_ || !((place - flown_to_).norm() < settings_.vehicle.tracking_limit))
    start_.emplace(place, settings_);
}

void Mission::reportFault(const std::string& fault) {
  fault_ = {fault};
  status_.fault = fault;
}

void Mission::reportDelay(double seconds) {
  if (seconds > 0)
    measured_lead_ =
        std::clamp(kMissionTuning.lead_spare * seconds, measured_lead_, kMissionTuning.longest_lead);
}

void Mission::reportHindrance(const std::string& hindrance) {
  hindrance_ = hindrance;
  if (!hindrance.empty()) abandon(GoalResult::kInputLost, hindrance);
}

std::optional<InputFault> Mission::whatIsMissing(double now) const {
  return hindrance_.empty() ? missingInput(mapper_, settings_, status_.fault, now) : InputFault{hindrance_};
}

void Mission::reportResponse(const Response& response, const Vec3& wind) {
  if (!response.isPlausible() || !wind.allFinite()) return;
  response_ = response;
  tracking_.noteFeedForward();
  wind_ = wind;
}

void Mission::reportAutopilot(const AutopilotLimits& limits) {
  if (!limits.isPlausible()) return;
  autopilot_ = limits;
  mapper_.setLimits(autopilot_.constrain(settings_.limits));
}

void Mission::setFollowing(bool following) {
  const bool is_pilot = phase_ == FlightPhase::kInFlight;
  const char* const detail = is_pilot ? "a pilot took control" : whyFollowing();
  if (following) abandon(GoalResult::kTrackingLost, detail);
  if (following && is_pilot && status_.goal.result == GoalResult::kTrackingLost &&
      now_ - result_time_ < kMissionTuning.told_late)
    status_.goal.detail = detail;
  if (piloted_ && !following) held_.drop();
  piloted_ = following;
}

void Mission::adopt(const Trajectory& held) {
  if (!isWhole(held)) return reportFault("the server's trajectory is malformed");
  const Trajectory steady = moved(held, mapper_.frame().toEstimate().inverse());
  if (!held_.get()) noteStart(steady.position.end().position);
  const double start = steady.position.startTime();
  if (held.restarts && held_.get() &&
      (steady.at(start).position - held_.get()->at(start).position).norm() > kMissionTuning.adopted_step)
    moved_notice_ = {kMovedToVehicle};
  held_.adopt(steady);
  if (held.restarts) tracking_.reset();
  mode_ = Mode::kDetached;  // so that whichever mode comes next is entered afresh
}

/// Drops all that was planned in a frame, or on a clock, that no longer exists.
void Mission::loseFrame(const std::string& why) {
  abandon(GoalResult::kInputLost, why);
  held_.drop();
  flown_to_.setConstant(kInfinity);
  take_off_place_.reset();
  home_trail_ = {};
}

}  // namespace raptor
