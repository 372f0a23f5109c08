#include <iostream>

#include "raptor/tools/check/findings.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/config_flags.h"
#include "raptor/tools/cli/recorded_source.h"

namespace raptor {

int checkCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor check INPUT... [flags]\n\n"
      "Finds errors of set-up in a bag, in the parts of a split one, or in a flight log.\n"
      "Record half a minute of carrying the vehicle over a level floor, about 1 m up and near walls:\n"
      "walk, turn, and rock it by 10 degrees in pitch and in roll.\n"
      "For a bag, give the settings that you fly with. The exit code is 1 if something is wrong.",
      withBagFlags({}), "INPUT...");
  const Settings settings = configured(recordedSettings(arguments.text("INPUT...")), arguments);
  const Findings findings =
      examine(surveyRecorded(arguments.all("INPUT..."), settings, bagChoicesOf(arguments)), settings);
  std::cout << describe(findings);
  return findings.count(Verdict::kWrong) > 0 ? 1 : 0;
}

}  // namespace raptor
