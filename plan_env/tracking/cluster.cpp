#include "raptor/plan_env/tracking/cluster.h"

#include <map>

#include "raptor/plan_env/tracking/mover_tuning.h"

namespace raptor {
namespace {

constexpr double kMeanDepth = kPi / 4;  // of a cylinder's near side, in radii from its axis

/// Makes clusters of a huddle, from the front to the back.
void takeApart(std::vector<Patch> parts, const Scan& scan, std::vector<Cluster>& clusters) {
  constexpr double kReach = 0.55;  // m from the nearest reading
  const auto apart = [](const Vec3& a, const Vec3& b) { return (a - b).head<2>().norm(); };
  while (!parts.empty()) {
    const Vec3 nearest = std::min_element(parts.begin(), parts.end(), [&](const Patch& a, const Patch& b) {
                           return apart(a.middle, scan.eye) < apart(b.middle, scan.eye);
                         })->middle;
    const auto own = std::stable_partition(
        parts.begin(), parts.end(), [&](const Patch& part) { return apart(part.middle, nearest) > kReach; });
    clusters.emplace_back(std::vector<Patch>(own, parts.end()), scan);
    parts.erase(own, parts.end());
  }
}

/// Whether a cluster of loose patches is a thing of its own, and neither a bit of the floor nor the rim of a
/// trunk.
bool standsAlone(const Cluster& cluster, const std::vector<Patch>& patches) {
  const auto is_beside = [&](const Patch& patch) {
    return patch.kind != Patch::kLoose &&
           (patch.middle - cluster.front).head<2>().norm() < cluster.width / 2 + 1.5 * PatchFinder::kSquare;
  };
  return (cluster.height > 0.1 || cluster.is_floating) &&
         std::none_of(patches.begin(), patches.end(), is_beside);
}

/// Of something large. Few rays graze its flanks, so it may be wider than it looks, as far as its curve
/// shows.
double halfWidthOf(const Cluster& cluster) {
  constexpr double kMostHidden = 0.15;  // of the width that shows
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Vec3 right = Vec3::Zero();
  for (const Patch& part : cluster.parts) {
    const Vec<2> place = (part.middle - cluster.front).head<2>();
    const Vec3 row = place.homogeneous();
    normal += row * row.transpose();
    right += row * place.squaredNorm();
  }
  const Vec3 circle = normal.ldlt().solve(right);  // twice its centre, and the power of the front
  const double radius = std::sqrt(std::max(circle.z() + circle.head<2>().squaredNorm() / 4, 0.0));
  return std::clamp(radius, cluster.width / 2, (1 + kMostHidden) * cluster.width / 2);
}

}  // namespace

Cluster::Cluster(std::vector<Patch> group, const Scan& scan) : parts(std::move(group)), sensor(scan.sensor) {
  constexpr double kBeside = 0.35;  // m
  Vec3 sum = Vec3::Zero();
  int count = 0;
  const Patch* fullest = &parts.front();
  const Patch* highest = fullest;
  for (const Patch& part : parts) {
    sum += part.middle * part.count;
    count += part.count;
    if (part.count > fullest->count) fullest = &part;
    if (part.top > highest->top) highest = &part;
  }
  front = sum / count;
  reading = fullest->reading;
  away = heading(bearing(front - scan.eye));
  range = (front - scan.eye).head<2>().norm();
  error =
      kMoverTuning.reading_error + kMoverTuning.error_with_range * range + 0.18 * scan.noise * square(range);
  Box bounds;
  for (const Patch& part : parts) {
    const Vec3 offset = part.middle - front;
    for (const double z : {part.bottom, part.top})
      bounds.extend(Vec3(away.dot(offset), away.cross(offset).z(), z));
  }
  depth = bounds.sizes().x();
  width = bounds.sizes().y() + PatchFinder::kSquare / 2;
  height = bounds.sizes().z();

  const auto sees_past = [&](double along, double across, double z) {
    return scan.sees_past(Vec3(front.x(), front.y(), z) + along * away + across * Vec3::UnitZ().cross(away));
  };
  is_whole = sees_past(depth / 2, bounds.min().y() - kBeside, reading.z()) &&
             sees_past(depth / 2, bounds.max().y() + kBeside, reading.z());
  has_top =
      scan.sees_past(Vec3(highest->middle.x(), highest->middle.y(), highest->top + kBeside) + 0.1 * away);
  is_floating = height < kMoverTuning.alone.height && sees_past(0, 0, bounds.min().z() - kBeside);
  front.z() = bounds.min().z();
  half_width = couldBeAPerson() ? width / 2 : halfWidthOf(*this);
  const Vec3 middle(front.x(), front.y(), reading.z());
  const Vec3 to_flank = (width / 2 + PatchFinder::kSquare / 2) * Vec3::UnitZ().cross(away);
  is_cut = scan.is_in_view(middle + to_flank) != scan.is_in_view(middle - to_flank);
  is_cut_below = !scan.is_in_view(front - kBeside * Vec3::UnitZ());
}

bool Cluster::couldBeAPerson() const {
  return width < kMoverTuning.person_width && depth < kMoverTuning.largeRadius() + 2 * error;
}

/// Seen from above, no strip of it lies far behind the line between one to its left and one to its right.
bool Cluster::couldBeAVehicle() const {
  constexpr double kStrip = 0.25;  // m
  if (couldBeAPerson() || kind() == Patch::kTall || std::max(width, depth) > kMoverTuning.widest)
    return false;
  int balance = 0;  // of the readings in parts that reach near its top, over the others
  for (const Patch& part : parts) balance += part.top > top() - 0.5 ? part.count : -2 * part.count;
  if (!has_top && height > kMoverTuning.tallest_person && balance < 0) return false;
  std::map<double, Vec3> strips;  // sums of across, of away, and of the count
  for (const Patch& part : parts) {
    const double across = away.cross(part.middle - front).z();
    strips.try_emplace(std::floor(across / kStrip), Vec3::Zero()).first->second +=
        part.count * Vec3(across, away.dot(part.middle - front), 1);
  }
  std::vector<Vec<2>> outline;
  for (const auto& strip : strips) outline.emplace_back(strip.second.hnormalized());
  const auto behind = [](const Vec<2>& left, const Vec<2>& point, const Vec<2>& right) {
    const Vec<2> along = (right - left).normalized();
    return along.x() * (point - left).y() - along.y() * (point - left).x();
  };
  std::vector<Vec<2>> hull;
  for (const Vec<2>& point : outline) {
    while (hull.size() > 1 && behind(hull[hull.size() - 2], hull.back(), point) >= 0) hull.pop_back();
    hull.push_back(point);
  }
  size_t edge = 1;
  return hull.size() > 1 && std::all_of(outline.begin(), outline.end(), [&](const Vec<2>& point) {
           while (edge + 1 < hull.size() && hull[edge].x() < point.x()) ++edge;
           return behind(hull[edge - 1], point, hull[edge]) < kMoverTuning.notch + error;
         });
}

double Cluster::radius() const {
  constexpr double kLeast = 0.2;  // m
  double radius = std::max(half_width, kLeast);
  if (couldBeAPerson()) return radius;
  const Vec3 centre = front + kMeanDepth * radius * away;
  // Flying pixels trail behind its sides, so only the parts before the centre count.
  for (const Patch& part : parts) {
    if (away.dot(part.middle - centre) < 0)
      radius = std::max(radius, (part.middle - centre).head<2>().norm() - error);
  }
  return std::min(radius, 0.7 * kMoverTuning.widest);
}

/// The middle of a part of something large says little, but the part must still lie on its surface.
Vec3 Cluster::axis(double radius, const Vec3& expected) const {
  if (radius < kMoverTuning.largeRadius()) return front + kMeanDepth * radius * away;
  if (is_whole && !couldBeAPerson()) return front + kMeanDepth * half_width * away;
  Vec3 centre(expected.x(), expected.y(), front.z());
  for (int round = 0; round < 5; ++round) {
    Vec<2> pull = Vec<2>::Zero();
    for (const Patch& part : parts) {
      const Vec<2> outwards = (part.middle - centre).head<2>();
      pull += outwards - radius * outwards.normalized();
    }
    centre.head<2>() += pull / static_cast<double>(parts.size());
  }
  return centre;
}

std::vector<Cluster> findClusters(const std::vector<Patch>& patches, const Scan& scan,
                                  const std::function<bool(const Vec3&)>& has_appeared) {
  constexpr double kWidestHuddle = 2.5;  // m
  std::vector<Cluster> clusters;
  std::vector<Patch> appeared;
  for (std::vector<Patch>& group : groupsOf(patches)) {
    Cluster cluster(std::move(group), scan);
    const double size = std::max(cluster.width, cluster.depth);
    if (cluster.kind() == Patch::kLoose ? size < kMoverTuning.widest && standsAlone(cluster, patches)
                                        : cluster.couldBeAPerson() || cluster.couldBeAVehicle()) {
      clusters.push_back(std::move(cluster));
    } else if (cluster.kind() == Patch::kUpright && size < kWidestHuddle) {
      takeApart(std::move(cluster.parts), scan, clusters);
    } else if (cluster.kind() == Patch::kUpright) {
      std::copy_if(cluster.parts.begin(), cluster.parts.end(), std::back_inserter(appeared),
                   [&](const Patch& part) { return has_appeared(part.reading); });
    }
  }
  for (std::vector<Patch>& group : groupsOf(std::move(appeared)))
    clusters.emplace_back(std::move(group), scan);
  // So that the body of something gets its track, and no scrap of its rim.
  std::stable_sort(clusters.begin(), clusters.end(), [](const Cluster& a, const Cluster& b) {
    return a.width * a.height > b.width * b.height;
  });
  return clusters;
}

}  // namespace raptor
