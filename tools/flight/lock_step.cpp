#include "raptor/tools/flight/lock_step.h"

#include <chrono>
#include <utility>

#include "raptor/plan_manage/mission/mission.h"

namespace raptor {
namespace {

template <class Work>
double secondsFor(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

LockStep::Onboard::Onboard(const Scenario& scenario, const std::string& log) : planner(scenario.settings) {
  if (!log.empty()) planner.record(log);
  if (!scenario.prior_map.empty()) planner.addObstacles(scenario.prior_map);
}

LockStep::LockStep(const Scenario& scenario, const std::string& log)
    : scenario_(scenario),
      onboard_(std::make_unique<Onboard>(scenario, log)),
      server_(scenario.settings),
      vehicle_(scenario.start, scenario.start_yaw, scenario.simulator, scenario.seed),
      bridge_(scenario_, server_, vehicle_),
      renderer_(makeRenderer(*scenario.world)),
      sensors_(scenario_),
      random_(scenario.seed),
      ticks_(-static_cast<int>(
          std::lround((kHover + scenario.faults.sensor_latency + scenario.simulator.camera.delay) / kTick))) {
  if (scenario.takes_off) {
    vehicle_.meetGround(*scenario.world);
    AutopilotProfile::of(scenario.settings).uses_mavros ? autopilot().standBy()
                                                        : autopilot().setMode("OFFBOARD");
  }
  commands_.emplace_back();
  const Pose start = vehicle_.estimate().pose;
  commands_.back().position = start.position;
  commands_.back().yaw = bearing(start.rotation.col(0));
}

void LockStep::tick() {
  if (isPast(scenario_.faults.pilot_at) && !std::exchange(is_piloted_, true)) takeOverAsPilot();
  moveVehicle();
  events_ = {};
  ++ticks_;
  sense();
  if (isPast(scenario_.faults.restart_at) && !std::exchange(restarted_, true)) {
    onboard_ = std::make_unique<Onboard>(scenario_);
    reports_.clear();
  }
  const std::optional<Odometry> odometry = measureOdometry();
  if (!during(scenario_.faults.stall_at) && !isPast(scenario_.faults.kill_at)) plan(odometry);
  if (!isPast(scenario_.faults.kill_server_at)) serve(odometry);
}

void LockStep::sendGoal() {
  onboard_->has_goal = true;
  if (scenario_.mission) {
    if (const auto refusal = link().startMission(*scenario_.mission, clock()))
      refused_mission_ = {1, scenario_.mission->name, GoalResult::kInvalidGoal, *refusal};
    return;
  }
  const Pose site = planner().siteToOdometry();
  std::optional<double> yaw = scenario_.final_yaw;
  if (yaw) *yaw += bearing(site.rotation.col(0));
  link().setGoal(transformed(scenario_.waypoints, site), clock(), yaw);
}

Observation LockStep::observe() const {
  const PlannerLink& link = onboard_->link;
  Observation now;
  now.time = time();
  now.clock = clock();
  now.vehicle = vehicle_.state();
  now.estimate = vehicle_.estimate();
  now.estimator_frame = estimator_frame_;
  now.is_landed = vehicle_.autopilot().isLanded();
  now.is_piloted = is_piloted_;
  now.command = command();
  now.command_time = command_time_;
  now.held = &server_.held();
  now.status = &planner().status();
  now.request = refusal_ ? RequestReport{0, RequestResult::kFailed, *refusal_} : link.request();
  if (refused_mission_ || link.mission().id > 0)
    now.progress = refused_mission_ ? &*refused_mission_ : &link.mission();
  now.goal_is_pending =
      !onboard_->has_goal || (link.wantsControl() && now.status->goal.result != GoalResult::kUnderWay);
  now.planner_is_dead = isPast(scenario_.faults.kill_at);
  now.server_is_dead = isPast(scenario_.faults.kill_server_at);
  now.events = events_;
  now.mission = &planner().mission();
  now.map_frame = now.mission->mapper().frame().toEstimate().inverse() * estimator_frame_;
  return now;
}

template <class Message, class Take>
void LockStep::deliver(Queue<Message>& queue, const Take& take) {
  for (; !queue.empty() && queue.front().first <= time() + 1e-9; queue.pop_front())
    take(std::move(queue.front().second));
}

/// By a change of mode, by px4ctrl's own switch, or else with a word on `raptor/pilot`.
void LockStep::takeOverAsPilot() {
  const AutopilotProfile profile = AutopilotProfile::of(scenario_.settings);
  if (profile.uses_mavros) return autopilot().setMode(autopilot().mode() == "GUIDED" ? "LOITER" : "POSCTL");
  autopilot().overrule();
  if (!profile.reports_mode) server_.setPilot(true);
}

void LockStep::moveVehicle() {
  const FlightFaults& faults = scenario_.faults;
  RigidState state = vehicle_.state();
  if (time() < 0 && faults.start_speed > 0) {  // a pilot brings it to the start
    state.velocity = faults.start_speed * heading(scenario_.start_yaw);
    state.pose.position = scenario_.start + state.velocity * (time() + kTick);
    return vehicle_.place(state);
  }
  if (during(faults.held_at)) {
    const Mat3 level = rotationFromAngles(0, 0, bearing(state.pose.rotation.col(1)) - kPi / 2);
    const Vec3 tremor(0, 0, 1e-6 * std::sin(ticks_));  // without which its pose would count as frozen
    return vehicle_.place({{level, state.pose.position + tremor}});
  }
  Command heard = commands_.front();
  heard.position.y() += faults.tracking_offset;
  if (commanded()) vehicle_.autopilot().hear(heard, 0);
  vehicle_.fly(kTick, time());
  if (scenario_.lands || onboard_->link.mission().id > 0) vehicle_.meetGround(*scenario_.world);
}

void LockStep::sense() {
  const auto frameAt = [](int tick) { return std::floor(tick * kTick * SimulatedRig::kFrameRate + 1e-6); };
  if (frameAt(ticks_) == frameAt(ticks_ - 1) || during(scenario_.faults.blackout_at)) return;
  events_.sensed = true;
  renderer_->time = time();
  sensors_.sense(*renderer_, time(), clock(), vehicle_.state().pose);
}

std::optional<Odometry> LockStep::measureOdometry() {
  const FlightFaults& faults = scenario_.faults;
  const auto period = std::lround(1 / (kTick * faults.odometry_rate));
  if (ticks_ % period != 0 || during(faults.odometry_gap_at)) return std::nullopt;
  estimator_frame_ = vehicle_.estimator().frame();
  if (!during(faults.freeze_at)) reported_ = vehicle_.estimate();
  Odometry odometry{clock(), reported_.pose,
                    reportedTwist(reported_, scenario_.settings.vehicle.twist_frame)};
  if (faults.bad_messages && ticks_ > 0 && (ticks_ / period) % (300 / period + 1) == 0) {
    odometry.pose.position.x() = random_.uniform() < 0.5 ? std::nan("") : 1000;
  }
  return sensors_.pass(odometry);
}

void LockStep::plan(const std::optional<Odometry>& odometry) {
  if (odometry) planner().addOdometry(*odometry);
  const bool localiser_is_due = ticks_ % std::lround(SimulatedVehicle::kLocaliserPeriod / kTick) == 0;
  if (scenario_.settings.ros.hasSite() && localiser_is_due) planner().setSite(vehicle_.localise());
  while (std::optional<SensorBridge::Message> message = sensors_.receive(time())) {
    const double fused = planner().mission().mapper().fusedStamp();
    const double spent = secondsFor([&] {
      if (auto* const image = std::get_if<DepthFrame>(&*message))
        return planner().addDepth(std::move(*image));
      if (auto* const cloud = std::get_if<CloudFrame>(&*message))
        return planner().addCloud(std::move(*cloud));
      planner().reportFault(std::get<std::string>(*message));
    });
    if (planner().mission().mapper().fusedStamp() != fused) fusion_times_.push_back(spent);
  }
  deliver(reports_, [&](const ServerNews& report) { onboard_->link.hear(report); });
  constexpr double kPatience = 5;  // s for which a user waits for a restarted planner to be ready
  if (restarted_ && !onboard_->has_goal &&
      (planner().status().state != FlightState::kWaiting || isPast(scenario_.faults.restart_at + kPatience)))
    sendGoal();

  const int replans = planner().status().replans;
  std::optional<PlannerLink::Plan> next;
  const double spent = secondsFor([&] { next = onboard_->link.update(clock()); });
  if (planner().status().replans > replans) replan_times_.push_back(spent);
  if (next) {
    plans_.emplace_back(time() + scenario_.faults.planning_latency,
                        SentPlan{std::move(*next), !planner().status().emergency.empty()});
  }
  if (const auto request = onboard_->link.takeRequest()) server_.request(*request, clock());
  server_.hearPlanner(clock(), onboard_->link.wantsControl());
}

void LockStep::serve(const std::optional<Odometry>& odometry) {
  if (odometry) events_.step = server_.addOdometry(*odometry);
  if (!is_piloted_ && scenario_.faults.start_speed > 0) server_.setPilot(time() < 0);
  bridge_.exchange(time(), clock());
  deliver(plans_, [&](const SentPlan& sent) {
    if (!server_.offer(sent.plan.trajectory, sent.plan.id, clock())) return;
    events_.took_plan = true;
    events_.plan_is_emergency = sent.is_emergency;
  });
  if (ticks_ % 2 != 0) return;
  const std::optional<Command> command = server_.command(clock());
  if (auto report = server_.takeNews(clock())) reports_.emplace_back(time(), std::move(*report));
  if (!command) return;
  events_.commanded = true;
  command_time_ = time();
  commands_.push_back(bridge_.inOdometryFrame(*command));
  while (static_cast<double>(commands_.size() - 1) * 2 * kTick > scenario_.faults.controller_lag + 1e-9)
    commands_.pop_front();
}

}  // namespace raptor
