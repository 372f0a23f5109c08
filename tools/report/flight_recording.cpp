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
void move(FlightRecording::Moment& moment, const Pose& to_world) {
  ReplanDisplay& display = moment.display;
  std::vector<Path*> paths{&display.plan, &display.guide, &moment.committed, &moment.brake};
  for (Path& candidate : display.candidates) paths.push_back(&candidate);
  for (Path* path : paths) *path = transformed(*path, to_world);
  if (display.frontier) display.frontier = to_world * *display.frontier;
}

}  // namespace

FlightRecording::FlightRecording(LockStep& loop) {
  loop.on_image = [this](const DepthFrame& frame) { depth_ = thumbnail(frame); };
}

void FlightRecording::observe(const LockStep& loop) {
  constexpr double kSampleInterval = 0.04;
  constexpr size_t kMostMoments = 300;
  chargeLoss(loop);
  if (samples_.empty() || loop.time() > samples_.back().time + kSampleInterval - 1e-6) {
    const Pose pose = loop.vehicle().pose;
    const Command& command = loop.command();
    const World& world = *loop.scenario().world;
    samples_.push_back({loop.time(), pose.position, bearing(pose.rotation.col(0)), command.velocity.norm(),
                        command.acceleration.norm(), command.yaw_rate,
                        world.clearance(pose.position, loop.time())});
  }
  if (moments_.empty() || loop.time() > moments_.back().time + moment_interval_ - 1e-6) takeMoment(loop);
  if (moments_.size() == kMostMoments) {  // a long flight keeps every second one
    for (size_t i = 1; i < kMostMoments / 2; ++i) moments_[i] = moments_[2 * i];
    moments_.resize(kMostMoments / 2);
    moment_interval_ *= 2;
  }
}

/// In each tick, the vehicle falls short of closing on the goal at the speed limit: partly by flying slower,
/// for one of five reasons, and partly by not flying straight at it.
void FlightRecording::chargeLoss(const LockStep& loop) {
  const RigidState vehicle = loop.vehicle();
  const Limits limits = Limits::ofPosition(loop.scenario().settings.limits);
  const Vec3 to_goal = loop.scenario().waypoints.back() - vehicle.pose.position;
  const double speed = vehicle.velocity.norm();
  arrived_ |= to_goal.norm() < 0.5 && speed < 0.5;
  if (arrived_) return;

  const auto& frontier = loop.planner().mission().display().frontier;
  Loss cause = kTurning;
  if (frontier && (*frontier - vehicle.pose.position).norm() < limits.stoppingDistance(limits.velocity, 0.4))
    cause = kLateSight;
  if (loop.held() && loop.clock() >= loop.held()->brake_time) cause = kBrake;
  if (to_goal.norm() < limits.stoppingDistance(limits.velocity, 0.2)) cause = kArrival;
  if (loop.time() < 1.3 * limits.velocity / limits.acceleration) cause = kStart;
  losses_[cause] += (1 - speed / limits.velocity) * LockStep::kTick;
  losses_[kPathLength] +=
      (speed - vehicle.velocity.dot(to_goal.normalized())) / limits.velocity * LockStep::kTick;
}

std::vector<std::pair<std::string, double>> FlightRecording::losses() const {
  return {{"path_length", losses_[kPathLength]}, {"start", losses_[kStart]},
          {"arrival", losses_[kArrival]},        {"brake", losses_[kBrake]},
          {"late_sight", losses_[kLateSight]},   {"turning", losses_[kTurning]}};
}

void FlightRecording::takeMoment(const LockStep& loop) {
  constexpr int kSide = 80;
  const Mission& mission = loop.planner().mission();
  const PlannerStatus& status = mission.status();
  const OccupancyGrid& grid = mission.mapper().map().grid();
  const Voxel corner = voxelOf(loop.vehicle().pose.position, grid.resolution()) - Voxel(kSide, kSide, 0);
  Moment moment{loop.time(),
                nameOf(status.state) + (status.reason.empty() ? "" : ": " + status.reason),
                mission.display(),
                {},
                {},
                depth_,
                {kSide, kSide, {}},
                corner.cast<double>() * grid.resolution(),
                2 * grid.resolution()};
  if (loop.held())
    std::tie(moment.committed, moment.brake) =
        traceParts(moved(*loop.held(), mission.mapper().frame().toEstimate().inverse()), loop.clock());
  const Pose to_map = loop.mapFrame();
  move(moment, to_map.inverse());
  for (const Walker& walker : loop.scenario().world->walkers)
    moment.walkers.push_back(Solid::of(walker, loop.time()));
  for (Mover mover : mission.mapper().map().movers()) {
    mover.position = to_map.inverse() * mover.at(loop.clock());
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
  moments_.push_back(std::move(moment));
}

}  // namespace raptor
