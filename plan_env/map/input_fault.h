#pragma once

#include <string>

namespace raptor {

/// Why an input cannot be flown on.
struct InputFault {
  std::string reason;
  bool is_passing = false;  ///< it ends by itself within seconds, so a goal may wait for that
};

}  // namespace raptor
