// The benchmark's suites. A flight is a line of `raptor fly` flags, so that any can be repeated by hand.
#pragma once

#include "raptor/tools/cli/arguments.h"
#include "raptor/tools/report/report_files.h"

namespace raptor {

struct Trial {
  Json group;  ///< the leading cells of the table's row that it counts towards
  Words flags;
};

struct Suite {
  std::string name;
  std::string about;
  std::vector<Trial> trials;
  bool must_reach =
      true;  ///< whether a goal that is not reached fails the suite; a broken promise always does
};

/// Adds `--conditions` to a flight's flags. `names` are parted by blanks.
void addConditions(Words& flags, const std::string& names);

/// The suite that `raptor bench` was asked for. Throws InputError.
Suite makeSuite(const Arguments& arguments);

/// What the paper reports for a row of a suite; empty if nothing.
std::string paperFigures(const Json& group);

}  // namespace raptor
