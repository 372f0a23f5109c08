#include "raptor/plan_env/map/mapper.h"

#include "raptor/common/input_error.h"

namespace raptor {

Mapper::Mapper(const Settings& settings)
    : settings_(settings), frame_(settings.vehicle.twist_frame), wander_(settings), map_(settings) {}

OdometryFilter::Verdict Mapper::add(const Odometry& odometry, const Vec3& commanded) {
  OdometryFilter::Verdict verdict = frame_.follow(odometry, commanded);
  if (verdict.beginsAnew()) restartMap();
  if (verdict.went_back > 0) {  // these would be given the poses of another moment
    images_.waiting.clear();
    clouds_.waiting.clear();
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
  images_ = {};
  clouds_ = {};
  view_stamp_ = received_stamp_ = -kInfinity;
  ++restarts_;
}

std::optional<std::string> Mapper::add(DepthFrame frame) {
  try {
    checkFrame(frame);
    map_.mask().check(frame.camera);
  } catch (const InputError& error) {
    return error.what();
  }
  enqueue(images_, std::move(frame));
  return std::nullopt;
}

std::optional<std::string> Mapper::add(CloudFrame frame) {
  if (frame.points.empty()) return "the cloud is empty";
  if (!std::isfinite(frame.stamp) || !isUsableMount(frame.mount)) {
    return "the cloud's stamp or mount is not usable";
  }
  if (frame.in_world && !poses().empty() && poses().latest().pose.position.norm() > 1e5)
    return "100 km from the origin, a cloud in the world's frame is too coarse; send it in the lidar's";
  enqueue(clouds_, std::move(frame));
  return std::nullopt;
}

template <class Frame>
void Mapper::enqueue(Stream<Frame>& stream, Frame frame) {
  constexpr size_t kLongestQueue = 12;
  received_stamp_ = frame.stamp;
  if (frame.stamp < stream.taken_stamp + settings_.map.period) return;
  stream.waiting.push_back(std::move(frame));
  if (stream.waiting.size() > kLongestQueue) stream.waiting.pop_front();
}

bool Mapper::fuseNewest() {
  const bool image = fuseNewest(images_);
  return fuseNewest(clouds_) || image;
}

template <class Frame>
bool Mapper::fuseNewest(Stream<Frame>& stream) {
  std::deque<Frame>& queue = stream.waiting;
  for (auto frame = queue.rbegin(); frame != queue.rend(); ++frame) {
    const std::optional<Pose> body = poses().at(frame->stamp);
    if (!body) continue;
    makeSteady(*frame);
    const bool used = map_.fuse(*frame, *body);
    stream.taken_stamp = frame->stamp;
    if (used) stream.fused_stamp = frame->stamp;
    const FieldOfView view = map_.viewOf(*frame);
    if (!view_ || view.half_width >= view_->half_width ||
        frame->stamp > view_stamp_ + settings_.sensor.timeout) {
      view_ = view;
      view_stamp_ = frame->stamp;
    }
    queue.erase(queue.begin(), frame.base());
    return used;
  }
  return false;
}

void Mapper::makeSteady(CloudFrame& frame) const {
  if (!frame.in_world || frame_.steps() == 0) return;
  const Pose to_steady = frame_.toEstimateAt(frame.stamp).inverse();
  for (Eigen::Vector3f& point : frame.points) point = (to_steady * Vec3(point.cast<double>())).cast<float>();
}

}  // namespace raptor
