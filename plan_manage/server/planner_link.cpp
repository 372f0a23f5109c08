#include "raptor/plan_manage/planner_link.h"

#include <utility>

#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/mission/mission_runner.h"
#include "raptor/plan_manage/server/server_news.h"

namespace raptor {
namespace {

constexpr double kLongestAnswer = 2;  // s

}  // namespace

PlannerLink::PlannerLink(Planner& planner)
    : planner_(planner), runner_(std::make_unique<MissionRunner>(planner, *this)) {}

PlannerLink::~PlannerLink() = default;

void PlannerLink::exchange(FlightServer& server, double now) {
  if (const auto news = server.takeNews(now)) hear(*news);
  if (const auto plan = update(now)) server.offer(plan->trajectory, plan->id, now);
  if (const auto next = takeRequest()) server.request(*next, now);
  server.hearPlanner(now, wantsControl());
}

void PlannerLink::hear(const ServerNews& news) {
  const Mission& mission = planner_.mission();
  const bool had_control = hasControl();
  const bool is_first = !std::exchange(is_up_, true);
  control_ = news.control;
  if (is_first) sent_ = sent_before_adopting_ = news.refused_id;  // an earlier planner's
  if (is_first || news.request.id >= request_.id) {
    request_ = news.request;
    answer_due_ = kInfinity;
  }
  if (news.hindrance != mission.hindrance()) planner_.reportHindrance(news.hindrance);
  if (news.phase != mission.phase()) planner_.reportPhase(news.phase);
  if (!(news.limits == mission.autopilot())) planner_.reportAutopilot(news.limits);
  if (is_first || had_control != hasControl()) planner_.setFollowing(!hasControl());
  if (news.response) planner_.reportResponse(*news.response, news.wind);
  if (hasControl()) hearOfPlans(news, had_control);
  own_changes_ = news.own_changes;
}

void PlannerLink::hearOfPlans(const ServerNews& news, bool had_control) {
  if (news.delay > 0) planner_.reportDelay(news.delay);
  const bool refused = news.refused_id > sent_before_adopting_;
  const bool changed = !had_control || news.own_changes != own_changes_;
  if (!refused && !changed) return;
  if (!changed && news.was_late) planner_.reportFault("a plan reached the server too late");
  sent_before_adopting_ = sent_;
  if (news.held) planner_.adopt(*news.held);
}

void PlannerLink::setGoal(const Path& waypoints, double now, std::optional<double> yaw) {
  if (!waiting_ && planner_.mission().isStoppedGoal(waypoints)) return planner_.setGoal(waypoints, now);
  if (waiting_ && !waiting_->leg && waiting_->waypoints == waypoints && waiting_->yaw == yaw) return;
  runner_->end(GoalResult::kReplaced, "a new goal came");
  runner_->restoreZones();
  giveGoal({waypoints, yaw, now});
}

void PlannerLink::giveGoal(WaitingGoal goal) {
  const double now = goal.since;
  flushGoal(now);
  if (std::exchange(lands_at_rest_, false))
    request_ = {request_.id, RequestResult::kFailed, "a new goal came"};
  waiting_ = std::move(goal);
  if (hasControl()) flushGoal(now);
}

void PlannerLink::flushGoal(double now) {
  const auto goal = std::exchange(waiting_, std::nullopt);
  if (!goal) return;
  if (goal->leg)
    return planner_.setLeg(planner_.mission().commandedPlace(), goal->waypoints, *goal->leg, now);
  goal->yaw ? planner_.setGoal(goal->waypoints, now, *goal->yaw) : planner_.setGoal(goal->waypoints, now);
}

std::optional<std::string> PlannerLink::startMission(const MissionPlan& plan, double now) {
  return runner_->start(plan, now);
}

void PlannerLink::goHome(double now) { runner_->goHome("home", false, now); }

const MissionProgress& PlannerLink::mission() const { return runner_->progress(); }

const MissionProgress& PlannerLink::previousMission() const { return runner_->previous(); }

void PlannerLink::setZones(const std::vector<Zone>& zones) { runner_->setZones(zones); }

void PlannerLink::hearClient(bool stays, double now) { runner_->failsafe().hearClient(stays, now); }

bool PlannerLink::wantsControl() const {
  return waiting_ || planner_.status().goal.result == GoalResult::kUnderWay || runner_->wantsControl();
}

void PlannerLink::halt(bool emergency, double now) {
  runner_->end(emergency ? GoalResult::kStopped : GoalResult::kCancelled, emergency ? "emergency stop" : "");
  endMotion(emergency, now);
}

void PlannerLink::endMotion(bool emergency, double now) {
  flushGoal(now);
  emergency ? planner_.stop() : planner_.cancel();
  if (std::exchange(lands_at_rest_, false))
    request_ = {request_.id, RequestResult::kFailed, "it was stopped"};
  if (request_.result == RequestResult::kUnderWay) outgoing_ = {request_.id, GroundRequest::kAbort, 0};
}

std::optional<std::string> PlannerLink::whyNoRequest() const {
  if (!is_up_) return "the trajectory server has not answered";
  if (request_.result == RequestResult::kUnderWay) return "a take-off or a landing is under way";
  return std::nullopt;
}

std::optional<std::string> PlannerLink::takeOff(double now) {
  return beginTakeOff(planner_.mission().settings().vehicle.take_off_height, now);
}

std::optional<std::string> PlannerLink::beginTakeOff(double height, double now) {
  if (auto refusal = whyNoRequest()) return refusal;
  const VerticalWay way = planner_.mission().wayUp(height, now);
  if (way.refusal) return way.refusal;
  request_ = {request_.id + 1, RequestResult::kUnderWay, ""};
  outgoing_ = {request_.id, GroundRequest::kTakeOff, way.length};
  answer_due_ = now + kLongestAnswer;
  return std::nullopt;
}

std::optional<std::string> PlannerLink::land(double now) {
  std::optional<std::string> refusal = beginLanding(now);
  if (!refusal) runner_->end(GoalResult::kCancelled, "a landing was asked for");
  return refusal;
}

std::optional<std::string> PlannerLink::beginLanding(double now) {
  if (auto refusal = whyNoRequest()) return refusal;
  if (planner_.mission().phase() == FlightPhase::kOnGround) return "the vehicle is on the ground already";
  if (control_ == Control::kPilot) return "a pilot has control";
  endMotion(false, now);
  request_ = {request_.id + 1, RequestResult::kUnderWay, ""};
  lands_at_rest_ = true;
  return std::nullopt;
}

void PlannerLink::pursueRequest(double now) {
  if (now > answer_due_) {
    request_ = {request_.id, RequestResult::kFailed, "the trajectory server has not answered"};
    answer_due_ = kInfinity;
  }
  const std::optional<Trajectory>& held = planner_.mission().held();
  if (!lands_at_rest_ || (hasControl() && held && now < held->endTime())) return;
  lands_at_rest_ = false;
  const VerticalWay way = planner_.mission().wayDown(now);
  if (way.refusal) {
    request_ = {request_.id, RequestResult::kFailed, *way.refusal};
    return;
  }
  outgoing_ = {request_.id, GroundRequest::kLand, way.length};
  answer_due_ = now + kLongestAnswer;
}

std::optional<GroundRequest> PlannerLink::takeRequest() { return std::exchange(outgoing_, std::nullopt); }

std::optional<PlannerLink::Plan> PlannerLink::update(double now) {
  constexpr double kLongestWait = 1.5;  // s: MAVROS tells of the mode once a second
  if (!isUp()) return std::nullopt;
  runner_->update(now);
  if (waiting_ && request_.result == RequestResult::kUnderWay) waiting_->since = now;
  if (waiting_ && (hasControl() || std::abs(now - waiting_->since) > kLongestWait)) flushGoal(now);
  std::optional<Trajectory> next = planner_.update(now);
  pursueRequest(now);
  if (!next || !hasControl()) return std::nullopt;
  return Plan{std::move(*next), ++sent_};
}

}  // namespace raptor
