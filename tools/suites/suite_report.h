#pragma once

#include "raptor/tools/suites/campaign.h"

namespace raptor {

/// The 95% Wilson interval for a chance of success.
std::pair<double, double> wilsonInterval(int successes, int trials);

/// A suite's results: `table` has a row for each group of trials, and `flights` one for each trial.
struct SuiteReport {
  SuiteReport(const Suite& suite, const std::vector<Json>& results);

  std::string markdown() const;
  /// Writes report.html, report.csv and report.json.
  void write(const std::string& folder, const std::string& command) const;

  std::string name;
  std::string about;
  Json table = Json::array();
  Json flights = Json::array();
  bool passed = true;
};

}  // namespace raptor
