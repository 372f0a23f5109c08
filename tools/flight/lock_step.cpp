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
      arbiter_(scenario.settings),
      vehicle_(scenario.start, scenario.start_yaw, scenario.simulator, scenario.seed),
      renderer_(makeRenderer(*scenario.world)),
      camera_(scenario.simulator.camera, scenario.settings.sensor, scenario.seed),
      random_(scenario.seed),
      ticks_(-static_cast<int>(
          std::lround((kHover + scenario.faults.sensor_latency + scenario.simulator.camera.delay) / kTick))) {
  arbiter_.setAutopilot(true, "OFFBOARD");
  commands_.emplace_back();
  commands_.back().position = scenario.start;
  commands_.back().yaw = scenario.start_yaw;
}

void LockStep::tick() {
  events_ = {};
  moveVehicle();
  ++ticks_;
  sense();
  if (isPast(scenario_.faults.restart_at) && !std::exchange(restarted_, true)) {
    onboard_ = std::make_unique<Onboard>(scenario_);
    reports_.clear();
  }
  const std::optional<Odometry> odometry = measureOdometry();
  if (!during(scenario_.faults.stall_at) && !plannerIsDead()) plan(odometry);
  serve(odometry);
}

void LockStep::sendGoal() {
  onboard_->link.setGoal(scenario_.waypoints, clock(), scenario_.final_yaw);
  onboard_->has_goal = true;
}

bool LockStep::goalIsPending() const {
  return !onboard_->has_goal ||
         (onboard_->link.wantsControl() && planner().status().goal.result != GoalResult::kUnderWay);
}

Pose LockStep::mapFrame() const {
  return planner().mission().mapper().frame().toEstimate().inverse() * estimatorFrame();
}

template <class Message, class Take>
void LockStep::deliver(Queue<Message>& queue, const Take& take) {
  for (; !queue.empty() && queue.front().first <= time() + 1e-9; queue.pop_front())
    take(std::move(queue.front().second));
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
    return vehicle_.place({{level, state.pose.position}});
  }
  Command heard = commands_.front();
  heard.position.y() += faults.tracking_offset;
  if (commanded_) vehicle_.autopilot().hear(heard, 0);
  vehicle_.fly(kTick, time());
}

void LockStep::sense() {
  constexpr double kFrameRate = 30;
  constexpr int kFramesASweep = 3;
  const auto frameAt = [](int tick) { return std::floor(tick * kTick * kFrameRate + 1e-6); };
  if (frameAt(ticks_) == frameAt(ticks_ - 1)) return;
  ++frames_;
  if (during(scenario_.faults.blackout_at)) return;
  events_.sensed = true;
  renderer_->time = time();
  const Pose body = vehicle_.state().pose;
  const double arrival = time() + scenario_.faults.sensor_latency;
  // Rendering is most of a flight's cost, so an image that the map would drop as too soon is not drawn.
  if (scenario_.simulator.hasCamera() && time() >= image_time_ + scenario_.settings.map.period) {
    image_time_ = time();
    DepthFrame image = camera_.capture(*renderer_, time(), body);
    image.stamp += clock() - time();
    if (on_image) on_image(image);
    if (scenario_.faults.bad_messages && frames_ % 41 == 0) image.millimetres.resize(50);
    images_.emplace_back(arrival + scenario_.simulator.camera.delay, std::move(image));
  }
  if (scenario_.simulator.hasLidar() && frames_ % kFramesASweep == 0) {
    clouds_.emplace_back(arrival, simulateLidar(*renderer_, clock(), body, scenario_.settings,
                                                scenario_.simulator.lidar, random_));
  }
}

std::optional<Odometry> LockStep::measureOdometry() {
  const FlightFaults& faults = scenario_.faults;
  const auto period = std::lround(1 / (kTick * faults.odometry_rate));
  if (ticks_ % period != 0 || during(faults.odometry_gap_at)) return std::nullopt;
  estimator_frame_ = vehicle_.estimator().frame();
  const RigidState state = estimate();
  Odometry odometry{clock(), state.pose, reportedTwist(state, scenario_.settings.vehicle.twist_frame)};
  if (faults.bad_messages && ticks_ > 0 && (ticks_ / period) % (300 / period + 1) == 0) {
    odometry.pose.position.x() = random_.uniform() < 0.5 ? std::nan("") : 1000;
  }
  return odometry;
}

void LockStep::plan(const std::optional<Odometry>& odometry) {
  const auto timeFusion = [&](const auto& add) {
    const double fused = planner().mission().mapper().fusedStamp();
    const double spent = secondsFor(add);
    if (planner().mission().mapper().fusedStamp() != fused) fusion_times_.push_back(spent);
  };
  if (odometry) planner().addOdometry(*odometry);
  deliver(images_, [&](DepthFrame frame) { timeFusion([&] { planner().addDepth(std::move(frame)); }); });
  deliver(clouds_, [&](CloudFrame frame) { timeFusion([&] { planner().addCloud(std::move(frame)); }); });
  deliver(reports_, [&](const ArbiterReport& report) { onboard_->link.hear(report); });
  if (restarted_ && !onboard_->has_goal && planner().status().state != FlightState::kWaiting) sendGoal();

  const int replans = planner().status().replans;
  std::optional<PlannerLink::Plan> next;
  const double spent = secondsFor([&] { next = onboard_->link.update(clock()); });
  if (planner().status().replans > replans) replan_times_.push_back(spent);
  if (next) {
    plans_.emplace_back(time() + scenario_.faults.planning_latency,
                        SentPlan{std::move(*next), !planner().status().emergency.empty()});
  }
  arbiter_.hearPlanner(clock(), onboard_->link.wantsControl());
}

void LockStep::serve(const std::optional<Odometry>& odometry) {
  if (odometry) events_.step = arbiter_.addOdometry(*odometry);
  arbiter_.setPilot(time() < 0 && scenario_.faults.start_speed > 0);
  deliver(plans_, [&](const SentPlan& sent) {
    if (!arbiter_.offer(sent.plan.trajectory, sent.plan.id, clock())) return;
    events_.took_plan = true;
    events_.plan_is_emergency = sent.is_emergency;
  });
  commanded_ = false;
  if (ticks_ % 2 != 0) return;
  const std::optional<Command> command = arbiter_.command(clock());
  if (auto report = arbiter_.takeReport(clock())) reports_.emplace_back(time(), std::move(*report));
  if (!command) return;
  commanded_ = true;
  commands_.push_back(*command);
  while (static_cast<double>(commands_.size() - 1) * 2 * kTick > scenario_.faults.controller_lag + 1e-9)
    commands_.pop_front();
}

}  // namespace raptor
