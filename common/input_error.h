#pragma once

#include <stdexcept>

namespace raptor {

/// A file, flag, setting or message that cannot be used. The text is one line that names the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace raptor
