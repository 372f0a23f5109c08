#include "raptor/plan_manage/mission/home_trail.h"

#include <set>
#include <utility>

namespace raptor {
namespace {

struct HomeTuning {
  double spacing = 0.5;     ///< m between two places
  double same_way = 1;      ///< m from an earlier place, within which two ways meet
  double straight = 0.4;    ///< m by which the trail may stray from a leg that stands for it
  size_t longest_leg = 12;  ///< places; a longer one would be flown in a wide curve
};
constexpr HomeTuning kHomeTuning;

bool isStraight(const Path& trail, size_t from, size_t to) {
  const Path leg{trail[from], trail[to]};
  for (size_t i = from + 1; i < to; ++i) {
    if (project(leg, trail[i]).away > kHomeTuning.straight) return false;
  }
  return true;
}

}  // namespace

void HomeTrail::add(const Vec3& here, const OccupancyGrid& grid) {
  const auto distanceTo = [&](size_t place) { return (places_[place] - here).norm(); };
  if (!empty() && distanceTo(last_) < kHomeTuning.spacing) return;
  std::vector<size_t> near;
  for (size_t i = 0; i < places_.size(); ++i) {
    if (distanceTo(i) < kHomeTuning.same_way && !hasObstacle(here, places_[i], grid)) near.push_back(i);
  }
  const auto known = std::find_if(near.begin(), near.end(),
                                  [&](size_t i) { return distanceTo(i) < 0.8 * kHomeTuning.spacing; });
  const size_t place = known != near.end() ? *known : places_.size();
  if (place == places_.size()) {
    places_.push_back(here);
    links_.emplace_back();
    for (const size_t other : near) link(place, other);
  }
  link(place, std::exchange(last_, place));
}

void HomeTrail::link(size_t one, size_t other) {
  if (one == other || std::count(links_[one].begin(), links_[one].end(), other) > 0) return;
  links_[one].push_back(other);
  links_[other].push_back(one);
}

/// Dijkstra's search, outwards from home.
Path HomeTrail::shortestTrail() const {
  std::vector<double> distances(places_.size(), kInfinity);
  std::vector<size_t> towards_home(places_.size());
  distances[0] = 0;
  for (std::set<std::pair<double, size_t>> open{{0, 0}}; !open.empty(); open.erase(open.begin())) {
    const auto [distance, place] = *open.begin();
    for (const size_t next : links_[place]) {
      const double through = distance + (places_[next] - places_[place]).norm();
      if (through >= distances[next]) continue;
      distances[next] = through;
      towards_home[next] = place;
      open.emplace(through, next);
    }
  }
  Path trail{places_[last_]};
  for (size_t place = last_; place != 0;) trail.push_back(places_[place = towards_home[place]]);
  return trail;
}

Path HomeTrail::wayBack(const Vec3& here, const Verifier& verifier) const {
  if (empty()) return {here};
  Path trail = shortestTrail();
  trail.insert(trail.begin(), here);
  const auto joins = [&](size_t from, size_t to) {
    return isStraight(trail, from, to) || verifier.isSeenFree(trail[from], trail[to]);
  };
  Path way;
  for (size_t from = 0; from + 1 < trail.size();) {
    size_t to = std::min(from + kHomeTuning.longest_leg, trail.size() - 1);
    while (!joins(from, to)) --to;
    way.push_back(trail[from = to]);
  }
  return way;
}

}  // namespace raptor
