#include "raptor/tools/report/flight_report.h"

#include <iomanip>
#include <map>
#include <sstream>

#include "raptor/tools/report/report_files.h"
#include "raptor/trajectory/limits.h"

namespace raptor {
namespace {

Json jsonOf(const Vec3& point) { return {rounded(point.x()), rounded(point.y()), rounded(point.z())}; }

Json jsonOf(const Solid& walker) {
  return {{"place", jsonOf(walker.centre)}, {"radius", rounded(walker.half.x())}};
}

Json jsonOf(const Mover& mover) {
  const Json path{jsonOf(mover.position), jsonOf(mover.at(mover.stamp + kMoverTuning.memory))};
  return {{"path", path}, {"radius", rounded(mover.radius + mover.position_error)}};
}

template <class T>
Json jsonOf(const std::vector<T>& items) {
  Json list = Json::array();
  for (const T& item : items) list.push_back(jsonOf(item));
  return list;
}

Json jsonOf(const FlightRecording::Picture& picture) {
  return {{"width", picture.width}, {"height", picture.height}, {"pixels", picture.pixels}};
}

/// The cloud's points near the heights that were flown, one for each square of the ground.
Path outlineOf(const PointCloud& cloud, const FlightRecording& recording) {
  constexpr double kSquare = 0.1;  // m
  constexpr double kNear = 0.3;    // m above and below
  Box flown;
  for (const auto& sample : recording.samples()) flown.extend(sample.position);
  std::map<std::pair<double, double>, Vec3> squares;
  for (const auto& bucket : cloud.buckets()) {
    for (const Eigen::Vector3f& single : bucket.second) {
      const Vec3 point = single.cast<double>();
      if (point.z() < flown.min().z() - kNear || point.z() > flown.max().z() + kNear ||
          flown.exteriorDistance(point) > 15)
        continue;
      squares.emplace(std::pair(std::floor(point.x() / kSquare), std::floor(point.y() / kSquare)), point);
    }
  }
  Path points;
  for (const auto& entry : squares) points.push_back(entry.second);
  return points;
}

Json worldOf(const Scenario& scenario, const FlightRecording& recording) {
  Json solids = Json::array();
  Json poles = Json::array();
  for (const Solid& solid : scenario.world->solids) {
    if (solid.round && !solid.axes.isIdentity()) {
      const Vec3 reach = solid.half.z() * solid.axes.col(2);
      poles.push_back(
          {{"ends", jsonOf(Path{solid.centre - reach, solid.centre + reach})}, {"radius", solid.half.x()}});
      continue;
    }
    solids.push_back({{"round", solid.round},
                      {"centre", jsonOf(solid.centre)},
                      {"half", jsonOf(solid.half)},
                      {"yaw", bearing(solid.axes.col(0))}});
  }
  return {{"name", scenario.world->name},
          {"solids", solids},
          {"poles", poles},
          {"points", jsonOf(outlineOf(scenario.world->cloud, recording))},
          {"waypoints", jsonOf(scenario.waypoints)}};
}

Json momentsOf(const FlightRecording& recording) {
  Json moments = Json::array();
  for (const FlightRecording::Moment& moment : recording.moments()) {
    const ReplanDisplay& display = moment.display;
    moments.push_back({{"time", rounded(moment.time)},
                       {"state", moment.state},
                       {"candidates", jsonOf(display.candidates)},
                       {"plan", jsonOf(display.plan)},
                       {"guide", jsonOf(display.guide)},
                       {"frontier", display.frontier ? jsonOf(*display.frontier) : Json()},
                       {"walkers", jsonOf(moment.walkers)},
                       {"movers", jsonOf(moment.movers)},
                       {"committed", jsonOf(moment.committed)},
                       {"brake", jsonOf(moment.brake)},
                       {"depth", jsonOf(moment.depth)},
                       {"seen", jsonOf(moment.seen)},
                       {"seen_corner", jsonOf(moment.seen_corner)},
                       {"seen_step", moment.seen_step}});
  }
  return moments;
}

Json samplesOf(const FlightRecording& recording) {
  Json rows = Json::array();
  for (const FlightRecording::Sample& sample : recording.samples()) {
    rows.push_back({{"time", rounded(sample.time)},
                    {"x", rounded(sample.position.x())},
                    {"y", rounded(sample.position.y())},
                    {"z", rounded(sample.position.z())},
                    {"yaw", rounded(sample.yaw)},
                    {"speed", rounded(sample.speed)},
                    {"acceleration", rounded(sample.acceleration)},
                    {"yaw_rate", rounded(sample.yaw_rate)},
                    {"clearance", rounded(sample.clearance)}});
  }
  return rows;
}

}  // namespace

std::string summaryOf(const FlightResult& result) {
  const Score& score = result.score;
  std::ostringstream text;
  text << std::fixed << std::setprecision(2) << score.outcome << " after " << score.time << " s and "
       << std::setprecision(1) << score.distance << " m\n"
       << std::setprecision(2);
  if (score.goal_time > 0 && score.goal_time < score.time)
    text << "  " << score.goal_time << " s from the goal to the arrival\n";
  if (!result.detail().empty()) text << "  " << result.detail() << '\n';
  if (!result.broken.empty()) text << "  the promise was broken " << result.broken << '\n';
  text << "  clearance " << score.clearance << " m, top speed " << score.top_speed << " m/s, energy "
       << std::setprecision(0) << score.energy << " m^2/s^5, " << score.brakes << " brakes\n";
  for (size_t i = 0; i < result.mission.steps.size(); ++i)
    text << "  " << describeStep(result.mission, i) << '\n';
  return text.str();
}

void writeFlightReport(const std::string& path, const std::string& command, const Scenario& scenario,
                       const FlightResult& result, const FlightRecording& recording) {
  Json summary{{"world", scenario.world->name}, {"command", command}, {"figures", figuresOf(result)}};
  for (const auto& [cause, seconds] : recording.losses()) summary["time_lost"][cause] = rounded(seconds);

  const LimitSettings& limits = scenario.settings.limits;
  Json data = summary;
  data["world"] = worldOf(scenario, recording);
  data["limits"] = {{"speed", limits.max_vel},
                    {"acceleration", limits.max_acc},
                    {"yaw_rate", limits.max_yaw_rate},
                    {"clearance", scenario.settings.vehicle.body_radius},
                    {"height", limits.max_height}};
  data["samples"] = samplesOf(recording);
  data["moments"] = momentsOf(recording);
  writeReport(path, toPage(data, assets::flight_js),
              toCsv(data["samples"],
                    {"time", "x", "y", "z", "yaw", "speed", "acceleration", "yaw_rate", "clearance"}),
              summary);
}

}  // namespace raptor
