#include "raptor/plan_env/tracking/patches.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "raptor/plan_env/tracking/mover_tuning.h"

namespace raptor {

namespace {

void markTallThings(std::vector<Patch>& patches) {
  constexpr double kRimOfTall = 0.25;  // m
  std::vector<Vec<2>> tall;
  for (const Patch& patch : patches) {
    if (patch.top - patch.bottom > kMoverTuning.tallest) tall.emplace_back(patch.middle.head<2>());
  }
  for (Patch& patch : patches) {
    const auto is_near = [&](const Vec<2>& place) {
      return (patch.middle.head<2>() - place).squaredNorm() < square(kRimOfTall);
    };
    if (std::any_of(tall.begin(), tall.end(), is_near)) patch.kind = Patch::kTall;
  }
}

}  // namespace

void PatchFinder::Pile::add(const Eigen::Vector3f& point, int layer) {
  ++count;
  sum += point;
  layers |= 1U << layer;
  bottom = std::min(bottom, point.z());
  top = std::max(top, point.z());
  if (std::abs(point.z()) < std::abs(reading.z())) reading = point;
}

std::vector<Patch> PatchFinder::find(const Scan& scan, double range,
                                     const std::function<bool(const Vec3&)>& of_note) {
  constexpr float kLayer = 0.25F;  // m
  constexpr float kLayersBelow = 16;
  const Vec3& eye = scan.eye;
  const int side = 2 * static_cast<int>(range / kSquare);
  const auto middle = static_cast<float>(side) / 2;
  const auto squared_range = static_cast<float>(square((side - 1) * kSquare / 2));
  const auto forEachPoint = [&](const auto& visit) {
    const auto place = [&](float x) {
      return static_cast<int>(x * static_cast<float>(1 / kSquare) + middle);
    };
    for (const Eigen::Vector3f& point : scan.points) {
      const float layer = point.z() * (1 / kLayer) + kLayersBelow;
      if (point.squaredNorm() < squared_range && layer >= 0 && layer < 32)
        visit(point, place(point.y()) * side + place(point.x()), static_cast<int>(layer));
    }
  };
  piles_.resize(static_cast<size_t>(side) * side);
  std::vector<int> used;
  forEachPoint([&](const Eigen::Vector3f& point, int index, int layer) {
    if (piles_[index].count == 0) used.push_back(index);
    piles_[index].add(point, layer);
  });
  std::map<std::pair<int, int>, Pile> others;
  forEachPoint([&](const Eigen::Vector3f& point, int index, int layer) {
    if (piles_[index].runs() == 0 && of_note(eye + point.cast<double>()))
      others[{index, layer}].add(point, layer);
  });

  std::vector<Patch> patches;
  const auto add = [&](int index, const Pile& pile) {
    patches.push_back({{index % side, index / side},
                       eye + pile.sum.cast<double>() / pile.count,
                       eye + pile.reading.cast<double>(),
                       eye.z() + pile.bottom,
                       eye.z() + pile.top,
                       pile.count,
                       pile.runs() == 0 ? Patch::kLoose : Patch::kUpright});
  };
  for (const int index : used) {
    Pile pile = std::exchange(piles_[index], {});
    if (pile.runs() == 0) continue;
    const auto heightOf = [&](int layer) { return (static_cast<float>(layer) - kLayersBelow) * kLayer; };
    pile.bottom = std::max(pile.bottom, heightOf(__builtin_ctz(pile.runs())));
    pile.top = std::min(pile.top, heightOf(34 - __builtin_clz(pile.runs())));
    add(index, pile);
  }
  for (const auto& [where, pile] : others) add(where.first, pile);
  markTallThings(patches);
  return patches;
}

std::vector<std::vector<Patch>> groupsOf(std::vector<Patch> patches) {
  constexpr double kWidestGap = 0.3;  // m
  std::sort(patches.begin(), patches.end(), [](const Patch& a, const Patch& b) {
    return std::pair(a.square.x(), a.square.y()) < std::pair(b.square.x(), b.square.y());
  });
  std::vector<size_t> leaders(patches.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leaderOf = [&](size_t i) {
    while (leaders[i] != i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  for (size_t i = 0; i < patches.size(); ++i) {
    for (size_t j = i; j-- > 0 && patches[j].square.x() + 1 >= patches[i].square.x();) {
      const Patch& a = patches[i];
      const Patch& b = patches[j];
      const bool is_level =
          a.kind != Patch::kLoose || std::max(a.bottom - b.top, b.bottom - a.top) < kWidestGap;
      if (a.kind == b.kind && is_level && (a.middle - b.middle).head<2>().squaredNorm() < square(kWidestGap))
        leaders[leaderOf(j)] = leaderOf(i);
    }
  }
  std::vector<std::vector<Patch>> groups(patches.size());
  for (size_t i = 0; i < patches.size(); ++i) groups[leaderOf(i)].push_back(patches[i]);
  groups.erase(std::remove_if(groups.begin(), groups.end(), [](const auto& group) { return group.empty(); }),
               groups.end());
  return groups;
}

}  // namespace raptor
