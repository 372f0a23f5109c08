#include "raptor/path_searching/roadmap.h"

#include <array>

namespace raptor {

SamplingRegion::SamplingRegion(const Vec3& start, const Vec3& goal, double side, const HeightBand& heights) {
  constexpr double kBeyond = 1;                         // m past each end
  constexpr double kAbove = 0.5;                        // m, and below; a longer climb is the guide's to find
  const Vec3 forward = heading(bearing(goal - start));  // any level direction will do for a vertical line
  const double low = std::max(std::min(start.z(), goal.z()) - kAbove, heights.low);
  const double high = std::min(std::max(start.z(), goal.z()) + kAbove, heights.high);
  centre_ << (start + goal).head<2>() / 2, (low + high) / 2;
  half_axes_ << forward * (forward.dot(goal - start) / 2 + kBeyond), Vec3::UnitZ().cross(forward) * side,
      Vec3::UnitZ() * std::max(high - low, 0.0) / 2;
}

Vec3 SamplingRegion::sample(Random& random) const {
  Vec3 share;
  for (int axis = 0; axis < 3; ++axis) share[axis] = random.uniform(-1, 1);
  return centre_ + half_axes_ * share;
}

Box SamplingRegion::bounds() const {
  const Vec3 half = half_axes_.cwiseAbs().rowwise().sum();
  return {centre_ - half, centre_ + half};
}

Roadmap::Roadmap(const FreeSpace& space, const Vec3& start, const Vec3& goal)
    : space_(space), guards_{{start, kStart, {}}, {goal, kGoal, {}}} {
  if (space_.sees(start, goal)) connect((start + goal) / 2, kStart, kGoal);
}

void Roadmap::grow(const SamplingRegion& region, int samples, Random& random) {
  for (int i = 0; i < samples; ++i) {
    const Vec3 sample = region.sample(random);
    if (space_.contains(sample)) add(sample);
  }
}

void Roadmap::add(const Vec3& sample) {
  const int count = static_cast<int>(guards_.size());
  std::array<int, 3> seen{};
  size_t visible = 0;
  for (int guard = 0; guard < count && visible < seen.size(); ++guard) {
    if (space_.sees(sample, guards_[guard].position)) seen[visible++] = guard;
  }
  if (visible == 0) guards_.push_back({sample, count, {}});
  if (visible == 2) connect(sample, seen[0], seen[1]);
  // The paper drops a sample that sees three guards. It is kept here if it joins parts that were apart.
  for (size_t i = 1; visible == 3 && i < visible; ++i) {
    if (guards_[seen[0]].component != guards_[seen[i]].component) connect(sample, seen[0], seen[i]);
  }
}

void Roadmap::connect(const Vec3& sample, int a, int b) {
  const Path path{guards_[a].position, sample, guards_[b].position};
  const Connector fresh{sample, a, b, length(path)};
  for (const int index : guards_[a].connectors) {
    Connector& old = connectors_[index];
    if (old.across(a) != b || !space_.equivalent(path, {path.front(), old.position, path.back()})) continue;
    if (fresh.length < old.length) old = fresh;
    return;
  }
  for (const int guard : {a, b}) guards_[guard].connectors.push_back(static_cast<int>(connectors_.size()));
  connectors_.push_back(fresh);
  const int absorbed = guards_[b].component;
  const int kept = guards_[a].component;
  for (Guard& guard : guards_) {
    if (guard.component == absorbed) guard.component = kept;
  }
}

std::vector<double> Roadmap::distancesToGoal() const {
  std::vector<double> distances(guards_.size(), kInfinity);
  distances[kGoal] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    for (const Connector& connector : connectors_) {
      for (const int guard : {connector.a, connector.b}) {
        const double through = distances[connector.across(guard)] + connector.length;
        changed |= through < distances[guard];
        distances[guard] = std::min(distances[guard], through);
      }
    }
  }
  return distances;
}

struct Roadmap::Walk {
  std::vector<double> to_goal;
  std::vector<bool> visited;
  size_t most;
  double longest;  ///< tightens once `most` paths are in hand
  int steps_left;
  Path path;
  std::vector<std::pair<double, Path>> found;  ///< by length
};

void Roadmap::walk(int guard, double travelled, Walk& state) const {
  if (state.visited[guard] || travelled + state.to_goal[guard] > state.longest || state.steps_left-- <= 0)
    return;
  state.path.push_back(guards_[guard].position);
  if (guard == kGoal) {
    const auto longer = [&](const auto& other) { return other.first > travelled; };
    state.found.emplace(std::find_if(state.found.begin(), state.found.end(), longer), travelled, state.path);
    if (state.found.size() > state.most) state.found.pop_back();
    if (state.found.size() == state.most) state.longest = state.found.back().first;
  } else {
    std::vector<std::pair<double, int>> ways;  // the most promising first
    for (const int index : guards_[guard].connectors) {
      ways.emplace_back(connectors_[index].length + state.to_goal[connectors_[index].across(guard)], index);
    }
    std::sort(ways.begin(), ways.end());
    state.visited[guard] = true;
    for (const auto& way : ways) {
      const Connector& connector = connectors_[way.second];
      state.path.push_back(connector.position);
      walk(connector.across(guard), travelled + connector.length, state);
      state.path.pop_back();
    }
    state.visited[guard] = false;
  }
  state.path.pop_back();
}

std::vector<Path> Roadmap::paths(size_t most, double ratio) const {
  constexpr int kMostSteps = 2000;
  if (!joinsStartAndGoal()) return {};
  Walk state{distancesToGoal(), std::vector<bool>(guards_.size()), most, 0, kMostSteps, {}, {}};
  state.longest = ratio * state.to_goal[kStart] + 1e-9;
  walk(kStart, 0, state);
  std::vector<Path> result;
  for (auto& found : state.found) result.push_back(std::move(found.second));
  return result;
}

std::vector<Path> Roadmap::edges() const {
  std::vector<Path> result;
  for (const Connector& c : connectors_)
    result.push_back({guards_[c.a].position, c.position, guards_[c.b].position});
  return result;
}

}  // namespace raptor
