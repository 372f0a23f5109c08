#include <cstdio>
#include <utility>

#include "raptor/common/text.h"
#include "raptor/plan_env/map/map_file.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/tools/replay/log_report.h"

namespace raptor {
namespace {

void printVerdict(const LogReplay& replay) {
  if (!replay.firstDifference()) {
    std::printf("All %d trajectories are the same as in the flight.\n", replay.trajectories());
    return;
  }
  std::printf("The decisions differ from the recorded ones from %.2f s on.\n", *replay.firstDifference());
  for (const Episode& episode : replay.differences().list())
    std::printf("%8.2f to %.2f s  %s\n", episode.from, episode.to, episode.text.c_str());
}

}  // namespace

int replayCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor replay LOG [flags]\n\n"
      "Prints each change of a logged flight's status, and gives a planner that flight's inputs.\n"
      "With --config or --set, it shows where those settings would have decided otherwise.\n"
      "Exits with 0 if the planner decides as it did in flight, 1 if not.",
      withConfigFlags({{"report", "F.html", "write a report, with F.csv and F.json beside it"},
                       {"save-map", "F.pcd", "write the long-term memory at the end"}}),
      "LOG");
  if (arguments.has("report")) checkOutputPath(arguments.text("report"), ".html");
  if (arguments.has("save-map")) checkOutputPath(arguments.text("save-map"), ".pcd");
  FlightLogReader log(arguments.text("LOG"));
  const bool is_changed = arguments.has("config") || arguments.has("set");
  LogReplay replay(log, is_changed ? std::optional(configured(log.settings(), arguments)) : std::nullopt);
  std::optional<LogReport> report;
  if (arguments.has("report")) report.emplace(replay, log.settings());

  for (std::string shown; replay.advance();) {
    const std::string line = describe(replay.flownStatus());
    if (std::exchange(shown, line) != line) std::printf("%8.2f s  %s\n", replay.time(), line.c_str());
    if (report) report->observe();
  }

  if (log.wasCut())
    std::printf("The log is cut short or damaged after %.2f s; all before that was replayed.\n",
                replay.time());
  printVerdict(replay);
  if (report)
    report->write(arguments.text("report"), arguments.text("LOG"), "raptor replay " + shellLine(words),
                  log.wasCut());
  if (arguments.has("save-map")) {
    if (const auto warning =
            saveMap(arguments.text("save-map"), replay.compared().planner().mission().mapper()))
      std::fprintf(stderr, "%s\n", warning->c_str());
  }
  return replay.firstDifference() ? 1 : 0;
}

}  // namespace raptor
