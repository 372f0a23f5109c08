#include "raptor/tools/flight/scenario.h"

#include "raptor/common/input_error.h"
#include "raptor/common/settings_file.h"
#include "raptor/common/text.h"
#include "raptor/plan_env/map/voxels.h"

namespace raptor {

std::vector<SettingField> FlightFaults::table() {
  constexpr double kDay = 86400;
  return {
      {"sim.time_limit", &time_limit, 0, kDay, "s",
       "When to give up; 0 for a minute, or more if the flight needs it"},
      {"sim.sensor_latency", &sensor_latency, 0, 2, "s", "From a frame's stamp until it has been fused"},
      {"sim.planning_latency", &planning_latency, 0, 2, "s", "From a replan's start until the server has it"},
      {"sim.odometry_rate", &odometry_rate, 1, 200, "Hz", "Rate of the odometry"},
      {"sim.blackout_at", &blackout_at, -1, kDay, "s",
       "When depth stops, counted from the goal; -1 for never"},
      {"sim.odometry_gap_at", &odometry_gap_at, -1, kDay, "s", "When odometry stops"},
      {"sim.stall_at", &stall_at, -1, kDay, "s", "When the planner freezes"},
      {"sim.held_at", &held_at, -1, kDay, "s", "When the vehicle is held still"},
      {"sim.freeze_at", &freeze_at, -1, kDay, "s",
       "When the odometry begins to repeat itself under fresh stamps"},
      {"sim.kill_at", &kill_at, -1, kDay, "s", "When the planner dies"},
      {"sim.restart_at", &restart_at, -1, kDay, "s",
       "When the planner dies and starts anew; it then gets the goal again"},
      {"sim.clock_back_at", &clock_back_at, -1, kDay, "s", "When the computer's clock goes back"},
      {"sim.clock_back_by", &clock_back_by, 0, kDay, "s", "How far"},
      {"sim.cancel_at", &cancel_at, -1, kDay, "s", "When the goal is cancelled"},
      {"sim.controller_lag", &controller_lag, 0, 2, "s", "How late the controller gets each command"},
      {"sim.tracking_offset", &tracking_offset, -1, 1, "m", "A steady error of the controller, along y"},
      {"sim.start_speed", &start_speed, 0, 30, "m/s", "Forward speed at which a pilot hands over"},
      {"sim.bad_messages", &bad_messages, 0, 0, "",
       "Now and then a short image, and odometry that is NaN or jumps"},
      {"sim.pilot_at", &pilot_at, -1, kDay, "s",
       "When a pilot takes over, and brings the vehicle to a hover"},
      {"sim.kill_server_at", &kill_server_at, -1, kDay, "s", "When the trajectory server dies"},
      {"sim.autopilot_yaw_error", &autopilot_yaw_error, -3.1416, 3.1416, "rad",
       "How far the body's axes in the autopilot's own estimate are turned from the odometry's"},
      {"sim.stay_for", &stay_for, 0, kDay, "s",
       "How long the vehicle is watched after the goal's result, before it lands or the flight ends"},
  };
}

Scenario::Scenario(World true_world)
    : world(std::make_shared<World>(std::move(true_world))),
      start(world->start.value_or(Vec3::Zero())),
      start_yaw(world->start_yaw) {
  if (world->goal) waypoints = {*world->goal};
  settings.limits.max_height = world->ceiling;
}

std::vector<SettingField> Scenario::simulationTable() {
  std::vector<SettingField> table = simulator.table();
  for (SettingField& field : faults.table()) table.push_back(std::move(field));
  return table;
}

void Scenario::set(const std::string& key, const std::string& value) {
  if (isSimulatorKey(key)) return setField(simulationTable(), key, value);
  settings.set(key, value);
}

void Scenario::load(const std::string& path) {
  loadSettings(path, settings, [this](const std::string& key, const std::string& value) {
    if (isSimulatorKey(key)) set(key, value);
    return isSimulatorKey(key);
  });
}

void Scenario::choosePlanner(const std::string& name) {
  if (name != "A" && name != "B" && name != "C" && name != "D" && name != "sle" && name != "gto") {
    throw InputError("planner is " + quote(name) + "; allowed: A, B, C, D, sle, gto");
  }
  settings.refinement.enabled = name == "C" || name == "D" || name == "gto";
  settings.yaw.active = name == "B" || name == "D" || name == "gto";
  settings.roadmap.enabled = name != "gto";
  settings.planner.explore = name == "sle";
}

void Scenario::knowWorld() {
  constexpr double kMostVoxels = 1e8;
  const double step = settings.map.resolution;
  for (const auto& bucket : world->cloud.buckets()) {
    for (const Eigen::Vector3f& point : bucket.second) prior_map.emplace_back(point.cast<double>());
  }
  double voxels = 0;
  for (const Solid& solid : world->solids) {
    const Vec3 reach = solid.axes.cwiseAbs() * solid.half;
    voxels += (2 * reach.array() / step + 2).prod();
    if (voxels > kMostVoxels) throw InputError(world->name + " is too large for --known-world");
    VoxelBox::covering(Box(solid.centre - reach, solid.centre + reach), step)
        .forEach([&](const Voxel& voxel) {
          const Vec3 centre = centreOf(voxel, step);
          if (std::abs(solid.distance(centre)) < 0.6 * step) prior_map.push_back(centre);
        });
  }
}

void Scenario::startOnGround() {
  constexpr double kRest = SimulatedVehicle::kRestHeight;
  constexpr double kNear = 0.3;  // m
  const Vec3 above = start + kRest * Vec3::UnitZ();
  const double drop = world->distance(above);
  if (drop < 0 || drop > kNear || !world->isOverGround(above))
    throw InputError("a take-off starts on level ground, and " + toText(start) +
                     " is not: give --start x,y,0");
  start = above - (drop - kRest) * Vec3::UnitZ();
  takes_off = true;
}

void Scenario::setMission(MissionPlan plan) {
  const MissionStep& first = plan.steps.front();
  const Vec3 home = start + (first.kind == MissionStep::kTakeOff ? first.height : 0) * Vec3::UnitZ();
  waypoints = {home};
  for (const MissionStep& step : plan.steps) {
    if (step.kind == MissionStep::kGo) waypoints.push_back(step.place);
    if (step.kind == MissionStep::kHome) waypoints.push_back(home);
  }
  lands = plan.steps.back().kind == MissionStep::kLand;
  mission = std::move(plan);
}

double Scenario::timeLimit() const {
  if (faults.time_limit > 0) return faults.time_limit;
  const double distance = (waypoints.front() - start).norm() + length(waypoints);
  double speed = std::min(settings.limits.max_vel, 3.0);
  double stays = faults.stay_for;
  for (const MissionStep& step : mission ? mission->steps : std::vector<MissionStep>()) {
    speed = std::min(speed, step.leg.max_vel);
    stays += 20 + step.wait + 4 * step.height;
  }
  for (const Zone& zone : zones()) speed = std::min(speed, zone.max_vel);
  return std::max(60.0, 20 + 3 * distance / speed) + stays +
         (takes_off || lands ? 20 + 4 * settings.vehicle.take_off_height : 0);
}

}  // namespace raptor
