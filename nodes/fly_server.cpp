#include "raptor/nodes/fly_server.h"

#include "raptor/nodes/action_results.h"
#include "raptor/nodes/status_output.h"

namespace raptor {
namespace {

/// How far the goal with this id has got. It may still wait for control, and so be unknown to the planner.
GoalReport reportOn(int id, const PlannerStatus& status) {
  if (id > status.goal.id) return {id, GoalResult::kUnderWay, ""};
  if (id == status.goal.id) return status.goal;
  return id == status.previous.id ? status.previous
                                  : GoalReport{id, GoalResult::kReplaced, "a new goal came"};
}

void conclude(actionlib::ServerGoalHandle<FlyAction>& handle, const GoalReport& report) {
  FlyResult result;
  result.result = static_cast<uint8_t>(report.result);
  result.result_name = nameOf(report.result);
  result.detail = report.detail;
  endGoal(handle, result, report.result, describe(report));
}

}  // namespace

FlyServer::FlyServer(NodeSetup& setup, GoalInputs& goals)
    : goals_(goals),
      server_(setup.node(), setup.control("raptor/fly"), false),
      recorded_(
          setup, "raptor/fly",
          [this](const FlyGoal& goal) { goals_.take(goal.waypoints, "", goal.face_last != 0); },
          [this] { goals_.end(false); }) {
  server_.registerGoalCallback([this](const Server::GoalHandle& handle) { take(handle); });
  server_.registerCancelCallback([this](const Server::GoalHandle& handle) { cancel(handle); });
  server_.start();
}

void FlyServer::take(Server::GoalHandle handle) {
  handle.setAccepted();
  const int id = goals_.take(handle.getGoal()->waypoints, "", handle.getGoal()->face_last != 0);
  // A goal that is sent again while it waits for control keeps its id.
  if (open_.count(id) > 0) conclude(open_.at(id), {id, GoalResult::kReplaced, "a new goal came"});
  open_[id] = handle;
}

void FlyServer::cancel(const Server::GoalHandle& handle) {
  if (!open_.empty() && open_.rbegin()->second == handle) goals_.end(false);
}

void FlyServer::report(const PlannerStatus& status, const std::string& frame) {
  for (auto goal = open_.begin(); goal != open_.end();) {
    const GoalReport report = reportOn(goal->first, status);
    if (report.result == GoalResult::kUnderWay) {
      ++goal;
    } else {
      conclude(goal->second, report);
      goal = open_.erase(goal);
    }
  }
  if (open_.empty() || !feedback_period_.due()) return;
  FlyFeedback feedback;
  feedback.status = statusMessage(status, frame);
  open_.rbegin()->second.publishFeedback(feedback);
}

}  // namespace raptor
