// The mission's modes: which one holds, and what each flies.
#include "raptor/plan_manage/mission/mission.h"

#include <iterator>
#include <utility>

#include "raptor/plan_manage/mission/inputs.h"
#include "raptor/plan_manage/mission/mission_tuning.h"
#include "raptor/plan_manage/mission/speed_cap.h"
#include "raptor/vehicle/autopilot_profile.h"

namespace raptor {

const std::string& Mission::Notice::at(double now) {
  since = std::min(since, now);
  if (now - since > kMissionTuning.notice_shown) text.clear();
  return text;
}

Mission::Mission(const Settings& settings)
    : settings_(settings),
      autopilot_(AutopilotLimits::of(settings)),
      airspace_(Airspace::of(settings.limits, {})),
      mapper_(settings),
      replanner_(settings),
      monitor_(settings.planner.seed),
      tracking_(settings),
      held_(settings.limits) {
  mapper_.setLimits(autopilot_.constrain(settings.limits));
  status_.reason = missingInput(mapper_, settings_, "", 0)->reason;
}

std::optional<Trajectory> Mission::update(double now) {
  if (!std::isfinite(now)) return std::nullopt;
  keepTime(now);
  followSite(now);
  const bool braking = held() && now >= held()->brake_time && held()->position.at(now).velocity.norm() > 0.05;
  status_.brakes += static_cast<int>(braking && !braking_);
  braking_ = braking;

  const auto missing = whatIsMissing(now);
  checkGoal(now, missing);
  const Mode mode = chooseMode(now, !missing);
  if (mode == Mode::kPursuing && mode_ != mode) plan_is_due_ = true;
  if (mode != mode_ || !held()) enter(mode, now);
  if (mode_ == Mode::kFollowing) follow(now);
  if (mode_ == Mode::kRegaining) regain(now);
  if (mode_ == Mode::kPursuing) pursue(now);
  const bool may_step_aside = mode_ == Mode::kHolding && !missing && !is_halted_;
  if (mode_ == Mode::kHolding || mode_ == Mode::kRegaining) {
    const bool is_barred = monitor_.isDodging(now + lead()) && !may_step_aside;
    if (std::exchange(plan_is_due_, false) || is_barred) watch(now, false, may_step_aside);
  }
  report(now, missing);

  const bool stepped = std::exchange(announced_steps_, mapper_.frame().steps()) != mapper_.frame().steps();
  if ((!held_.takeNews() && !stepped) || !held()) return std::nullopt;
  Trajectory next = moved(*held(), mapper_.frame().toEstimate());
  next.restarts |= stepped;
  return next;
}

/// On a clock that is corrected, the trajectory goes on from where it was, as the server's does.
void Mission::keepTime(double now) {
  const double elapsed = now - std::exchange(now_, now);
  measured_lead_ *= std::exp(-std::max(elapsed, 0.0) / kMissionTuning.lead_fading);
  if (elapsed < -OdometryFilter::kLongestSlip) {  // as when a bag starts again
    loseFrame("the clock went back");
    mapper_.restart();
    announced_steps_ = 0;
  } else if (held() && now < held()->position.startTime()) {
    held_.adopt(delayed(*held(), std::min(elapsed, 0.0)));
  }
}

Mission::Mode Mission::chooseMode(double now, bool ready) const {
  const bool located = isLocated(mapper_, settings_, now);
  if (located && piloted_) return Mode::kFollowing;
  if (!held()) return located ? Mode::kTakingOver : Mode::kDetached;
  if (located && (mode_ == Mode::kRegaining || tracking_.isLost())) return Mode::kRegaining;
  // An adopted brake that starts at the vehicle is the server's own, which nobody has verified.
  if (mode_ == Mode::kDetached && held()->restarts && mapper_.rig()) return Mode::kTakingOver;
  return ready && goal_ && !is_paused_ ? Mode::kPursuing : Mode::kHolding;
}

void Mission::enter(Mode mode, double now) {
  const bool is_stopping = mode_ == Mode::kHolding || mode_ == Mode::kTakingOver;
  mode_ = mode;
  moved_at_.reset();
  if (mode == Mode::kTakingOver) takeOver(now);
  if ((mode == Mode::kHolding || mode == Mode::kRegaining) && !is_stopping) watch(now, true, false);
}

void Mission::follow(double now) {
  heeded_withdrawals_ = mapper_.map().withdrawals();
  if (!held() || now - held()->position.startTime() >= kMissionTuning.frame_period)
    restartAtVehicle(now, true);
  noteStart(held()->position.end().position);
}

void Mission::takeOver(double now) {
  held() ? takeOverHeld(now) : restartAtVehicle(now, true);
  noteStart(held()->position.end().position);
}

/// Once the command is at rest, the vehicle has either caught up or gets the command moved to it. One that
/// was still chasing the old command overshoots the new one, and would follow no plan until it has calmed
/// down.
void Mission::regain(double now) {
  if (now < held()->position.endTime()) return;
  const bool is_near = tracking_.error() < settings_.vehicle.tracking_limit / 2;
  if (moved_at_ ? tracking_.isLost() : !is_near) return moveCommandToVehicle(now);
  const bool is_calm =
      is_near && mapper_.poses().latest().velocity.norm() < kMissionTuning.calm + mapper_.wander();
  if (!moved_at_ || is_calm || now > *moved_at_ + kMissionTuning.longest_wait) mode_ = Mode::kHolding;
}

void Mission::moveCommandToVehicle(double now) {
  if (goal_ && ++goal_->tracking_losses > kMissionTuning.most_losses)
    abandon(GoalResult::kTrackingLost, "the vehicle does not follow the commands");
  restartAtVehicle(now, false);
  if (!goal_) noteStart(held()->position.end().position);
  moved_notice_ = {kMovedToVehicle};
  moved_at_ = now;
}

void Mission::pursue(double now) {
  if (!plan_is_due_) return;
  const double time = now + lead();
  const Envelope room = envelope();
  const Verifier verifier(mapper_.map().grid(), room, held()->position.at(time).position);
  Decision step =
      goal_->executor->step({time, *held(), mapper_.poses().latest(), mapper_.map(), room, verifier,
                             mapper_.siteToSteady().inverse(), start_ ? &*start_ : nullptr});
  status_.waypoints_passed = goal_->executor->waypointsPassed();
  if (step.searched) return;  // that may have taken a while, so plan from a fresh `now`
  plan_is_due_ = false;
  if (step.result != GoalResult::kUnderWay) {
    abandon(step.result, step.reason);
    return enter(Mode::kHolding, now);
  }

  if (step.reason.empty()) step.reason = room.why_slow;
  status_.state = step.looking ? FlightState::kLooking : FlightState::kFlying;
  status_.replans += static_cast<int>(step.replanned);
  status_.reaction_time = time - mapper_.fusedStamp();
  flown_to_ = held()->position.at(time).position;
  monitor(now, Outset::on(*held(), time, room, verifier), step, kMissionTuning.preview_with_goal);
  pursuit_reason_ = step.reason;
}

Envelope Mission::envelope() const {
  Envelope envelope;
  const LimitSettings limits = autopilot_.constrain(settings_.limits);
  envelope.limits = Limits::ofPosition(limits);
  if (goal_) envelope.limits.velocity = std::min(envelope.limits.velocity, goal_->leg.max_vel);
  envelope.cruise = envelope.limits;
  envelope.yaw = Limits::ofYaw(limits);
  const double lift = mapper_.frame().toEstimate().position.z();
  envelope.heights = {settings_.limits.min_height - lift, settings_.limits.max_height - lift};
  envelope.rig = mapper_.rig().value_or(Rig());
  envelope.clearance = {settings_.vehicle.body_radius, tracking_.margin(), settings_.map.resolution};
  envelope.calm_clearance = {settings_.vehicle.body_radius, tracking_.calmMargin(), settings_.map.resolution};
  if (response_)
    envelope.tracking_error.emplace(*response_, feedForwardBound(settings_),
                                    mapper_.frame().toEstimate().rotation.transpose() * wind_);
  envelope.wander = mapper_.wander();
  if (now_ - mapper_.map().thinThingsStamp() < kMissionTuning.thin_things_heeded)
    envelope.sure_range = kMissionTuning.short_range;
  envelope.resolution = settings_.map.resolution;
  envelope.latency =
      std::max(kMissionTuning.frame_period + settings_.map.period, envelope.view().period) + lead();

  Airspace airspace = airspace_.moved(mapper_.siteToSteady());
  envelope.fence = std::move(airspace.fence);
  envelope.clear_air = std::move(airspace.clear_air);
  if (goal_ && goal_->leg.within < kInfinity)
    envelope.fence.keepNear(transformed(goal_->line, mapper_.siteToSteady()),
                            goal_->leg.within + envelope.clearance.radius());
  const SpeedCap for_zones =
      heedSlowZones(airspace.slow_zones, held() ? held()->position.at(now_ + lead()) : State<3>(), envelope);

  const SpeedCap for_sight = settings_.planner.verified_stop
                                 ? speedCapOf(envelope, settings_.planner.horizon, mapper_.map(), tracking_)
                                 : SpeedCap{kInfinity, ""};  // as the paper flew
  const SpeedCap& cap = for_zones.speed < for_sight.speed ? for_zones : for_sight;
  if (cap.speed < envelope.cruise.velocity) envelope.why_slow = cap.reason;
  envelope.cruise.velocity = std::min(envelope.limits.velocity, cap.speed);

  envelope.mover_limits = settings_.movers;
  const auto keepFresh = [&](const std::vector<Mover>& all, std::vector<Mover>& fresh) {
    std::copy_if(all.begin(), all.end(), std::back_inserter(fresh),
                 [&](const Mover& mover) { return now_ - mover.stamp < kMoverTuning.memory; });
  };
  keepFresh(mapper_.map().movers(), envelope.movers);
  keepFresh(mapper_.map().suspects(), envelope.suspects);
  envelope.nearby_mover_count = mapper_.map().nearbyMovers().count();
  if (settings_.movers.overhead) envelope.head_height = mapper_.map().nearbyMovers().headHeight();
  return envelope;
}

const char* Mission::whyFollowing() const {
  switch (phase_) {
    case FlightPhase::kHoveringByItself:
      return "ready for a goal; until then the controller hovers by itself";
    case FlightPhase::kOnGround:
      return "the vehicle is on the ground";
    case FlightPhase::kTakingOff:
      return "taking off";
    case FlightPhase::kLanding:
      return "landing";
    default:
      return "the vehicle is not under the planner's control";
  }
}

void Mission::report(double now, const std::optional<InputFault>& missing) {
  const auto show = [&](FlightState state, const std::string& reason) {
    status_.state = state;
    status_.reason = reason;
  };
  const auto emergency = mode_ == Mode::kFollowing ? std::nullopt : held_.emergency(now);
  const std::string& moved = moved_notice_.at(now);
  status_.show(Exception::kMovedToVehicle, !moved.empty());
  status_.show(Exception::kEstimateStepped, !step_notice_.at(now).empty());
  status_.show(Exception::kEmergency, emergency.has_value());
  const std::string& stepped = moved.empty() ? step_notice_.text : moved;
  const bool flies = mode_ != Mode::kFollowing && held() && now < held()->position.endTime();
  status_.show(Exception::kOpenAir, flies && assumptions_.open_air);
  status_.show(Exception::kVouchedSpace, flies && assumptions_.vouched_space);
  const Envelope room = envelope();
  status_.show(Exception::kAboveLimit,
               flies && held()->position.at(now).velocity.norm() > 1.0001 * room.limits.velocity);
  if (mode_ == Mode::kRegaining) {
    show(FlightState::kStopping,
         moved_at_ ? kMovedToVehicle : "tracking is lost: the vehicle is far from the command");
  } else if (missing) {
    show(FlightState::kWaiting, missing->reason + (stepped.empty() ? "" : "; " + stepped));
  } else if (mode_ == Mode::kFollowing) {
    show(FlightState::kFollowing, whyFollowing());
  } else if (mode_ == Mode::kPursuing) {
    show(status_.state == FlightState::kLooking ? FlightState::kLooking : FlightState::kFlying,
         stepped.empty() ? pursuit_reason_ : stepped);
  } else {
    const bool is_stopping = held() && now < held()->position.endTime();
    const std::string cause = stepped.empty() && is_paused_ ? "paused" : stepped;
    show(is_stopping ? FlightState::kStopping : FlightState::kIdle,
         monitor_.isDodging(now) ? kDodging : cause);
  }
  status_.emergency = emergency ? describe(*emergency) : "";
  if (goal_) status_.goal_position = mapper_.siteToEstimate() * goal_->waypoints.back();
  status_.fault = fault_.at(now);
  status_.warning = mapper_.warning(now);
  status_.map_age = now - mapper_.fusedStamp();
  status_.tracking_error = tracking_.error();
  status_.movers = static_cast<int>(mapper_.map().movers().size());
  status_.speed_cap = mapper_.rig() ? room.cruise.velocity : 0;
}

}  // namespace raptor
