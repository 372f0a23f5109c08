#include <iostream>
#include <thread>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/tools/cli/fly_flags.h"
#include "raptor/tools/suites/suite_report.h"
#include "raptor/uav_simulator/conditions.h"

namespace raptor {
namespace {

std::pair<int, int> shardOf(const std::string& text) {
  std::istringstream parts(text);
  int shard = 0;
  int shards = 0;
  char slash = 0;
  if (!(parts >> shard >> slash >> shards) || !parts.eof() || slash != '/' || shard < 1 || shard > shards) {
    throw InputError("--shard is " + quote(text) + "; expected i/n, with i from 1 to n");
  }
  return {shard, shards};
}

}  // namespace

int benchCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor bench SUITE [flags]\n\nSUITE is scenes, reaction, forest, field, crowd, speed, pairs, quick or "
      "soak.\n"
      "Flights that the folder already holds are not flown again.\n"
      "Exits with 1 if a flight broke the promise or got no result, or in quick did not arrive.",
      withConfigFlags({{"out", "DIR", "the folder for results and the report (bench-SUITE)"},
                       {"trials", "N", "flights a row; for pairs and soak, in all"},
                       {"seed", "N", "of the first trial (1)"},
                       {"planner", "P,Q", "in place of the suite's planners"},
                       {"density", "D,E", "for forest: in place of its densities"},
                       {"known-world", "", "give the planner each world as a prior map"},
                       {"data", "DIR", "for pairs: start_and_end.csv and forestN.pcd"},
                       {"max-vel", "V", "speed limit, m/s"},
                       {"max-acc", "A", "acceleration limit, m/s^2"},
                       {"conditions", "NAME NAME...", "in place of the suite's own: " + conditionNames()},
                       {"jobs", "N", "flights at a time (one a core)"},
                       {"shard", "i/n", "fly only the ith of n parts"},
                       {"merge", "", "fly nothing, and report on the shards in the folder"}}),
      "SUITE");
  const Suite suite = makeSuite(arguments);
  const auto [shard, shards] = shardOf(arguments.text("shard", "1/1"));
  const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  const int jobs = arguments.whole("jobs", cores, 1, 1024);
  scenarioOf(parseFlyFlags(suite.trials.front().flags));  // so that a bad flag leaves no folder behind

  const std::string folder = arguments.text("out", "bench-" + suite.name);
  Campaign campaign(suite, folder);
  const size_t total = suite.trials.size();
  if (campaign.missing() < total) {
    std::cerr << total - campaign.missing() << " of " << total << " flights are already in " << folder
              << '\n';
  }
  if (!arguments.has("merge")) campaign.fly(shard, shards, jobs);
  if (campaign.missing() > 0) {
    const std::string gap =
        std::to_string(campaign.missing()) + " of " + std::to_string(total) + " flights are missing";
    if (arguments.has("merge"))
      throw InputError(gap + " from " + folder + "; give the flags that the shards had");
    std::cout << "This shard is done; " << gap << ". Gather the shards' files, and add --merge.\n";
    return 0;
  }

  const SuiteReport report(suite, campaign.results());
  report.write(folder, "raptor bench " + shellLine(words));
  std::cout << report.markdown() << "\nReport: " << folder << "/report.html\n";
  return report.passed ? 0 : 1;
}

}  // namespace raptor
