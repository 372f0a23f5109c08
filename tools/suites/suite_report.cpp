#include "raptor/tools/suites/suite_report.h"

#include <numeric>

#include "raptor/common/text.h"

namespace raptor {
namespace {

/// Times, distances and energy are medians of the flights that arrived.
Json summarize(const Json& group, const std::vector<const Json*>& results) {
  std::map<std::string, std::vector<double>> arrived;
  std::vector<double> replan_ms;
  int collisions = 0;
  int broken = 0;
  for (const Json* result : results) {
    const Json& figures = (*result)["figures"];
    collisions += static_cast<int>(figures["outcome"] == "collision" || figures["outcome"] == "hit_mover");
    broken += static_cast<int>(!figures["promise_broken"].get<std::string>().empty());
    for (const Json& time : (*result)["replan_ms"]) replan_ms.push_back(time);
    if (figures["outcome"] != "reached") continue;
    for (const auto& figure : figures.items()) {
      if (figure.value().is_number()) arrived[figure.key()].push_back(figure.value().get<double>());
    }
  }
  const auto reached = static_cast<int>(arrived["time"].size());
  const auto [low, high] = wilsonInterval(reached, static_cast<int>(results.size()));
  const auto median = [&](const char* key, int places) {
    return reached == 0 ? Json() : rounded(toPlaces(quantile(arrived[key], 0.5), places));
  };
  const std::vector<double>& brakes = arrived["brakes"];

  Json row = group;
  row["reached"] = std::to_string(reached) + "/" + std::to_string(results.size());
  row["95% interval"] =
      toText(std::floor(100 * low + 1e-9)) + " to " + toText(std::ceil(100 * high - 1e-9)) + "%";
  row["collisions"] = collisions;
  row["promise broken"] = broken;
  row["time s"] = median("time", 2);
  row["90% s"] = reached == 0 ? Json() : rounded(toPlaces(quantile(arrived["time"], 0.9), 2));
  row["distance m"] = median("distance", 1);
  row["energy"] = median("energy", 0);
  row["mean brakes"] =
      reached == 0 ? Json()
                   : rounded(toPlaces(std::accumulate(brakes.begin(), brakes.end(), 0.0) / reached, 2));
  row["sighting m"] = median("sighting", 2);
  row["replans"] = median("replans", 0);
  row["replan ms"] = rounded(toPlaces(quantile(replan_ms, 0.5), 1));
  row["99% ms"] = rounded(toPlaces(quantile(replan_ms, 0.99), 1));
  if (group.contains("density") || group.contains("scene")) row["paper"] = paperFigures(group);
  return row;
}

/// Results that an earlier raptor stored have no such counts.
std::string exceptionsTable(const Json& flights) {
  std::string text = "\n| exception | flights | uses |\n|---|---|---|\n";
  for (size_t i = 0; i < kExceptionCount; ++i) {
    const std::string name = nameOf(static_cast<Exception>(i));
    int users = 0;
    int uses = 0;
    for (const Json& flight : flights) {
      if (!flight.contains(name)) return "";
      users += static_cast<int>(flight[name] > 0);
      uses += flight[name].get<int>();
    }
    text += "| " + name + " | " + std::to_string(users) + " | " + std::to_string(uses) + " |\n";
  }
  return text;
}

}  // namespace

std::pair<double, double> wilsonInterval(int successes, int trials) {
  constexpr double kZ = 1.96;
  const double middle = (successes + square(kZ) / 2) / (trials + square(kZ));
  const double spread = 1.0 * successes * (trials - successes) / trials + square(kZ) / 4;
  const double half = kZ * std::sqrt(spread) / (trials + square(kZ));
  return {std::max(middle - half, 0.0), std::min(middle + half, 1.0)};
}

SuiteReport::SuiteReport(const Suite& suite, const std::vector<Json>& results)
    : name(suite.name), about(suite.about) {
  std::vector<std::pair<Json, std::vector<const Json*>>> groups;
  for (size_t i = 0; i < results.size(); ++i) {
    const Trial& trial = suite.trials[i];
    auto group =
        std::find_if(groups.begin(), groups.end(), [&](const auto& g) { return g.first == trial.group; });
    if (group == groups.end()) group = groups.emplace(group, trial.group, std::vector<const Json*>());
    group->second.push_back(&results[i]);

    Json flight = trial.group;
    flight.update(results[i]["figures"]);
    flight["command"] = commandOf(trial);
    const bool promised = trial.group.value("mode", "") != "paper";
    passed &= !promised || flight["promise_broken"].get<std::string>().empty();
    passed &= !promised || flight["outcome"] != "timeout";  // every goal must get a result
    passed &= !suite.must_reach || flight["outcome"] == "reached";
    flights.push_back(std::move(flight));
  }
  for (const auto& [group, members] : groups) table.push_back(summarize(group, members));
}

std::string SuiteReport::markdown() const {
  std::string head = "|";
  std::string rule = "|";
  const std::vector<std::string> columns = keysInOrder(table.front());
  for (const std::string& column : columns) {
    head += " " + column + " |";
    rule += "---|";
  }
  std::string text = head + "\n" + rule + "\n";
  for (const Json& row : table) {
    for (const std::string& column : columns) {
      const Json& cell = row[column];
      text += "| " + (cell.is_string() ? cell.get<std::string>() : cell.is_null() ? "" : toText(cell)) + " ";
    }
    text += "|\n";
  }
  return text + exceptionsTable(flights);
}

void SuiteReport::write(const std::string& folder, const std::string& command) const {
  const Json data{
      {"suite", name}, {"about", about}, {"command", command}, {"table", table}, {"flights", flights}};
  writeReport(folder + "/report.html", toPage(data, assets::suite_js),
              toCsv(flights, keysInOrder(flights.front())), data);
}

}  // namespace raptor
