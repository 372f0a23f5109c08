// The command line of one subcommand. Every fault in it is thrown as InputError.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "raptor/common/geometry.h"

namespace raptor {

using Words = std::vector<std::string>;

/// The words as one line that a shell splits into the same words.
std::string shellLine(const Words& words);

struct Flag {
  std::string name;
  /// What stands for it in the help; empty for a switch. A trailing "..." lets the flag repeat, and a blank,
  /// as in "NAME NAME...", lets several words follow it.
  std::string value;
  std::string help;
};

/// Thrown for --help, with the text to print.
struct HelpRequest {
  std::string text;
};

class Arguments {
 public:
  /// `operand` names the one word that is not a flag, if the command takes one. A trailing "..." allows
  /// several.
  Arguments(const Words& words, const std::string& usage, const std::vector<Flag>& flags,
            const std::string& operand = "");

  bool has(const std::string& name) const { return values_.count(name) > 0; }
  Words all(const std::string& name) const { return has(name) ? values_.at(name) : Words(); }
  std::string text(const std::string& name, const std::string& fallback = "") const;
  std::string required(const std::string& name) const;
  double number(const std::string& name, double fallback) const;
  int whole(const std::string& name, int fallback, int low, int high) const;

  /// Each use of the flag, as `count` numbers parted by commas, and up to `optional` more.
  std::vector<std::vector<double>> lists(const std::string& name, size_t count, const std::string& form,
                                         size_t optional = 0) const;
  std::vector<Vec3> points(const std::string& name) const;

  /// Each use of the flag, as key=value.
  std::vector<std::pair<std::string, std::string>> assignments(const std::string& name) const;

 private:
  std::map<std::string, Words> values_;
};

}  // namespace raptor
