#include "raptor/ros_io/mission_messages.h"

#include "raptor/ros_io/message_reader.h"
#include "raptor/ros_io/message_writer.h"

namespace raptor {

MissionReport toMessage(const MissionProgress& progress) {
  MissionReport report;
  report.id = progress.id;
  report.name = progress.name;
  report.result = static_cast<uint8_t>(progress.result);
  report.result_name = nameOf(progress.result);
  report.detail = progress.detail;
  report.paused = static_cast<uint8_t>(progress.is_paused);
  report.step = progress.step;
  for (const StepProgress& each : progress.steps) {
    StepReport& step = report.steps.emplace_back();
    step.kind = static_cast<uint8_t>(each.step.kind);
    put(step.place, each.step.place);
    step.height = each.step.height;
    step.description = describe(each.step);
    step.result = static_cast<uint8_t>(each.result);
    step.result_name = nameOf(each.result);
    step.detail = each.detail;
    step.skipped = static_cast<uint8_t>(each.was_skipped);
  }
  return report;
}

MissionProgress fromMessage(const MissionReport& report) {
  MissionProgress progress{static_cast<int>(report.id),
                           report.name,
                           static_cast<GoalResult>(report.result),
                           report.detail,
                           report.step,
                           {},
                           report.paused != 0};
  for (const StepReport& each : report.steps) {
    MissionStep step{static_cast<MissionStep::Kind>(each.kind), vectorOf(each.place)};
    step.height = each.height;
    progress.steps.push_back({step, static_cast<GoalResult>(each.result), each.detail, each.skipped != 0});
  }
  return progress;
}

}  // namespace raptor
