#pragma once

#include <deque>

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
  void compare(const Scan& before, const Scan& now);

  std::deque<Scan> earlier_;  ///< oldest first, with only some of their points
  int evidence_ = 0;
  bool disagrees_ = false;
};

}  // namespace raptor
