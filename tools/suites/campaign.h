#pragma once

#include "raptor/tools/suites/suites.h"

namespace raptor {

/// The flights of a suite that have been flown, kept in a folder. Each shard appends a line of JSON a flight
/// to a file of its own, so that a run can be interrupted, and shards from several machines can be copied
/// together.
class Campaign {
 public:
  /// Makes the folder if need be, and reads what it holds. Throws InputError.
  Campaign(const Suite& suite, std::string folder);

  /// Flies what is still missing of every `shards`th trial from `shard` on, which counts from 1.
  void fly(int shard, int shards, int jobs);

  /// For each trial: its figures and its replans' times, or null if it has not been flown.
  const std::vector<Json>& results() const { return results_; }
  size_t missing() const;

 private:
  const Suite& suite_;
  std::string folder_;
  std::vector<Json> results_;
};

std::string commandOf(const Trial& trial);

}  // namespace raptor
