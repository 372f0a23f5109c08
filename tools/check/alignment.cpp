#include "raptor/tools/check/alignment.h"

#include <Eigen/Dense>
#include <algorithm>

namespace raptor {
namespace {

Vec3 rotationVectorOf(const Mat3& rotation) {
  const Eigen::AngleAxisd turn(rotation);
  return turn.angle() * turn.axis();
}

}  // namespace

Calibration Calibration::after(const Step& step) const {
  const Vec3 turn = step.segment<3>(kRoll);
  return {Eigen::AngleAxisd(turn.norm(), turn.normalized()) * mount, scale * std::exp(step[kScale]),
          focal * std::exp(step[kFocal]), offset + step[kOffset]};
}

Calibration::Step Calibration::stepTo(const Calibration& other) const {
  Step step;
  step << std::log(other.scale / scale), std::log(other.focal / focal),
      rotationVectorOf(other.mount * mount.transpose()), other.offset - offset;
  return step;
}

struct Alignment::Equations {
  Eigen::Matrix<double, 6, 6> normal = Eigen::Matrix<double, 6, 6>::Zero();
  Calibration::Step gradient = Calibration::Step::Zero();
  double support = 0;
  int compared = 0;
};

Alignment::Alignment(const std::vector<Odometry>& poses, Vec3 place, bool is_camera, double noise)
    : place_(std::move(place)), is_camera_(is_camera), noise_(noise) {
  constexpr double kHalfSpan = 0.05;  // s, over which the odometry's jitter evens out
  for (size_t before = 0, after = 0, i = 0; i < poses.size(); ++i) {
    while (before + 1 < i && poses[before + 1].stamp <= poses[i].stamp - kHalfSpan) ++before;
    while (after + 1 < poses.size() && poses[after].stamp < poses[i].stamp + kHalfSpan) ++after;
    const Pose& from = poses[before].pose;
    const Pose& to = poses[after].pose;
    const double span = std::max(poses[after].stamp - poses[before].stamp, kHalfSpan);
    motions_.push_back({poses[i].stamp, poses[i].pose, (to.position - from.position) / span,
                        rotationVectorOf(to.rotation * from.rotation.transpose()) / span});
  }
}

const Alignment::Motion& Alignment::motionAt(double stamp) const {
  const auto after = std::partition_point(motions_.begin() + 1, motions_.end() - 1,
                                          [stamp](const Motion& motion) { return motion.stamp < stamp; });
  return after->stamp - stamp < stamp - (after - 1)->stamp ? *after : *(after - 1);
}

double Alignment::baselineOf(const Pair& pair) const {
  return (motionAt(pair.first->stamp()).pose.position - motionAt(pair.second->stamp()).pose.position).norm();
}

std::vector<Alignment::Pair> Alignment::pairsOf(const std::vector<FacetGrid>& frames, size_t apart) const {
  constexpr double kLeastMove = 0.05;   // m, or rad
  constexpr double kLongestGap = 0.15;  // s to the nearest odometry
  std::vector<Pair> pairs;
  for (size_t i = apart; i < frames.size() && motions_.size() > 2; ++i) {
    const Pair pair{&frames[i - apart], &frames[i]};
    const Motion& first = motionAt(pair.first->stamp());
    const Motion& second = motionAt(pair.second->stamp());
    const double turn = rotationVectorOf(first.pose.rotation * second.pose.rotation.transpose()).norm();
    const double gap =
        std::max(std::abs(first.stamp - pair.first->stamp()), std::abs(second.stamp - pair.second->stamp()));
    if (gap < kLongestGap && std::max(baselineOf(pair), turn) > kLeastMove) pairs.push_back(pair);
  }
  return pairs;
}

/// The vehicle's way is scaled, and not the depths, as their noise would otherwise favour a small scale.
Alignment::Placed Alignment::place(const FacetGrid::Facet& facet, double stamp,
                                   const Calibration& calibration) const {
  const double time = stamp + facet.time + calibration.offset;
  const Motion& motion = motionAt(time);
  const Mat3& body = motion.pose.rotation;
  const Mat3 sensor = body * calibration.mount;
  const Vec3 stretch(1, calibration.focal, calibration.focal);
  const Vec3 own = facet.centre.cast<double>().cwiseProduct(stretch);
  const Vec3 ray = sensor * own;
  const Vec3 eye = calibration.scale * (motion.pose * place_);
  const Vec3 rate =
      calibration.scale * (motion.velocity + motion.spin.cross(body * place_)) + motion.spin.cross(ray);

  Placed placed{eye + ray + (time - motion.stamp) * rate,
                sensor * facet.normal.cast<double>().cwiseQuotient(stretch).normalized(),
                {}};
  placed.by_step << eye, sensor * Vec3(0, own.y(), own.z()), body.col(0).cross(ray), body.col(1).cross(ray),
      body.col(2).cross(ray), rate;
  return placed;
}

void Alignment::compare(const FacetGrid& from, const FacetGrid& to, const Calibration& calibration,
                        double slack, Equations& equations) const {
  constexpr size_t kMostFacets = 100;
  constexpr double kAlike = 0.7;  // the cosine between two normals
  if (to.facets().empty()) return;
  const Pose& body =
      motionAt(to.stamp() + to.facets()[to.facets().size() / 2].time + calibration.offset).pose;
  const Pose to_sensor =
      Pose{body.rotation * calibration.mount, calibration.scale * (body * place_)}.inverse();
  for (size_t i = 0; i < from.facets().size(); i += from.facets().size() / kMostFacets + 1) {
    const Placed own = place(from.facets()[i], from.stamp(), calibration);
    const FacetGrid::Facet* const facet =
        to.towards((to_sensor * own.centre).cwiseQuotient(Vec3(1, calibration.focal, calibration.focal)));
    if (facet == nullptr) continue;
    ++equations.compared;
    const Placed other = place(*facet, to.stamp(), calibration);
    if (own.normal.dot(other.normal) < kAlike) continue;

    const Vec3 normal = (own.normal + other.normal).normalized();
    const double range = facet->centre.norm();
    const double error = 0.01 + 0.005 * range + noise_ * square(range) / 2;
    const double miss = normal.dot(own.centre - other.centre) / error;
    const Calibration::Step slope = (own.by_step - other.by_step).transpose() * normal / error;
    const double weight = 1 / (1 + square(miss / slack));  // Cauchy's
    equations.normal += weight * slope * slope.transpose();
    equations.gradient += weight * miss * slope;
    equations.support += 1 / (1 + square(miss / 2));
  }
}

Alignment::Fit Alignment::solve(const std::vector<Pair>& pairs, const Calibration& start, double slack,
                                int steps) const {
  constexpr double kLongestStep = 0.3;
  constexpr double kDamping = 100;  // as if a step of 0.1 were one facet's error
  Fit fit{start};
  for (int step = 0; step < steps; ++step, slack = std::max(0.7 * slack, 1.0)) {
    Equations equations;
    for (const auto& [first, second] : pairs) {
      compare(*first, *second, fit.calibration, slack, equations);
      compare(*second, *first, fit.calibration, slack, equations);
    }
    equations.normal.diagonal().array() += kDamping;
    if (!is_camera_) equations.normal.diagonal().head<2>().array() += 1e18;
    const Calibration::Step change = -equations.normal.ldlt().solve(equations.gradient);
    fit = {fit.calibration.after(clampNorm<6>(change, kLongestStep)), equations.support, equations.compared};
  }
  return fit;
}

}  // namespace raptor
