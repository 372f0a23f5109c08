#include "raptor/active_perception/yaw_graph.h"

#include <algorithm>

#include "raptor/common/geometry.h"

namespace raptor {

std::vector<double> searchYaws(double start, const std::vector<YawLayer>& layers, double smoothness) {
  struct Node {
    double yaw;  ///< unwrapped along the best way to it
    double cost;
    size_t parent;
  };
  std::vector<std::vector<Node>> nodes{{{start, 0, 0}}};
  for (const YawLayer& layer : layers) {
    std::vector<Node> next(layer.yaws.size(), {0, kInfinity, 0});
    for (size_t to = 0; to < next.size(); ++to) {
      for (size_t from = 0; from < nodes.back().size(); ++from) {
        const Node& before = nodes.back()[from];
        const double turn = wrapAngle(layer.yaws[to] - before.yaw);
        const double cost = before.cost + smoothness * square(turn) - layer.gains[to];
        if (cost < next[to].cost) next[to] = {before.yaw + turn, cost, from};
      }
    }
    nodes.push_back(std::move(next));
  }

  std::vector<double> yaws(layers.size());
  const auto cheaper = [](const Node& a, const Node& b) { return a.cost < b.cost; };
  const Node* node = &*std::min_element(nodes.back().begin(), nodes.back().end(), cheaper);
  for (size_t layer = layers.size(); layer-- > 0; node = &nodes[layer][node->parent]) yaws[layer] = node->yaw;
  return yaws;
}

}  // namespace raptor
