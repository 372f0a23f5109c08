#include "raptor/tools/report/flight_report.h"

#include <iomanip>
#include <map>
#include <sstream>

#include "raptor/tools/report/flight_page.h"

namespace raptor {
namespace {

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
  for (const auto& [cause, seconds] : recording.losses().list())
    summary["time_lost"][cause] = rounded(seconds);
  writeFlightPage(path, summary, worldOf(scenario, recording), recording);
}

}  // namespace raptor
