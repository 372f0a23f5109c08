#include "raptor/plan_env/tracking/scan_consistency.h"

#include <algorithm>
#include <array>
#include <optional>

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
  constexpr double kSpacing = 0.2;   // m between the frames that are kept
  constexpr double kBaseline = 0.7;  // m between two that are compared, over which an error shows
  constexpr double kOldest = 3;      // s
  const auto distanceTo = [&](const Scan& other) { return (scan.eye - other.eye).norm(); };
  while (!earlier_.empty() && std::abs(scan.stamp - earlier_.front().stamp) > kOldest) earlier_.pop_front();
  if (!earlier_.empty() && distanceTo(earlier_.back()) < kSpacing) return;
  earlier_.push_back(levelPartOf(scan));
  while (earlier_.size() > 1 && distanceTo(earlier_[1]) >= kBaseline) earlier_.pop_front();
  if (distanceTo(earlier_.front()) >= kBaseline) compare(earlier_.front(), earlier_.back());
}

void ScanConsistency::compare(const Scan& before, const Scan& now) {
  constexpr int kConvincing = 6;  // more comparisons that disagreed than agreed
  const std::optional<bool> appeared = isRefuted(now, before);
  const std::optional<bool> vanished = isRefuted(before, now);
  if (appeared || vanished) evidence_ += appeared.value_or(false) || vanished.value_or(false) ? 1 : -1;
  evidence_ = std::clamp(evidence_, 0, 4 * kConvincing);
  disagrees_ = evidence_ >= (disagrees_ ? 1 : kConvincing);
}

}  // namespace raptor
