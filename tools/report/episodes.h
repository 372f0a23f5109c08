#pragma once

#include <map>
#include <string>
#include <vector>

namespace raptor {

/// A span of a flight in which something held.
struct Episode {
  double from = 0;
  double to = 0;
  std::string text;
  std::string kind;
  double severity = 0;
};

/// Joins notes of one kind that follow each other closely.
class Episodes {
 public:
  /// The `kind` is the text itself, unless one is given. An episode keeps the text of its most severe note.
  void note(double time, const std::string& text, std::string kind = "", double severity = 0) {
    constexpr double kLongestBreak = 1;  // s
    if (kind.empty()) kind = text;
    const auto [newest, is_first] = newest_.try_emplace(kind);
    if (is_first || time > list_[newest->second].to + kLongestBreak) {
      newest->second = list_.size();
      list_.push_back({time, time, text, kind, severity});
    }
    Episode& episode = list_[newest->second];
    episode.to = time;
    if (severity > episode.severity) episode = {episode.from, time, text, kind, severity};
  }

  /// In the order of their beginnings.
  const std::vector<Episode>& list() const { return list_; }

 private:
  std::vector<Episode> list_;
  std::map<std::string, size_t> newest_;  ///< the index of each kind's
};

}  // namespace raptor
