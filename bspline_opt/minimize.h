#pragma once

#include <functional>
#include <vector>

namespace raptor {

/// Returns the cost at `x`, and fills in its gradient.
using Objective = std::function<double(const double* x, double* gradient)>;

/// Runs NLopt's L-BFGS from the origin for about `evaluations`, and returns the best finite point that it
/// tried. NLopt's result code is not consulted: it reports failure at any kink, and success at a NaN.
std::vector<double> minimize(const Objective& objective, size_t size, int evaluations);

}  // namespace raptor
