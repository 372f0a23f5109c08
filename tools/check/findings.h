#pragma once

#include "raptor/tools/check/recording.h"

namespace raptor {

enum class Verdict { kFine, kWrong, kCannotTell };

struct Findings {
  struct Line {
    std::string subject;
    Verdict verdict;
    std::string text;
  };
  std::vector<Line> lines;
  std::map<std::string, std::string> mends;  ///< settings, and the values that they should have

  void say(const std::string& subject, Verdict verdict, const std::string& text) {
    lines.push_back({subject, verdict, text});
  }
  int count(Verdict verdict) const;
};

/// `settings` are those with which the recording was read.
Findings examine(const Recording& recording, const Settings& settings);

/// A table, and then the mends as YAML.
std::string describe(const Findings& findings);

}  // namespace raptor
