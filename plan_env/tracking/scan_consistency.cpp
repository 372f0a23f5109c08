#include "raptor/plan_env/tracking/scan_consistency.h"

#include <algorithm>
#include <array>

namespace raptor {
namespace {

/// With only the readings that are about level with the sensor, as a floor looks the same from anywhere.
Scan levelPartOf(const Scan& scan) {
  constexpr size_t kMostLookedAt = 3000;
  Scan part{scan.stamp, scan.eye, {}, scan.noise, scan.sees_past};
  for (size_t i = 0; i < scan.points.size(); i += scan.points.size() / kMostLookedAt + 1) {
    const Eigen::Vector3f& point = scan.points[i];
    if (std::abs(point.z()) < 0.2F && point.norm() < scan.range) part.points.push_back(point);
  }
  return part;
}

/// Whether `other` saw past most of the readings of `scan`, in several directions and in a good share of all.
/// Nothing if they lie in too few directions to tell.
std::optional<bool> isRefuted(const Scan& scan, const Scan& other) {
  constexpr int kSectors = 36;
  constexpr int kFewestSectors = 3;
  std::array<int, kSectors> all{};
  std::array<int, kSectors> refuted{};
  for (const Eigen::Vector3f& point : scan.points) {
    const Vec3 ray = point.cast<double>();
    const int sector = static_cast<int>((bearing(ray) + kPi) / (2 * kPi) * kSectors) % kSectors;
    ++all.at(sector);
    refuted.at(sector) += static_cast<int>(other.sees_past(scan.eye + ray));
  }
  int used = 0;
  int against = 0;
  for (int i = 0; i < kSectors; ++i) {
    used += static_cast<int>(all.at(i) > 1);
    against += static_cast<int>(all.at(i) > 1 && 2 * refuted.at(i) > all.at(i));
  }
  if (used < kFewestSectors) return std::nullopt;
  return against >= kFewestSectors && 5 * against >= 2 * used;
}

}  // namespace

void ScanConsistency::observe(const Scan& scan) {
  constexpr double kBaseline = 0.7;  // m
  constexpr double kOldest = 3;      // s
  constexpr int kConvincing = 4;     // more comparisons that disagreed than agreed
  const bool is_fresh = earlier_ && std::abs(scan.stamp - earlier_->stamp) < kOldest;
  if (is_fresh && (scan.eye - earlier_->eye).norm() < kBaseline) return;
  Scan level = levelPartOf(scan);
  if (is_fresh) {
    const std::optional<bool> appeared = isRefuted(level, *earlier_);
    const std::optional<bool> vanished = isRefuted(*earlier_, level);
    if (appeared || vanished) evidence_ += appeared.value_or(false) || vanished.value_or(false) ? 1 : -1;
    evidence_ = std::clamp(evidence_, 0, 2 * kConvincing);
    disagrees_ = evidence_ >= (disagrees_ ? 1 : kConvincing);
  }
  earlier_ = std::move(level);
}

}  // namespace raptor
