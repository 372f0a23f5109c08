#include "raptor/tools/check/motion_fit.h"

#include "raptor/common/statistics.h"
#include "raptor/tools/check/floor_fit.h"

namespace raptor {
namespace {

using Pairs = std::vector<Alignment::Pair>;

Pairs thinned(const Pairs& pairs, size_t most) {
  Pairs some;
  for (size_t i = 0; i < pairs.size(); i += pairs.size() / most + 1) some.push_back(pairs[i]);
  return some;
}

/// The guess first. A camera's depth may be far out of scale, and a lidar may be mounted any way round.
std::vector<Calibration> startsFrom(const Calibration& guess, bool is_camera) {
  std::vector<Calibration> starts;
  if (is_camera) {
    for (const double scale : {1.0, 2.0, 0.5, 4.0, 0.25}) starts.emplace_back(guess).scale = scale;
  } else {
    for (const Mat3& turn : rightAngleTurns()) starts.emplace_back(guess).mount = turn * guess.mount;
  }
  return starts;
}

/// Four parts of the recording are each solved again, from a start that is pushed aside. What the scene and
/// the motion do not pin down stays aside, and noise makes the parts differ too. This is two standard errors.
Calibration::Step doubtOf(const Alignment& alignment, const Pairs& pairs, const Calibration& found,
                          bool is_camera) {
  constexpr int kParts = 4;
  constexpr double kStretch = 2;  // s, of each part in turn
  Calibration::Step push;
  push << 0.08, 0.08, 0.07, 0.07, 0.07, 0.025;
  if (!is_camera) push.head<2>().setZero();
  Calibration::Step squares = Calibration::Step::Zero();
  for (int part = 0; part < kParts; ++part) {
    Pairs own;
    for (const Alignment::Pair& pair : pairs) {
      if (std::llround(std::abs(pair.first->stamp()) / kStretch) % kParts == part) own.push_back(pair);
    }
    Calibration::Step aside = part % 2 == 0 ? push : -push;
    for (int i = 1; part >= 2 && i < aside.size(); i += 2) aside[i] = -aside[i];
    squares += found.stepTo(alignment.solve(own, found.after(aside), 6, 16).calibration).cwiseAbs2();
  }
  return 2 * (squares / (kParts * (kParts - 1))).cwiseSqrt();
}

}  // namespace

std::optional<MotionFit> fitMotion(const Recording& recording, int sensor, const Calibration& guess,
                                   double noise) {
  constexpr size_t kFewestPairs = 20;
  constexpr int kFewestFacets = 1000;
  constexpr double kClearlyBetter = 1.05;
  constexpr double kLeastBaseline = 0.2;  // m, which the odometry's jitter does not reach
  const bool is_camera = sensor != kLidar;
  const Recording::Sensor& own = recording.sensors.at(sensor);
  const Alignment alignment(recording.poses, own.mount.position, is_camera, noise);
  const Pairs near = thinned(alignment.pairsOf(own.grids, 2), 25);
  Pairs far = thinned(alignment.pairsOf(own.grids, 3), 100);
  for (const Alignment::Pair& pair : thinned(alignment.pairsOf(own.grids, 5), 100)) far.push_back(pair);
  if (far.size() < kFewestPairs) return std::nullopt;

  std::optional<Alignment::Fit> best;
  for (const Calibration& start : startsFrom(guess, is_camera)) {
    const Alignment::Fit fit = alignment.solve(near, start, 15, 10);
    if (!best || fit.support > kClearlyBetter * best->support) best = fit;
  }
  best = alignment.solve(far, best->calibration, 5, 12);
  if (best->compared < kFewestFacets) return std::nullopt;

  MotionFit fit{best->calibration, doubtOf(alignment, far, best->calibration, is_camera),
                best->support / best->compared};
  std::vector<double> baselines;
  for (const Alignment::Pair& pair : far) baselines.push_back(alignment.baselineOf(pair));
  if (median(baselines) < kLeastBaseline) fit.doubt[Calibration::kScale] = kInfinity;
  return fit;
}

}  // namespace raptor
