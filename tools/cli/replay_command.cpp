#include <cstdio>
#include <utility>

#include "raptor/plan_env/map/map_file.h"
#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/plan_manage/planner.h"
#include "raptor/tools/cli/commands.h"

namespace raptor {

int replayCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor replay LOG [flags]\n\nGives a planner the inputs of a flight log, and prints each "
      "change of its status.\nExits with 0 if it decides as it did in flight, 1 if not.",
      {{"save-map", "F.pcd", "write the long-term memory at the end"}}, "LOG");
  FlightLogReader log(arguments.text("LOG"));
  Planner planner(log.settings());
  std::optional<double> start;
  std::optional<double> parted;
  double elapsed = 0;
  int trajectories = 0;
  std::string shown;
  while (std::optional<LogRecord> record = log.next()) {
    const auto* const update = std::get_if<call::Update>(&*record);
    if (update == nullptr) {
      repeat(std::move(*record), planner);
      continue;
    }
    start = start.value_or(update->now);
    elapsed = update->now - *start;
    const std::optional<Trajectory> answer = planner.update(update->now);
    trajectories += static_cast<int>(answer.has_value());
    if (!parted && fingerprint(answer) != update->answer) parted = elapsed;
    const std::string line = describe(planner.status());
    if (std::exchange(shown, line) != line) std::printf("%8.2f s  %s\n", elapsed, line.c_str());
  }

  if (log.wasCut())
    std::printf("The log is cut short or damaged after %.2f s; all before that was replayed.\n", elapsed);
  if (parted) {
    std::printf("The decisions differ from the recorded ones from %.2f s on.\n", *parted);
  } else {
    std::printf("All %d trajectories are the same as in the flight.\n", trajectories);
  }
  if (arguments.has("save-map")) {
    if (const auto warning = saveMap(arguments.text("save-map"), planner.mission().mapper()))
      std::fprintf(stderr, "%s\n", warning->c_str());
  }
  return parted ? 1 : 0;
}

}  // namespace raptor
