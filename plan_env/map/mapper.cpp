#include "raptor/plan_env/map/mapper.h"

#include "raptor/common/input_error.h"

namespace raptor {

Mapper::Mapper(const Settings& settings)
    : settings_(settings),
      frame_(settings.vehicle.twist_frame),
      wander_(settings),
      map_(settings),
      health_(settings) {}

OdometryFilter::Verdict Mapper::add(const Odometry& odometry, const Vec3& commanded) {
  OdometryFilter::Verdict verdict = frame_.follow(odometry, commanded);
  if (verdict.beginsAnew()) restartMap();
  if (verdict.went_back > 0) {  // these would be given the poses of another moment
    images_ = {};
    clouds_.clear();
    wander_.interrupt();
  }
  if (verdict.isBelieved()) wander_.observe(poses().latest());
  map_.setWander(is_settling_ ? WanderEstimator::kWorst : wander_.levelOfEstimate());
  return verdict;
}

void Mapper::restart() {
  frame_ = SteadyFrame(settings_.vehicle.twist_frame);
  wander_.interrupt();
  restartMap();
}

void Mapper::restartMap() {
  map_.restart(settings_);
  site_ = {};
  images_ = {};
  clouds_.clear();
  health_ = SensorHealth(settings_);
  ++restarts_;
}

std::optional<std::string> Mapper::locateSite(const Pose& site_to_estimate) {
  if (!settings_.ros.hasSite()) return "the site's place was given, but ros.site_frame is none";
  if (!isUpright(site_to_estimate)) return "the transform of ros.site_frame is malformed, or its z is not up";
  if (poses().empty()) return std::nullopt;
  const bool is_first = awaitsSite();
  site_.report(frame_.toEstimate().inverse() * site_to_estimate, poses().latest().pose.position);
  if (is_first) map_.placeSite(siteToSteady());
  return std::nullopt;
}

std::optional<Pose> Mapper::followSite(double now) {
  if (!site_.toSteady()) return std::nullopt;
  std::optional<Pose> change = site_.advance(now, poses().latest().pose.position, wander());
  if (change) map_.placeSite(siteToSteady());
  return change;
}

std::optional<std::string> Mapper::add(DepthFrame frame) {
  try {
    checkFrame(frame);
    map_.mask(frame.sensor).check(frame.camera);
  } catch (const InputError& error) {
    return error.what();
  }
  const int camera = frame.sensor;
  if (!isEnabled(settings_, camera))
    return "an image came from " + nameOfSensor(camera) + ", but " + groupOf(camera) + ".enabled is false";
  enqueue(camera, std::move(frame), images_.at(camera));
  return std::nullopt;
}

std::optional<std::string> Mapper::add(CloudFrame frame) {
  try {
    checkFrame(frame);
  } catch (const InputError& error) {
    return error.what();
  }
  if (frame.in_world && !poses().empty() && poses().latest().pose.position.norm() > 1e5)
    return "100 km from the origin, a cloud in the world's frame is too coarse; send it in the lidar's";
  enqueue(kLidar, std::move(frame), clouds_);
  return std::nullopt;
}

template <class Frame>
void Mapper::enqueue(int sensor, Frame frame, std::deque<Frame>& queue) {
  constexpr size_t kLongestQueue = 12;
  if (!health_.receive(sensor, frame.stamp)) return;
  queue.push_back(std::move(frame));
  if (queue.size() > kLongestQueue) queue.pop_front();
}

bool Mapper::fuseNewest() {
  bool fused = false;
  for (std::deque<DepthFrame>& queue : images_) fused |= fuseNewest(queue);
  return fuseNewest(clouds_) || fused;
}

template <class Frame>
bool Mapper::fuseNewest(std::deque<Frame>& queue) {
  for (auto frame = queue.rbegin(); frame != queue.rend(); ++frame) {
    if (!tryToFuse(*frame)) continue;
    const FieldOfView view = map_.viewOf(*frame);
    health_.take(frame->stamp, view, map_.faultOf(view.sensor));
    queue.erase(queue.begin(), frame.base());
    return isFused(map_.quality(view.sensor));
  }
  return false;
}

bool Mapper::tryToFuse(const DepthFrame& frame) {
  const std::optional<Pose> body = poses().at(frame.stamp);
  if (body) map_.fuse(frame, *body);
  return body.has_value();
}

bool Mapper::tryToFuse(CloudFrame& frame) {
  const std::optional<std::vector<Pose>> bodies = posesDuring(frame, poses());
  if (!bodies) return false;
  if (frame.in_world && frame_.steps() > 0) {
    const Pose to_steady = frame_.toEstimateAt(frame.stamp).inverse();
    for (Eigen::Vector3f& point : frame.points) {
      if (!point.isZero()) point = (to_steady * Vec3(point.cast<double>())).cast<float>();
    }
  }
  map_.fuse(frame, *bodies);
  return true;
}

std::string Mapper::warning(double now) const {
  std::string text = health_.failures(now);
  for (int sensor = 0; sensor < kSensorCount; ++sensor) {
    if (!map_.disagreesWithOdometry(sensor)) continue;
    text += (text.empty() ? "the frames of " : "; the frames of ") + nameOfSensor(sensor) +
            " keep disagreeing with the odometry: land, and run raptor check";
  }
  return text;
}

}  // namespace raptor
