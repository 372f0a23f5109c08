#include "raptor/tools/check/floor_fit.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr double kDegree = kPi / 180;
constexpr double kLargestOffset = 0.3;  // s
constexpr size_t kFewestFrames = 30;

/// A frame's floor: its normal in the optical frame.
struct FloorSight {
  double stamp;
  Vec3 normal;
};

/// The rotation that best takes one set of directions to another, from the sum of their outer products.
Mat3 bestRotation(const Mat3& products) {
  const Eigen::JacobiSVD<Mat3> parts(products, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Vec3 handedness(1, 1, (parts.matrixU() * parts.matrixV()).determinant());
  return parts.matrixU() * handedness.asDiagonal() * parts.matrixV().transpose();
}

class FloorFitter {
 public:
  FloorFitter(const Recording& recording, int camera, const Mat3& guess, bool z_is_down)
      : recording_(recording), views_(recording.sensors.at(camera).views), guess_(guess) {
    fit_.mount = guess;
    fit_.z_is_down = z_is_down;
  }

  /// Chooses each frame's floor and fits to those, in turn, ever more strictly.
  std::optional<FloorFit> run() {
    for (const auto& [gate, reach] : {std::pair(40 * kDegree, kLargestOffset),
                                      {12 * kDegree, kLargestOffset},
                                      {4 * kDegree, 0.05},
                                      {2 * kDegree, 0.01}}) {
      choose(std::max(gate, 2 * fit_.scatter));
      if (sights_.size() < kFewestFrames) return std::nullopt;
      const double centre = fit_.offset;
      fit_ = fitAt(centre);
      for (int step = -10; step <= 10; ++step) {
        const FloorFit other = fitAt(centre + reach * step / 10);
        if (other.scatter < fit_.scatter) fit_ = other;
      }
    }
    judge();
    return fit_;
  }

 private:
  /// In the body's frame.
  Vec3 upAt(double stamp) const {
    const std::vector<Odometry>& poses = recording_.poses;
    const auto after = std::partition_point(poses.begin() + 1, poses.end() - 1,
                                            [stamp](const Odometry& pose) { return pose.stamp < stamp; });
    const Odometry& before = *(after - 1);
    const double share = std::clamp((stamp - before.stamp) / (after->stamp - before.stamp), 0.0, 1.0);
    const Vec3 z = (1 - share) * before.pose.rotation.row(2) + share * after->pose.rotation.row(2);
    return (fit_.z_is_down ? -1 : 1) * z.normalized();
  }

  void choose(double gate) {
    sights_.clear();
    for (const Recording::View& view : views_) {
      if (view.stamp < recording_.poses.front().stamp || view.stamp > recording_.poses.back().stamp) continue;
      const Vec3 up = fit_.mount.transpose() * upAt(view.stamp + fit_.offset);
      const auto floor = std::find_if(view.normals.begin(), view.normals.end(),
                                      [&](const Vec3& normal) { return normal.dot(up) > std::cos(gate); });
      if (floor != view.normals.end()) sights_.push_back({view.stamp, *floor});
    }
  }

  FloorFit fitAt(double offset) const {
    constexpr double kPullOfGuess = 1e-5;  // settles the yaw of a vehicle that was never tilted
    Mat3 products = Mat3::Zero();
    for (const FloorSight& sight : sights_) products += upAt(sight.stamp + offset) * sight.normal.transpose();
    products /= static_cast<double>(sights_.size());
    FloorFit fit = fit_;
    fit.offset = offset;
    fit.mount = bestRotation(products + kPullOfGuess * guess_);
    fit.scatter = std::sqrt(std::max(2 - 2 * fit.mount.cwiseProduct(products).sum(), 0.0));
    return fit;
  }

  void judge() {
    constexpr double kSpan = 0.2;  // s, long enough that the odometry's jitter is not taken for rocking
    const auto count = static_cast<double>(sights_.size());
    Vec3 mean_up = Vec3::Zero();
    double rocking = 0;
    for (const FloorSight& sight : sights_) {
      const double stamp = sight.stamp + fit_.offset;
      mean_up += upAt(stamp) / count;
      rocking += ((upAt(stamp + kSpan / 2) - upAt(stamp - kSpan / 2)) / kSpan).squaredNorm() / count;
      fit_.support += 1 / (1 + (fit_.mount * sight.normal - upAt(stamp)).squaredNorm() / square(kDegree));
    }
    const double noise = std::max(fit_.scatter, 0.1 * kDegree);
    // Two standard errors, as if only every fourth frame's error were independent.
    if (std::sqrt(rocking) > 3 * kDegree) fit_.offset_doubt = 2 * noise / std::sqrt(rocking * count / 4);
    fit_.knows_yaw = std::sqrt(std::max(1 - mean_up.squaredNorm(), 0.0)) > std::max(2 * noise, kDegree);
  }

  const Recording& recording_;
  const std::vector<Recording::View>& views_;
  Mat3 guess_;
  FloorFit fit_;
  std::vector<FloorSight> sights_;
};

}  // namespace

std::vector<Mat3> rightAngleTurns() {
  std::vector<Mat3> turns;
  for (const auto& [roll, pitch] : {std::pair(0, 0), {2, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
    for (const int yaw : {0, 1, 2, -1})
      turns.emplace_back(rotationFromAngles(roll * kPi / 2, pitch * kPi / 2, yaw * kPi / 2).array().round());
  }
  return turns;
}

std::optional<FloorFit> fitFloor(const Recording& recording, int camera) {
  constexpr double kClearlyBetter =
      1.5;  // or a ceiling, or a wall, might pass for the floor of a turned vehicle
  if (recording.poses.size() < 2) return std::nullopt;
  const Mat3& given = recording.sensors.at(camera).mount.rotation;
  std::optional<FloorFit> best;
  const auto consider = [&](const Mat3& guess, bool z_is_down) {
    const auto fit = FloorFitter(recording, camera, guess, z_is_down).run();
    if (fit && (!best || (fit->knows_yaw && fit->support > kClearlyBetter * best->support))) best = fit;
  };
  consider(given, false);
  // A floor in most frames, that rocks as the odometry says, is the floor.
  if (best && best->support > 0.4 * static_cast<double>(recording.sensors.at(camera).views.size()))
    return best;
  const bool found_as_given = best.has_value();
  consider(rotationFromAngles(kPi, 0, 0) * given, true);
  for (const Mat3& turn : rightAngleTurns()) {
    if (!turn.isIdentity()) consider(turn * given, false);
  }
  return best && (found_as_given || (best->knows_yaw && best->scatter < 1.5 * kDegree)) ? best : std::nullopt;
}

}  // namespace raptor
