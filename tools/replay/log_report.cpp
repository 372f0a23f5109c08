#include "raptor/tools/replay/log_report.h"

#include <filesystem>

#include "raptor/common/input_error.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/map/map_view.h"
#include "raptor/plan_manage/mission/mission.h"
#include "raptor/tools/report/flight_page.h"

namespace raptor {
namespace {

Json figuresOf(const std::vector<FlightRecording::Sample>& samples, const PlannerStatus& last) {
  constexpr double kStride = 0.3;  // m, so that the estimate's noise adds no distance
  double distance = 0;
  double top_speed = 0;
  double tracking = 0;
  Vec3 place = samples.front().position;
  for (const FlightRecording::Sample& sample : samples) {
    if ((sample.position - place).norm() > kStride)
      distance += (sample.position - std::exchange(place, sample.position)).norm();
    top_speed = std::max(top_speed, sample.estimate.velocity.norm());
    tracking = std::max(tracking, (sample.command - sample.position).norm());
  }
  return {{"outcome", last.goal.id > 0 ? describe(last.goal) : "no goal"},
          {"time", rounded(samples.back().time)},
          {"distance", rounded(distance)},
          {"top_speed", rounded(top_speed)},
          {"tracking", rounded(tracking)},
          {"goals", last.goal.id}};
}

}  // namespace

LogReport::LogReport(LogReplay& replay, const Settings& flown) : replay_(replay), recording_(flown) {
  replay.on_record = [this](const LogRecord& record) { look(record); };
}

void LogReport::look(const LogRecord& record) {
  if (const auto* const cloud = std::get_if<CloudFrame>(&record)) recording_.addCloud(*cloud, body_);
  const auto* const image = std::get_if<DepthFrame>(&record);
  if (image == nullptr || image->sensor != 0) return;
  try {
    checkFrame(*image);
    recording_.addImage(*image);
  } catch (const InputError&) {  // the status names it
  }
}

void LogReport::observe() {
  constexpr double kStall = 0.3;  // s
  const double time = replay_.time();
  if (const double gap = time - std::exchange(last_time_, time); gap > kStall)
    recording_.history().noteTrouble(
        time, "the planner did not run, or the clock jumped, for " + decimals(gap, 1) + " s", "stall", gap);
  const std::optional<Observation> now = replay_.observe();
  if (!now) return recording_.history().observe(time, replay_.flownStatus());
  body_ = now->vehicle.pose;
  addWaypoints(now->mission->standingGoal());
  recording_.observe(*now, replay_.firstDifference() ? replay_.compared().decided() : std::nullopt);
}

void LogReport::addWaypoints(const Path& waypoints) {
  constexpr double kApart = 0.5;  // m
  for (const Vec3& waypoint : waypoints) {
    const auto is_same = [&](const Vec3& known) { return (known - waypoint).norm() < kApart; };
    if (std::none_of(waypoints_.rbegin(), waypoints_.rend(), is_same)) waypoints_.push_back(waypoint);
  }
}

/// The obstacles that are remembered at the end, up to the greatest height that was flown.
Path LogReport::mapPoints() const {
  constexpr size_t kMostPoints = 60000;
  constexpr double kHeadroom = 0.5;  // m
  double top = -kInfinity;
  for (const FlightRecording::Sample& sample : recording_.samples()) top = std::max(top, sample.position.z());
  Path points;
  for (const MapView::Part part : {MapView::kNear, MapView::kFar}) {
    const Mapper& mapper = replay_.original().planner().mission().mapper();
    const Path obstacles = viewOfMap(mapper, part, top, kHeadroom, kMostPoints).obstacles;
    points.insert(points.end(), obstacles.begin(), obstacles.end());
  }
  return points;
}

void LogReport::write(const std::string& path, const std::string& log, const std::string& command,
                      bool was_cut) {
  if (recording_.samples().empty())
    throw InputError(log + " holds no usable odometry, so it has no flight to show");
  if (was_cut)
    recording_.history().noteTrouble(replay_.time(),
                                     "the log is cut short or damaged here, as by a loss of power", "cut");
  Json summary{{"log", log},
               {"command", command},
               {"figures", figuresOf(recording_.samples(), replay_.flownStatus())},
               {"holds_decisions", replay_.holdsDecisions()}};
  if (replay_.firstDifference() || &replay_.compared() != &replay_.original())
    summary["differences"] = jsonOf(replay_.differences());
  const Json world{{"name", std::filesystem::path(log).filename().string()},
                   {"solids", Json::array()},
                   {"poles", Json::array()},
                   {"points", jsonOf(mapPoints())},
                   {"waypoints", jsonOf(waypoints_)}};
  writeFlightPage(path, summary, world, recording_);
}

}  // namespace raptor
