#include "raptor/bspline_opt/minimize.h"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <new>

namespace raptor {
namespace {

struct Search {
  const Objective& objective;
  std::vector<double> best;
  double least = std::numeric_limits<double>::infinity();
};

double evaluate(unsigned size, const double* x, double* gradient, void* data) {
  Search& search = *static_cast<Search*>(data);
  const double cost = search.objective(x, gradient);
  if (!std::isfinite(cost)) {
    std::fill_n(gradient, size, 0.0);
    return std::numeric_limits<float>::max();
  }
  if (cost < search.least) {
    search.least = cost;
    search.best.assign(x, x + size);
  }
  return cost;
}

}  // namespace

std::vector<double> minimize(const Objective& objective, size_t size, int evaluations) {
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver(
      nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(size)), nlopt_destroy);
  if (!solver) throw std::bad_alloc();
  std::vector<double> x(size);
  Search search{objective, x};
  nlopt_set_min_objective(solver.get(), evaluate, &search);
  nlopt_set_maxeval(solver.get(), evaluations);
  nlopt_set_vector_storage(solver.get(), 5);
  nlopt_set_ftol_abs(solver.get(), 2e-5);
  double cost = 0;
  nlopt_optimize(solver.get(), x.data(), &cost);
  return search.best;
}

}  // namespace raptor
