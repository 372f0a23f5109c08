#include "raptor/tools/report/flight_recording.h"

#include "raptor/plan_manage/mission/mission.h"

namespace raptor {
namespace {

FlightRecording::Picture thumbnail(const DepthFrame& frame) {
  const int step = std::max(1, frame.camera.width / 80);
  FlightRecording::Picture picture{frame.camera.width / step, frame.camera.height / step, {}};
  for (int v = 0; v < picture.height; ++v) {
    for (int u = 0; u < picture.width; ++u) {
      const int depth = frame.millimetres[static_cast<size_t>(v * frame.camera.width + u) * step];
      picture.pixels += static_cast<char>('0' + std::min((depth + 249) / 250, 42));
    }
  }
  return picture;
}

/// What the planner thought is in its map's frame, and is drawn over the true world.
ReplanDisplay moved(ReplanDisplay display, const Pose& to_world) {
  std::vector<Path*> paths{&display.plan, &display.guide};
  for (Path& candidate : display.candidates) paths.push_back(&candidate);
  for (Path* path : paths) *path = transformed(*path, to_world);
  if (display.frontier) display.frontier = to_world * *display.frontier;
  return display;
}

}  // namespace

void FlightRecording::addImage(const DepthFrame& frame) { depth_ = thumbnail(frame); }

void FlightRecording::observe(const Observation& now) {
  constexpr double kSampleInterval = 0.04;
  constexpr size_t kMostMoments = 300;
  chargeLoss(now);
  if (samples_.empty() || now.time > samples_.back().time + kSampleInterval - 1e-6) {
    const Pose pose = now.vehicle.pose;
    const Command& command = now.command;
    const World& world = *scenario_.world;
    samples_.push_back({now.time, pose.position, bearing(pose.rotation.col(0)), command.velocity.norm(),
                        command.acceleration.norm(), command.yaw_rate,
                        world.clearance(pose.position, now.time)});
  }
  if (moments_.empty() || now.time > moments_.back().time + moment_interval_ - 1e-6) takeMoment(now);
  if (moments_.size() == kMostMoments) {  // a long flight keeps every second one
    for (size_t i = 1; i < kMostMoments / 2; ++i) moments_[i] = moments_[2 * i];
    moments_.resize(kMostMoments / 2);
    moment_interval_ *= 2;
  }
}

/// In each tick, the vehicle falls short of closing on the goal at the speed limit: partly by flying slower,
/// for one of five reasons, and partly by not flying straight at it.
void FlightRecording::chargeLoss(const Observation& now) {
  const double dt = now.time - std::exchange(time_, now.time);
  const RigidState& vehicle = now.vehicle;
  const Limits limits = Limits::ofPosition(scenario_.settings.limits);
  const Vec3 to_goal = scenario_.waypoints.back() - vehicle.pose.position;
  const double speed = vehicle.velocity.norm();
  arrived_ |= to_goal.norm() < 0.5 && speed < 0.5;
  if (arrived_ || now.goal_is_pending) return;

  const std::optional<Vec3> frontier =
      now.mission != nullptr ? now.mission->display().frontier : std::nullopt;
  Loss cause = kTurning;
  if (frontier && (*frontier - vehicle.pose.position).norm() < limits.stoppingDistance(limits.velocity, 0.4))
    cause = kLateSight;
  if (*now.held && now.clock >= (*now.held)->brake_time) cause = kBrake;
  if (to_goal.norm() < limits.stoppingDistance(limits.velocity, 0.2)) cause = kArrival;
  if (now.time < 1.3 * limits.velocity / limits.acceleration) cause = kStart;
  losses_[cause] += (1 - speed / limits.velocity) * dt;
  losses_[kPathLength] += (speed - vehicle.velocity.dot(to_goal.normalized())) / limits.velocity * dt;
}

std::vector<std::pair<std::string, double>> FlightRecording::losses() const {
  return {{"path_length", losses_[kPathLength]}, {"start", losses_[kStart]},
          {"arrival", losses_[kArrival]},        {"brake", losses_[kBrake]},
          {"late_sight", losses_[kLateSight]},   {"turning", losses_[kTurning]}};
}

void FlightRecording::takeMoment(const Observation& now) {
  const PlannerStatus& status = *now.status;
  Moment moment{now.time,
                nameOf(status.state) + (status.reason.empty() ? "" : ": " + status.reason),
                {},
                {},
                {},
                depth_,
                {1, 1, " "},
                now.vehicle.pose.position,
                scenario_.settings.map.resolution};
  if (*now.held)
    std::tie(moment.committed, moment.brake) =
        traceParts(moved(**now.held, now.estimator_frame.inverse()), now.clock);
  for (const Walker& walker : scenario_.world->walkers) moment.walkers.push_back(Solid::of(walker, now.time));
  if (now.mission != nullptr) addPlannersView(now, moment);
  moments_.push_back(std::move(moment));
}

void FlightRecording::addPlannersView(const Observation& now, Moment& moment) {
  constexpr int kSide = 80;
  const Mission& mission = *now.mission;
  const OccupancyGrid& grid = mission.mapper().map().grid();
  const Voxel corner = voxelOf(now.vehicle.pose.position, grid.resolution()) - Voxel(kSide, kSide, 0);
  const Pose& to_map = now.map_frame;
  moment.display = moved(mission.display(), to_map.inverse());
  moment.seen = {kSide, kSide, {}};
  moment.seen_corner = corner.cast<double>() * grid.resolution();
  moment.seen_step = 2 * grid.resolution();
  for (Mover mover : mission.mapper().map().movers()) {
    mover.position = to_map.inverse() * mover.at(now.clock);
    mover.velocity = to_map.rotation.transpose() * mover.velocity;
    moment.movers.push_back(mover);
  }
  VoxelBox{Voxel::Zero(), Voxel(kSide, kSide, 1)}.forEach([&](const Voxel& pixel) {
    LogOdds worst = odds::kSeenThrough;
    VoxelBox{corner + 2 * pixel, Voxel(2, 2, 1)}.forEach([&](const Voxel& voxel) {
      worst = std::max(worst, grid.at(to_map * centreOf(voxel, grid.resolution())));
    });
    moment.seen.pixels += odds::isAssumedFree(worst) ? '?'
                          : odds::isFree(worst)      ? '.'
                          : odds::isObstacle(worst)  ? '#'
                                                     : ' ';
  });
}

}  // namespace raptor
