#include "raptor/tools/replay/log_replay.h"

#include "raptor/common/text.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/trajectory_server.h"

namespace raptor {

LogReplay::LogReplay(FlightLogReader& log, const std::optional<Settings>& other_settings)
    : log_(log), original_(log.settings()) {
  if (!other_settings) return;
  other_.emplace(*other_settings);
  recalibration_.emplace(log.settings(), *other_settings);
}

bool LogReplay::advance() {
  while (std::optional<LogRecord> record = log_.next()) {
    if (on_record) on_record(*record);
    if (const auto* const call = std::get_if<call::Update>(&*record)) {
      update(*call);
      return true;
    }
    take(std::move(*record));
  }
  return false;
}

void LogReplay::take(LogRecord record) {
  if (const auto* const status = std::get_if<PlannerStatus>(&record)) {
    status_ = *status;
    holds_decisions_ = true;
  }
  if (const auto* const answer = std::get_if<Answer>(&record);
      answer != nullptr && isWhole(answer->trajectory))
    answer_ = answer->trajectory;
  if (const auto* const adopted = std::get_if<Trajectory>(&record); adopted != nullptr && isWhole(*adopted))
    flown_ = *adopted;
  if (other_) other_->repeat(recalibration_->apply(record));
  original_.repeat(std::move(record));
}

void LogReplay::update(const call::Update& call) {
  std::optional<Trajectory> answer = std::exchange(answer_, std::nullopt);
  std::optional<Trajectory> own =
      original_.update(call.now, holds_decisions_ ? flown_ : std::nullopt, answer);
  if (!holds_decisions_) {
    answer = own;
    status_ = original_.planner().status();
  }
  if (other_) own = other_->update(call.now, flown_, answer);
  if (answer) flown_ = answer;
  if (!std::isfinite(call.now)) return;

  time_ += std::max(call.now - clock_.value_or(call.now), 0.0);
  clock_ = call.now;
  trajectories_ += static_cast<int>(own.has_value());
  if (!first_difference_ && fingerprint(own) != call.answer) first_difference_ = time_;
  if (first_difference_) compare();
}

void LogReplay::compare() {
  constexpr double kAhead = 1;        // s
  constexpr double kFarApart = 0.25;  // m
  const PlannerStatus& other = compared().planner().status();
  if (other.goal.result != status_.goal.result) {
    differences_.note(time_, describe(other.goal) + ", in place of " + nameOf(status_.goal.result));
  } else if (other.state != status_.state &&
             (other.state == FlightState::kWaiting || status_.state == FlightState::kWaiting)) {
    differences_.note(time_, describe(other) + ", in place of " + nameOf(status_.state));
  } else if (flown_ && compared().decided() && status_.state != FlightState::kFollowing) {
    const Command flown = flown_->at(*clock_ + kAhead);
    const Command decided = compared().decided()->at(*clock_ + kAhead);
    const double apart = (decided.position - flown.position).norm();
    if (apart < kFarApart) return;
    differences_.note(time_,
                      "a second ahead, the plans are up to " + decimals(apart, 2) +
                          " m apart: " + decimals(decided.velocity.norm(), 1) + " m/s in place of " +
                          decimals(flown.velocity.norm(), 1) +
                          (other.reason.empty() ? "" : "; " + other.reason),
                      "plan", apart);
  }
}

std::optional<Observation> LogReplay::observe() const {
  constexpr double kLongestCarry = 0.2;  // s for which old odometry is carried forward
  const Mission& mission = original_.planner().mission();
  const Mapper& mapper = mission.mapper();
  if (mapper.poses().empty() || !clock_) return std::nullopt;
  const Pose& to_estimate = mapper.frame().toEstimate();
  const Odometry& latest = mapper.poses().latest();

  Observation now;
  now.time = time_;
  now.clock = *clock_;
  now.estimate.pose = to_estimate * latest.pose;
  now.estimate.velocity = to_estimate.rotation * latest.velocity;
  now.estimate.pose.position +=
      std::clamp(now.clock - latest.stamp, 0.0, kLongestCarry) * now.estimate.velocity;
  now.vehicle = now.estimate;
  now.command = flown_ ? flown_->at(now.clock) : Command{now.estimate.pose.position};
  now.held = &flown_;
  now.status = &status_;
  now.mission = &mission;
  now.map_frame = to_estimate.inverse();
  return now;
}

}  // namespace raptor
