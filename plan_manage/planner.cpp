#include "raptor/plan_manage/planner.h"

#include "raptor/common/input_error.h"
#include "raptor/common/mission_rules.h"
#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/plan_manage/mission/mission.h"

namespace raptor {

namespace {

LogRecord recordOf(const DepthFrame& frame, const WorldMap& map) {
  try {
    checkFrame(frame);
  } catch (const InputError&) {
    return frame;  // as it came: a replay drops it for the same fault
  }
  try {
    return map.mask(frame.sensor).apply(frame).value_or(frame);
  } catch (const InputError& error) {
    return call::ReportFault{error.what()};  // a replay has no mask, and would fuse the frame
  }
}

}  // namespace

Planner::Planner(const Settings& settings) : settings_(settings) {
  settings.validate();
  mission_ = std::make_unique<Mission>(settings);
}

Planner::~Planner() = default;

void Planner::record(const std::string& path) {
  Settings logged = settings_;
  // The frames are logged masked, so that a replay needs no other file.
  for (int camera = 0; camera < kCameraCount; ++camera) cameraSettings(logged, camera).mask = kNoFile;
  recorder_ = std::make_unique<FlightRecorder>(path, logged);
}

void Planner::endRecording() {
  const std::unique_ptr<FlightRecorder> recorder = std::move(recorder_);
  if (!recorder) return;
  recorder->close();
  if (const auto fault = recorder->fault()) throw InputError(*fault);
}

void Planner::addOdometry(const Odometry& odometry) {
  if (recorder_) recorder_->write(odometry);
  mission_->addOdometry(odometry);
}

void Planner::addDepth(DepthFrame frame) {
  if (recorder_) recorder_->write(recordOf(frame, mission_->mapper().map()));
  mission_->addDepth(std::move(frame));
}

void Planner::addCloud(CloudFrame frame) {
  if (recorder_) recorder_->write(frame);
  mission_->addCloud(std::move(frame));
}

void Planner::addObstacles(const std::vector<Vec3>& points) {
  if (recorder_) recorder_->write(call::AddObstacles{points});
  mission_->addObstacles(points);
}

void Planner::setSite(const Pose& site_to_odometry) {
  if (recorder_) recorder_->write(call::SetSite{site_to_odometry});
  mission_->setSite(site_to_odometry);
}

Pose Planner::siteToOdometry() const { return mission_->mapper().siteToEstimate(); }

void Planner::setZones(const std::vector<Zone>& zones) {
  for (const Zone& zone : zones) {
    if (const auto fault = faultOf(zone)) throw InputError(fault->text);
  }
  if (recorder_) recorder_->write(call::SetZones{zones});
  mission_->setZones(zones);
}

void Planner::reportFault(const std::string& fault) {
  if (recorder_) recorder_->write(call::ReportFault{fault});
  mission_->reportFault(fault);
}

void Planner::setGoal(const std::vector<Vec3>& waypoints, double now) {
  if (recorder_) recorder_->write(call::SetGoal{waypoints, now});
  mission_->setGoal(waypoints, now, std::nullopt);
}

void Planner::setGoal(const std::vector<Vec3>& waypoints, double now, double yaw) {
  if (recorder_) recorder_->write(call::SetGoalWithYaw{waypoints, now, yaw});
  mission_->setGoal(waypoints, now, yaw);
}

void Planner::setLeg(const Vec3& from, const std::vector<Vec3>& waypoints, const LegOptions& leg,
                     double now) {
  if (recorder_) recorder_->write(call::SetLeg{from, waypoints, leg, now});
  mission_->setLeg(from, waypoints, leg, now);
}

void Planner::setLimits(double max_vel, double max_acc, double min_height, double max_height) {
  Settings changed = settings_;
  changed.limits.max_vel = max_vel;
  changed.limits.max_acc = max_acc;
  changed.limits.min_height = min_height;
  changed.limits.max_height = max_height;
  changed.validate();
  settings_ = changed;
  if (recorder_) recorder_->write(call::SetLimits{max_vel, max_acc, min_height, max_height});
  mission_->setLimits(settings_.limits);
}

void Planner::refuseGoal(const std::string& why) {
  if (recorder_) recorder_->write(call::RefuseGoal{why});
  mission_->refuseGoal(GoalResult::kInvalidGoal, why);
}

void Planner::cancel() {
  if (recorder_) recorder_->write(call::Abandon{false});
  mission_->cancel();
}

void Planner::stop() {
  if (recorder_) recorder_->write(call::Abandon{true});
  mission_->halt();
}

void Planner::resume() {
  if (recorder_) recorder_->write(call::Resume{});
  mission_->resume();
}

void Planner::pause() {
  if (recorder_) recorder_->write(call::Pause{});
  mission_->pause();
}

void Planner::setFollowing(bool following) {
  if (recorder_) recorder_->write(call::SetFollowing{following});
  mission_->setFollowing(following);
}

void Planner::adopt(const Trajectory& held) {
  if (recorder_) recorder_->write(held);
  mission_->adopt(held);
}

void Planner::reportDelay(double seconds) {
  if (recorder_) recorder_->write(call::ReportDelay{seconds});
  mission_->reportDelay(seconds);
}

void Planner::reportHindrance(const std::string& hindrance) {
  if (recorder_) recorder_->write(call::ReportHindrance{hindrance});
  mission_->reportHindrance(hindrance);
}

void Planner::reportPhase(FlightPhase phase) {
  if (recorder_) recorder_->write(call::ReportPhase{static_cast<uint8_t>(phase)});
  mission_->reportPhase(phase);
}

void Planner::reportResponse(const Response& response, const Vec3& wind) {
  if (recorder_) recorder_->write(call::ReportResponse{response, wind});
  mission_->reportResponse(response, wind);
}

void Planner::reportAutopilot(const AutopilotLimits& limits) {
  if (recorder_) recorder_->write(limits);
  mission_->reportAutopilot(limits);
}

std::optional<Trajectory> Planner::update(double now) {
  std::optional<Trajectory> next = mission_->update(now);
  if (recorder_) {
    if (next) recorder_->write(Answer{*next});
    recorder_->writeStatus(status());
    recorder_->write(call::Update{now, fingerprint(next)});
    if (const auto fault = recorder_->takeNewFault()) mission_->reportFault(*fault);
  }
  return next;
}

const PlannerStatus& Planner::status() const { return mission_->status(); }

}  // namespace raptor
