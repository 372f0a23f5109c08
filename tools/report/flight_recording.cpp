#include "raptor/tools/report/flight_recording.h"

#include "raptor/plan_manage/mission/mission.h"

namespace raptor {
namespace {

char letterOf(int millimetres) { return static_cast<char>('0' + std::min((millimetres + 249) / 250, 42)); }

FlightRecording::Picture thumbnail(const DepthFrame& frame) {
  const int step = std::max(1, frame.camera.width / 80);
  FlightRecording::Picture picture{frame.camera.width / step, frame.camera.height / step, {}};
  for (int v = 0; v < picture.height; ++v) {
    for (int u = 0; u < picture.width; ++u)
      picture.pixels += letterOf(frame.millimetres[static_cast<size_t>(v * frame.camera.width + u) * step]);
  }
  return picture;
}

/// Ahead is in the middle. A pixel is 4 degrees wide, and as high.
FlightRecording::Picture panorama(const CloudFrame& frame, const Pose& body) {
  constexpr int kWidth = 90;
  constexpr int kHeight = 45;
  FlightRecording::Picture picture{kWidth, kHeight, std::string(size_t{kWidth} * kHeight, '0')};
  const Pose to_body = frame.in_world ? body.inverse() : frame.mount;
  for (const Eigen::Vector3f& point : frame.points) {
    const Vec3 ray = to_body * Vec3(point.cast<double>());
    if (point.isZero() || !(ray.norm() < 1e3)) continue;
    const auto u = static_cast<int>((0.5 - bearing(ray) / (2 * kPi)) * kWidth);
    const auto v = static_cast<int>((0.5 - std::atan2(ray.z(), ray.head<2>().norm()) / kPi) * kHeight);
    picture.pixels[std::min(v, kHeight - 1) * kWidth + u % kWidth] =
        letterOf(static_cast<int>(1000 * ray.norm()));
  }
  return picture;
}

Path wholeTrace(const Trajectory& trajectory, double now) {
  auto [path, brake] = traceParts(trajectory, now);
  path.insert(path.end(), brake.begin(), brake.end());
  return path;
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

FlightRecording::FlightRecording(const Scenario& scenario)
    : settings_(scenario.settings), scenario_(&scenario), history_(settings_.vehicle), losses_(scenario) {}

void FlightRecording::addImage(const DepthFrame& frame) {
  has_camera_ = true;
  depth_ = thumbnail(frame);
}

void FlightRecording::addCloud(const CloudFrame& frame, const Pose& body) {
  if (!has_camera_) depth_ = panorama(frame, body);
}

void FlightRecording::observe(const Observation& now, const std::optional<Trajectory>& alternative) {
  constexpr double kSampleInterval = 0.04;
  constexpr size_t kMostMoments = 300;
  if (losses_) losses_->observe(now);
  history_.observe(now.time, *now.status);
  const Command& command = now.command;
  if (*now.held && now.status->state != FlightState::kFollowing && now.status->state != FlightState::kWaiting)
    history_.observeTracking(now.time, (now.estimate.pose.position - command.position).norm());

  if (samples_.empty() || now.time > samples_.back().time + kSampleInterval - 1e-6) {
    const Pose& pose = now.vehicle.pose;
    samples_.push_back(
        {now.time, pose.position, bearing(pose.rotation.col(0)), command.velocity.norm(),
         command.acceleration.norm(), command.yaw_rate,
         scenario_ != nullptr ? scenario_->world->clearance(pose.position, now.time) : kInfinity,
         command.position, command.yaw, now.estimate});
  }
  if (moments_.empty() || now.time > moments_.back().time + moment_interval_ - 1e-6) {
    moments_.push_back(momentOf(now));
    if (alternative) moments_.back().alternative = wholeTrace(*alternative, now.clock);
  }
  if (moments_.size() == kMostMoments) {  // a long flight keeps every second one
    for (size_t i = 1; i < kMostMoments / 2; ++i) moments_[i] = moments_[2 * i];
    moments_.resize(kMostMoments / 2);
    moment_interval_ *= 2;
  }
}

FlightRecording::Moment FlightRecording::momentOf(const Observation& now) const {
  Moment moment{
      now.time, {}, {}, {}, depth_, {1, 1, " "}, now.vehicle.pose.position, settings_.map.resolution};
  if (*now.held)
    std::tie(moment.committed, moment.brake) =
        traceParts(moved(**now.held, now.estimator_frame.inverse()), now.clock);
  if (now.mission != nullptr) addPlannersView(now, moment);
  if (scenario_ == nullptr) {
    moment.zones =
        zonesWithFence(now.mission->zones(), settings_.limits, now.mission->mapper().siteToEstimate());
    return moment;
  }
  moment.zones = zonesWithFence(scenario_->zones(), settings_.limits, Pose());
  for (const Walker& walker : scenario_->world->walkers)
    moment.walkers.push_back(Solid::of(walker, now.time));
  return moment;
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
