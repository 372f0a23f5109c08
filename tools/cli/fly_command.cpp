#include <cstdio>
#include <iostream>

#include "raptor/common/text.h"
#include "raptor/plan_env/map_file.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/fly_flags.h"
#include "raptor/tools/report/flight_report.h"
#include "raptor/tools/report/report_files.h"

namespace raptor {
namespace {

void printSummary(const LockStep& loop, const FlightResult& result) {
  const Score& score = result.score;
  std::printf("%s after %.2f s and %.1f m\n", score.outcome.c_str(), score.time, score.distance);
  if (!result.detail().empty()) std::printf("  %s\n", result.detail().c_str());
  if (!result.broken.empty()) std::printf("  the promise was broken %s\n", result.broken.c_str());
  std::printf("  clearance %.2f m, top speed %.2f m/s, energy %.0f m^2/s^5, %d brakes\n", score.clearance,
              score.top_speed, score.energy, score.brakes);
  std::printf("  %d replans of %.1f ms, frames fused in %.1f ms (medians)\n", score.replans,
              1000 * quantile(result.replan_times, 0.5), 1000 * quantile(result.fusion_times, 0.5));
  if (const auto response = loop.arbiter().response())
    std::printf("  learned: %s\n", toYaml(*response).c_str());
  std::printf("  depth rendered by: %s\n", loop.renderer().description().c_str());
}

}  // namespace

int flyCommand(const Words& words) {
  const Arguments arguments = parseFlyFlags(words);
  const Scenario scenario = scenarioOf(arguments);
  if (arguments.has("report")) checkOutputPath(arguments.text("report"), ".html");
  if (arguments.has("save-map")) checkOutputPath(arguments.text("save-map"), ".pcd");

  LockStep loop(scenario, arguments.text("record"));
  std::optional<FlightRecording> recording;
  if (arguments.has("report")) recording.emplace(loop);
  const FlightResult result = fly(loop, [&](const LockStep& flown) {
    if (recording) recording->observe(flown);
  });

  if (arguments.has("json")) {
    std::cout << toText(figuresOf(result)) << '\n';
  } else {
    printSummary(loop, result);
  }
  if (recording)
    writeFlightReport(arguments.text("report"), "raptor fly " + shellLine(words), scenario, result,
                      *recording);
  if (arguments.has("save-map")) {
    writePcd(arguments.text("save-map"), loop.planner().mission().mapper().savedMap());
  }
  return result.reached() ? 0 : 1;
}

}  // namespace raptor
