#include "raptor/tools/replay/log_player.h"

#include <iostream>

#include "raptor/common/input_error.h"
#include "raptor/plan_manage/log/flight_log.h"
#include "raptor/tools/replay/recalibration.h"

namespace raptor {
namespace {

void play(LogRecord record, double recorded, const BagListener& listener) {
  try {
    if (const auto* const odometry = std::get_if<Odometry>(&record)) listener.odometry(*odometry, recorded);
    if (auto* const image = std::get_if<DepthFrame>(&record)) listener.depth(std::move(*image), recorded);
    if (auto* const cloud = std::get_if<CloudFrame>(&record)) listener.cloud(std::move(*cloud), recorded);
    if (const auto* const dropped = std::get_if<call::ReportFault>(&record)) listener.fault(dropped->fault);
  } catch (const InputError& error) {
    listener.fault(error.what());
  }
}

}  // namespace

void playLog(const std::string& path, const Settings& settings, const BagListener& listener) {
  const size_t count = FlightLogReader(path).countRecords();
  FlightLogReader log(path);
  const Recalibration recalibration(log.settings(), settings);
  std::vector<LogRecord> waiting;
  double now = 0;
  const auto flush = [&] {
    for (LogRecord& record : std::exchange(waiting, {})) {
      play(recalibration.apply(std::move(record)), now, listener);
      listener.advance(count);
    }
  };
  while (std::optional<LogRecord> record = log.next()) {
    const auto* const update = std::get_if<call::Update>(&*record);
    const bool is_update = update != nullptr;
    if (is_update) now = update->now;
    waiting.push_back(std::move(*record));
    if (is_update) flush();
  }
  flush();
  if (log.wasCut()) std::cerr << path << " is cut short or damaged; all before that was read.\n";
}

}  // namespace raptor
