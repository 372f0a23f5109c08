#include "raptor/path_searching/topological_paths.h"

namespace raptor {
namespace {

constexpr double kShorteningStep = 0.25;  // m

/// The place where a line of sight is first cut, pushed across the line until it is clear of the obstacle.
/// `towards` is a free place that gives the direction where the ESDF's gradient lies along the line.
Vec3 pushAway(const FreeSpace& space, const Vec3& from, const Vec3& to, const Vec3& blocked,
              const Vec3& towards) {
  const Vec3 along = (to - from).normalized();
  const auto across = [&](const Vec3& vector) { return Vec3(vector - along * along.dot(vector)); };
  Vec3 direction = across(space.esdf.sample(blocked).gradient);
  if (direction.norm() < 0.1) direction = across(towards - blocked);
  return blocked + direction.normalized() * (1.5 * space.esdf.resolution());
}

Path shortenOnce(const FreeSpace& space, const Path& path) {
  const Path points = resample(path, static_cast<int>(length(path) / kShorteningStep) + 1);
  Path shortcut{points.front()};
  for (size_t i = 2; i < points.size(); ++i) {
    const Vec3 last = shortcut.back();
    const std::optional<Vec3> blocked = space.esdf.firstBlocked(last, points[i], space.clearance);
    if (!blocked) continue;
    const Vec3 pushed = pushAway(space, last, points[i], *blocked, points[i - 1]);
    // The paper takes the pushed point unchecked. Where it is no good, the last point in sight is.
    const bool fine = space.contains(pushed) && space.sees(last, pushed) && space.sees(pushed, points[i]);
    shortcut.push_back(fine ? pushed : points[i - 1]);
  }
  shortcut.push_back(points.back());
  return shortcut;
}

}  // namespace

Path shorten(const FreeSpace& space, const Path& path) {
  Path shortcut = shortenOnce(space, path);
  std::reverse(shortcut.begin(), shortcut.end());  // a pass from the other end takes out what the first left
  shortcut = shortenOnce(space, shortcut);
  std::reverse(shortcut.begin(), shortcut.end());
  return length(shortcut) < length(path) ? shortcut : path;
}

std::vector<Path> prune(const FreeSpace& space, std::vector<Path> paths, const RoadmapSettings& settings) {
  std::stable_sort(paths.begin(), paths.end(),
                   [](const Path& a, const Path& b) { return length(a) < length(b); });
  std::vector<Path> kept;
  for (Path& path : paths) {
    if (static_cast<int>(kept.size()) == settings.max_paths) break;
    if (!kept.empty() && length(path) > settings.max_length_ratio * length(kept.front())) break;
    const auto same = [&](const Path& other) { return space.equivalent(path, other); };
    if (std::none_of(kept.begin(), kept.end(), same)) kept.push_back(std::move(path));
  }
  return kept;
}

TopologicalPaths findTopologicalPaths(const FreeSpace& space, const Vec3& start, const Vec3& goal,
                                      const RoadmapSettings& settings, Random& random) {
  constexpr int kMostRounds = 4;     // a narrow way needs more samples than open ground
  constexpr double kRawDetour = 2;   // how much more roundabout a path may be before it is shortened
  constexpr size_t kRawPerKept = 3;  // many turn out to be equivalent
  const SamplingRegion region(start, goal, settings.side, space.heights);
  Roadmap roadmap(space, start, goal);
  for (int round = 0; round == 0 || (round < kMostRounds && !roadmap.joinsStartAndGoal()); ++round) {
    roadmap.grow(region, settings.samples, random);
  }
  std::vector<Path> paths =
      roadmap.paths(kRawPerKept * settings.max_paths, kRawDetour * settings.max_length_ratio);
  for (Path& path : paths) path = shorten(space, path);
  return {prune(space, std::move(paths), settings), roadmap.edges()};
}

}  // namespace raptor
