#include "raptor/tools/suites/campaign.h"

#include <filesystem>
#include <fstream>
#include <future>
#include <mutex>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/tools/cli/fly_flags.h"
#include "raptor/tools/report/progress_bar.h"

namespace raptor {
namespace {

/// What decides a trial's result, but for the program itself: its flags, and the files that they name.
std::string identityOf(const Trial& trial) {
  std::string identity = commandOf(trial);
  for (size_t i = 0; i + 1 < trial.flags.size(); ++i) {
    if (trial.flags[i] != "--config") continue;
    for (const std::string& file : configFiles(trial.flags[i + 1])) identity += "\n" + readText(file);
  }
  return toText(Json(identity));
}

Json flyTrial(const Trial& trial) {
  Scenario scenario = scenarioOf(parseFlyFlags(trial.flags));
  scenario.settings.planner.threads = 1;  // the cores go to other flights
  const FlightResult result = fly(scenario);
  Json line{{"format", 1},
            {"trial", identityOf(trial)},
            {"figures", figuresOf(result)},
            {"replan_ms", Json::array()}};
  for (const double seconds : result.replan_times) line["replan_ms"].push_back(rounded(1000 * seconds));
  return line;
}

bool isWhole(const Json& line) {
  if (!line.is_object() || line.value("format", Json()) != 1 || !line.value("trial", Json()).is_string())
    return false;
  const Json figures = line.value("figures", Json());
  return figures.is_object() && figures.contains("promise_broken") &&
         line.value("replan_ms", Json()).is_array();
}

}  // namespace

std::string commandOf(const Trial& trial) { return "raptor fly " + shellLine(trial.flags); }

Campaign::Campaign(const Suite& suite, std::string folder) : suite_(suite), folder_(std::move(folder)) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw InputError("cannot make the folder " + folder_ + ": " + error.message());

  std::map<std::string, Json> flown;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (entry.path().extension() != ".jsonl") continue;
    std::ifstream file(entry.path());
    for (std::string text; std::getline(file, text);) {
      const Json line = Json::parse(text, nullptr, false);
      if (isWhole(line)) flown[line["trial"]] = line;  // an interrupt may have cut one short
    }
  }
  for (const Trial& trial : suite.trials) results_.push_back(flown[identityOf(trial)]);
}

size_t Campaign::missing() const { return std::count(results_.begin(), results_.end(), Json()); }

void Campaign::fly(int shard, int shards, int jobs) {
  std::vector<size_t> queue;
  for (size_t i = shard - 1; i < results_.size(); i += shards) {
    if (results_[i].is_null()) queue.push_back(i);
  }
  if (queue.empty()) return;
  const std::string path =
      folder_ + "/flights-" + std::to_string(shard) + "-of-" + std::to_string(shards) + ".jsonl";
  std::ofstream journal(path, std::ios::app);
  ProgressBar progress(queue.size());
  std::mutex mutex;
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    try {
      for (size_t place = next++; place < queue.size(); place = next++) {
        Json line = flyTrial(suite_.trials[queue[place]]);
        const std::lock_guard lock(mutex);
        if (!(journal << '\n' << toText(line) << std::flush)) throw InputError("cannot write " + path);
        results_[queue[place]] = std::move(line);
        progress.advance();
      }
    } catch (...) {
      next = queue.size();
      throw;
    }
  };
  std::vector<std::future<void>> workers(jobs);
  for (auto& worker : workers) worker = std::async(std::launch::async, work);
  for (auto& worker : workers) worker.get();
}

}  // namespace raptor
