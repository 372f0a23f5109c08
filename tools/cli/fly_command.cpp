#include <cstdio>
#include <iostream>

#include "raptor/common/text.h"
#include "raptor/plan_env/map/map_file.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/cli/commands.h"
#include "raptor/tools/cli/fly_flags.h"
#include "raptor/tools/report/flight_report.h"
#include "raptor/tools/report/report_files.h"

namespace raptor {
namespace {

void printSummary(const LockStep& loop, const FlightResult& result) {
  std::cout << summaryOf(result);
  std::printf("  %d replans of %.1f ms, frames fused in %.1f ms (medians)\n", result.score.replans,
              1000 * quantile(result.replan_times, 0.5), 1000 * quantile(result.fusion_times, 0.5));
  if (const auto response = loop.server().news().response)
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
  if (arguments.has("report")) {
    recording.emplace(scenario);
    loop.sensors().on_image = [&](const DepthFrame& frame) { recording->addImage(frame); };
  }
  const FlightResult result = fly(loop, [&](const LockStep& flown) {
    if (recording) recording->observe(flown.observe());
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
    if (const auto warning = saveMap(arguments.text("save-map"), loop.planner().mission().mapper()))
      std::cerr << *warning << '\n';
  }
  loop.planner().endRecording();
  return result.reached() ? 0 : 1;
}

}  // namespace raptor
