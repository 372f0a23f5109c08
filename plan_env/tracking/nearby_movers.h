#pragma once

#include <vector>

#include "raptor/plan_env/tracking/mover.h"

namespace raptor {

/// Who has been walking nearby of late.
class NearbyMovers {
 public:
  /// Takes in those that walk now. `newcomers` of them had not been met before.
  void observe(const std::vector<Mover>& walking, int newcomers, double elapsed);

  /// About how many. It fades, to 0 some ten seconds after the last.
  double count() const { return count_; }
  /// Of the top of their heads, once more than one has been met.
  std::optional<double> headHeight() const { return met_ > 1 ? head_height_ : std::nullopt; }

 private:
  double count_ = 0;
  int met_ = 0;
  std::optional<double> head_height_;
};

}  // namespace raptor
