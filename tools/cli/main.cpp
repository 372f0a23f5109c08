#include <iostream>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {
namespace {

constexpr const char* kUsage = R"(Usage: raptor COMMAND [flags]

  fly       fly once in the lock-step simulator
  mission   send a mission to a running planner
  map       fuse a bag, a flight log or a folder of depth images into a map
  check     find errors of set-up in a bag or a flight log
  bench     fly a suite of flights, and report on them
  replay    repeat the decisions of a flight log, and report on its flight
  settings  list every setting

'raptor COMMAND --help' shows the flags of each.
)";

int settingsCommand(const Words& words) {
  const Arguments arguments(words, "raptor settings\n\nPrints the settings and their defaults, as Markdown.",
                            {});
  Scenario defaults{World()};
  std::cout << "## Planner\n\n"
            << markdownTable(settingTable(defaults.settings)) << "\n## Simulator\n\n"
            << markdownTable(defaults.simulationTable());
  return 0;
}

int run(const Words& words) {
  if (words.empty()) throw InputError("give a command: fly, mission, map, check, bench, replay or settings");
  const std::string& command = words.front();
  const Words rest(words.begin() + 1, words.end());
  if (command == "fly") return flyCommand(rest);
  if (command == "mission") return missionCommand(rest);
  if (command == "map") return mapCommand(rest);
  if (command == "check") return checkCommand(rest);
  if (command == "bench") return benchCommand(rest);
  if (command == "replay") return replayCommand(rest);
  if (command == "settings") return settingsCommand(rest);
  if (command == "--help" || command == "-h" || command == "help") throw HelpRequest{kUsage};
  if (command == "--version") throw HelpRequest{"raptor " RAPTOR_VERSION "\n"};
  throw InputError(quote(command) + " is none of fly, mission, map, check, bench, replay and settings");
}

}  // namespace
}  // namespace raptor

int main(int argc, char** argv) {
  try {
    return raptor::run({argv + 1, argv + argc});
  } catch (const raptor::HelpRequest& help) {
    std::cout << help.text;
    return 0;
  } catch (const std::exception& error) {
    std::string line = error.what();
    std::replace(line.begin(), line.end(), '\n', ' ');
    std::cerr << "raptor: " << line << '\n';
    return 2;
  }
}
