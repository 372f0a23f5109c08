#pragma once

#include <unistd.h>

#include <chrono>
#include <iostream>
#include <string>

namespace raptor {

class ProgressBar {
 public:
  explicit ProgressBar(size_t total) : total_(total) {}

  /// On a terminal it redraws one line; in a log it adds one for each tenth.
  void advance() {
    constexpr size_t kWidth = 30;
    ++done_;
    const bool terminal = isatty(STDERR_FILENO) != 0;
    const size_t steps = terminal ? 1000 : 10;
    if (done_ * steps / total_ == (done_ - 1) * steps / total_) return;
    const auto spent =
        std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start_);
    const size_t filled = kWidth * done_ / total_;
    std::cerr << '[' << std::string(filled, '#') << std::string(kWidth - filled, ' ') << "] " << done_ << '/'
              << total_ << ", " << spent.count() * (total_ - done_) / done_ << " s left  "
              << (terminal && done_ < total_ ? '\r' : '\n');
  }

 private:
  size_t total_;
  size_t done_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace raptor
