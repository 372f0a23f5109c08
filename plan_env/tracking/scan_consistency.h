#pragma once

#include <optional>

#include "raptor/plan_env/tracking/scan.h"

namespace raptor {

/// Notices when a sensor's frames keep disagreeing with the odometry, as they do with a wrong scale, mount or
/// stamp. Surfaces then stand where an earlier frame saw through, or the other way round, all over the view.
/// Movers do that only here and there.
class ScanConsistency {
 public:
  void observe(const Scan& scan);
  bool disagrees() const { return disagrees_; }

 private:
  std::optional<Scan> earlier_;  ///< with only some of its points
  int evidence_ = 0;
  bool disagrees_ = false;
};

}  // namespace raptor
