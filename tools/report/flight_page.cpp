#include "raptor/tools/report/flight_page.h"

namespace raptor {
namespace {

using raptor::jsonOf;

Json jsonOf(const Solid& walker) {
  return {{"place", jsonOf(walker.centre)}, {"radius", rounded(walker.half.x())}};
}

Json jsonOf(const Mover& mover) {
  const Path path{mover.position, mover.at(mover.stamp + kMoverTuning.memory)};
  return {{"path", jsonOf(path)}, {"radius", rounded(mover.radius + mover.position_error)}};
}

Json jsonOf(const Zone& zone) {
  constexpr std::array kNames{"keep out", "fence", "clear", "slow"};
  Json corners = Json::array();
  for (const Vec<2>& corner : zone.polygon)
    corners.push_back({toPlaces(corner.x(), 1), toPlaces(corner.y(), 1)});
  return {{"kind", kNames.at(zone.kind)}, {"corners", corners}};
}

Json jsonOf(const FlightRecording::Picture& picture) {
  return {{"width", picture.width}, {"height", picture.height}, {"pixels", picture.pixels}};
}

template <class T>
Json listOf(const std::vector<T>& items) {
  Json list = Json::array();
  for (const T& item : items) list.push_back(jsonOf(item));
  return list;
}

/// A moment has its zones only if they are not those of the moment before.
Json momentsOf(const FlightRecording& recording) {
  Json moments = Json::array();
  Json zones;
  for (const FlightRecording::Moment& moment : recording.moments()) {
    const ReplanDisplay& display = moment.display;
    moments.push_back({{"time", rounded(moment.time)},
                       {"candidates", listOf(display.candidates)},
                       {"plan", listOf(display.plan)},
                       {"guide", listOf(display.guide)},
                       {"frontier", display.frontier ? jsonOf(*display.frontier) : Json()},
                       {"walkers", listOf(moment.walkers)},
                       {"movers", listOf(moment.movers)},
                       {"committed", listOf(moment.committed)},
                       {"brake", listOf(moment.brake)},
                       {"alternative", listOf(moment.alternative)},
                       {"depth", jsonOf(moment.depth)},
                       {"seen", jsonOf(moment.seen)},
                       {"seen_corner", jsonOf(moment.seen_corner)},
                       {"seen_step", moment.seen_step}});
    if (Json present = listOf(moment.zones); present != zones)
      moments.back()["zones"] = zones = std::move(present);
  }
  return moments;
}

/// The columns of the trace, in their order.
std::vector<std::pair<std::string, double>> columnsOf(const FlightRecording::Sample& sample) {
  const Pose& estimate = sample.estimate.pose;
  return {{"time", sample.time},
          {"x", sample.position.x()},
          {"y", sample.position.y()},
          {"z", sample.position.z()},
          {"yaw", sample.yaw},
          {"speed", sample.speed},
          {"acceleration", sample.acceleration},
          {"yaw_rate", sample.yaw_rate},
          {"clearance", sample.clearance},
          {"command_x", sample.command.x()},
          {"command_y", sample.command.y()},
          {"command_z", sample.command.z()},
          {"command_yaw", sample.command_yaw},
          {"estimate_x", estimate.position.x()},
          {"estimate_y", estimate.position.y()},
          {"estimate_z", estimate.position.z()},
          {"estimate_yaw", bearing(estimate.rotation.col(0))},
          {"estimate_speed", sample.estimate.velocity.norm()}};
}

}  // namespace

Json jsonOf(const Vec3& point) { return {rounded(point.x()), rounded(point.y()), rounded(point.z())}; }

Json jsonOf(const Path& path) { return listOf(path); }

Json jsonOf(const Episodes& episodes) {
  Json list = Json::array();
  for (const auto& [from, to, text, kind, severity] : episodes.list())
    list.push_back({{"from", rounded(from)},
                    {"to", rounded(to)},
                    {"text", text},
                    {"kind", kind},
                    {"severity", rounded(severity)}});
  return list;
}

void writeFlightPage(const std::string& path, Json summary, const Json& world,
                     const FlightRecording& recording) {
  summary["troubles"] = jsonOf(recording.history().troubles());
  const Settings& settings = recording.settings();
  Json data = summary;
  data["world"] = world;
  data["limits"] = {{"speed", settings.limits.max_vel},
                    {"acceleration", settings.limits.max_acc},
                    {"yaw_rate", settings.limits.max_yaw_rate},
                    {"clearance", settings.vehicle.body_radius},
                    {"tracking", settings.vehicle.tracking_limit},
                    {"height", settings.limits.max_height}};
  data["moments"] = momentsOf(recording);
  data["statuses"] = Json::array();
  for (const auto& [time, state, text] : recording.history().changes())
    data["statuses"].push_back({{"time", rounded(time)}, {"state", nameOf(state)}, {"text", text}});

  std::vector<std::string> columns;
  for (const auto& column : columnsOf({})) columns.push_back(column.first);
  Json trace = Json::array();
  data["columns"] = columns;
  data["samples"] = Json::array();
  for (const FlightRecording::Sample& sample : recording.samples()) {
    trace.push_back(Json::object());
    data["samples"].push_back(Json::array());
    for (const auto& [name, value] : columnsOf(sample))
      data["samples"].back().push_back(trace.back()[name] = std::isfinite(value) ? rounded(value) : Json());
  }
  const std::string script = std::string(assets::flight_map_js) + assets::flight_plots_js + assets::flight_js;
  writeReport(path, toPage(data, script), toCsv(trace, columns), summary);
}

}  // namespace raptor
