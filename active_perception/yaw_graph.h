#pragma once

#include <vector>

namespace raptor {

/// The choices of yaw at one place on the trajectory, and what each is worth.
struct YawLayer {
  std::vector<double> yaws;
  std::vector<double> gains;
};

/// One yaw a layer, minimising Equation 15: `smoothness` times the squared turns, less the gains. Its edge
/// costs can be negative, so this is dynamic programming and not the paper's Dijkstra. Turns are wrapped, and
/// the result is unwrapped to follow on from `start`.
std::vector<double> searchYaws(double start, const std::vector<YawLayer>& layers, double smoothness);

}  // namespace raptor
