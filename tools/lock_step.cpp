#include "raptor/tools/lock_step.h"

#include <chrono>

#include "raptor/plan_manage/mission.h"

namespace raptor {
namespace {

template <class Work>
double secondsFor(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

LockStep::LockStep(const Scenario& scenario, const std::string& log)
    : scenario_(scenario),
      planner_(scenario.settings),
      vehicle_(scenario.start, scenario.start_yaw, scenario.simulator, scenario.seed),
      renderer_(makeRenderer(*scenario.world)),
      camera_(scenario.simulator.camera, scenario.settings.sensor, scenario.seed),
      random_(scenario.seed),
      ticks_(-static_cast<int>(std::lround(
          (kHover + scenario.conditions.sensor_latency + scenario.simulator.camera.delay) / kTick))) {
  if (!log.empty()) planner_.record(log);
  if (!scenario.prior_map.empty()) planner_.addObstacles(scenario.prior_map);
  planner_.setFollowing(scenario.conditions.start_speed > 0);
  commands_.emplace_back();
  commands_.back().position = scenario.start;
  commands_.back().yaw = scenario.start_yaw;
}

void LockStep::tick() {
  moveVehicle();
  ++ticks_;
  sense();
  const Conditions& conditions = scenario_.conditions;
  if (!during(conditions.stall_at) && (conditions.kill_at < 0 || time() < conditions.kill_at)) plan();
  serve();
}

void LockStep::moveVehicle() {
  const Conditions& conditions = scenario_.conditions;
  RigidState state = vehicle_.state();
  if (time() < 0 && conditions.start_speed > 0) {  // a pilot brings it to the start
    state.velocity = conditions.start_speed * heading(scenario_.start_yaw);
    state.pose.position = scenario_.start + state.velocity * (time() + kTick);
    return vehicle_.place(state);
  }
  if (during(conditions.held_at)) {
    const Mat3 level = estimatorFrame().rotation.transpose() * rotationFromAngles(0, 0, command().yaw);
    return vehicle_.place({{level, state.pose.position}});
  }
  Command heard = commands_.front();
  heard.position.y() += conditions.tracking_offset;
  vehicle_.fly(heard, commanded_ ? 0 : kTick, kTick, time());
}

void LockStep::sense() {
  constexpr double kFrameRate = 30;
  constexpr int kFramesASweep = 3;
  const auto frameAt = [](int tick) { return std::floor(tick * kTick * kFrameRate + 1e-6); };
  if (frameAt(ticks_) == frameAt(ticks_ - 1)) return;
  ++frames_;
  if (during(scenario_.conditions.blackout_at)) return;
  const Pose body = vehicle_.state().pose;
  const double arrival = time() + scenario_.conditions.sensor_latency;
  // Rendering is most of a flight's cost, so an image that the map would drop as too soon is not drawn.
  if (scenario_.simulator.hasCamera() && time() >= image_time_ + scenario_.settings.map.period) {
    image_time_ = time();
    DepthFrame image = camera_.capture(*renderer_, time(), body);
    if (on_image) on_image(image);
    if (scenario_.conditions.bad_messages && frames_ % 41 == 0) image.millimetres.resize(50);
    images_.emplace_back(arrival + scenario_.simulator.camera.delay, std::move(image));
  }
  if (scenario_.simulator.hasLidar() && frames_ % kFramesASweep == 0) {
    clouds_.emplace_back(arrival, simulateLidar(*renderer_, time(), body, scenario_.settings,
                                                scenario_.simulator.lidar, random_));
  }
}

void LockStep::sendOdometry() {
  const Conditions& conditions = scenario_.conditions;
  const auto period = std::lround(1 / (kTick * conditions.odometry_rate));
  if (ticks_ % period != 0 || during(conditions.odometry_gap_at)) return;
  const RigidState state = estimate();
  Odometry odometry{time(), state.pose, reportedTwist(state, scenario_.settings.vehicle.twist_frame)};
  if (conditions.bad_messages && ticks_ > 0 && (ticks_ / period) % (300 / period + 1) == 0) {
    odometry.pose.position.x() = random_.uniform() < 0.5 ? std::nan("") : 1000;
  }
  planner_.addOdometry(odometry);
}

void LockStep::plan() {
  const Conditions& conditions = scenario_.conditions;
  sendOdometry();
  const auto deliver = [&](auto& queue, const auto& add) {
    for (; !queue.empty() && queue.front().first <= time() + 1e-9; queue.pop_front()) {
      const double fused = planner_.mission().mapper().fusedStamp();
      const double spent = secondsFor([&] { add(std::move(queue.front().second)); });
      if (planner_.mission().mapper().fusedStamp() != fused) fusion_times_.push_back(spent);
    }
  };
  deliver(images_, [&](DepthFrame frame) { planner_.addDepth(std::move(frame)); });
  deliver(clouds_, [&](CloudFrame frame) { planner_.addCloud(std::move(frame)); });

  const int replans = planner_.status().replans;
  std::optional<Trajectory> next;
  const double spent = secondsFor([&] { next = planner_.update(time()); });
  if (planner_.status().replans > replans) replan_times_.push_back(spent);
  if (next)
    plans_.emplace_back(time() + (next->restarts ? 0 : conditions.planning_latency), std::move(*next));
}

void LockStep::serve() {
  took_ = false;
  for (; !plans_.empty() && plans_.front().first <= time() + 1e-9; plans_.pop_front()) {
    if (server_.offer(plans_.front().second)) {
      took_ = true;
    } else if (server_.held()) {
      planner_.adopt(*server_.held());
    }
  }
  const std::optional<Command> command = ticks_ % 2 == 0 ? server_.command(time()) : std::nullopt;
  commanded_ = command.has_value();
  if (!commanded_) return;
  commands_.push_back(*command);
  while (static_cast<double>(commands_.size() - 1) * 2 * kTick > scenario_.conditions.controller_lag + 1e-9) {
    commands_.pop_front();
  }
}

}  // namespace raptor
