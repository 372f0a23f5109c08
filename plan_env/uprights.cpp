#include "raptor/plan_env/uprights.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace raptor {

std::vector<Upright> UprightFinder::find(const std::vector<Eigen::Vector3f>& points, const Vec3& eye,
                                         double range) {
  constexpr float kLayer = 0.25F;  // m
  constexpr float kLayersBelow = 16;
  const int side = 2 * static_cast<int>(range / kSquare);
  const auto middle = static_cast<float>(side) / 2;
  const auto squared_range = static_cast<float>(square((side - 1) * kSquare / 2));
  piles_.resize(static_cast<size_t>(side) * side);
  std::vector<int> used;
  for (const Eigen::Vector3f& point : points) {
    const float layer = point.z() * (1 / kLayer) + kLayersBelow;
    if (!(point.squaredNorm() < squared_range && layer >= 0 && layer < 32)) continue;
    const auto place = [&](float x) {
      return static_cast<int>(x * static_cast<float>(1 / kSquare) + middle);
    };
    const int index = place(point.y()) * side + place(point.x());
    Pile& pile = piles_[index];
    if (pile.count++ == 0) used.push_back(index);
    pile.sum += point;
    pile.layers |= 1U << static_cast<int>(layer);
    if (std::abs(point.z()) < std::abs(pile.reading.z())) pile.reading = point;
  }

  std::vector<Upright> uprights;
  for (const int index : used) {
    const Pile pile = std::exchange(piles_[index], {});
    const uint32_t runs = pile.layers & pile.layers >> 1 & pile.layers >> 2;  // of three layers
    if (runs == 0) continue;
    const auto heightOf = [&](int layer) { return eye.z() + (layer - double{kLayersBelow}) * kLayer; };
    uprights.push_back({{index % side, index / side},
                        eye + pile.sum.cast<double>() / pile.count,
                        eye + pile.reading.cast<double>(),
                        heightOf(__builtin_ctz(runs)),
                        heightOf(34 - __builtin_clz(runs)),
                        pile.count});
  }
  return uprights;
}

std::vector<std::vector<Upright>> groupsOf(std::vector<Upright> uprights) {
  constexpr double kWidestGap = 0.3;  // m
  std::sort(uprights.begin(), uprights.end(), [](const Upright& a, const Upright& b) {
    return std::pair(a.square.x(), a.square.y()) < std::pair(b.square.x(), b.square.y());
  });
  std::vector<size_t> leaders(uprights.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leaderOf = [&](size_t i) {
    while (leaders[i] != i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  for (size_t i = 0; i < uprights.size(); ++i) {
    for (size_t j = i; j-- > 0 && uprights[j].square.x() + 1 >= uprights[i].square.x();) {
      if ((uprights[j].middle - uprights[i].middle).head<2>().squaredNorm() < square(kWidestGap))
        leaders[leaderOf(j)] = leaderOf(i);
    }
  }
  std::vector<std::vector<Upright>> groups(uprights.size());
  for (size_t i = 0; i < uprights.size(); ++i) groups[leaderOf(i)].push_back(uprights[i]);
  groups.erase(std::remove_if(groups.begin(), groups.end(), [](const auto& group) { return group.empty(); }),
               groups.end());
  return groups;
}

}  // namespace raptor
