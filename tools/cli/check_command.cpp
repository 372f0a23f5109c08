#include <iostream>

#include "raptor/tools/check/findings.h"
#include "raptor/tools/cli/bag_source.h"
#include "raptor/tools/cli/commands.h"

namespace raptor {

int checkCommand(const Words& words) {
  const Arguments arguments(
      words,
      "raptor check BAG... [flags]\n\nFinds errors of set-up. Record half a minute of "
      "carrying the vehicle over a level "
      "floor, about 1 m up and near walls:\nwalk, turn, and rock it by 10 degrees in pitch and in "
      "roll. Give the settings that you fly "
      "with.\nThe exit code is 1 if something is wrong.",
      withBagFlags({}), "BAG...");
  const Settings settings = bagSettingsOf(arguments);
  const Findings findings =
      examine(surveyBags(arguments.all("BAG..."), settings, bagChoicesOf(arguments)), settings);
  std::cout << describe(findings);
  return findings.count(Verdict::kWrong) > 0 ? 1 : 0;
}

}  // namespace raptor
