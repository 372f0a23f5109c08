#pragma once

#include "raptor/common/tests/scratch.h"
#include "raptor/plan_manage/server/server_news.h"
#include "raptor/trajectory/brake.h"

namespace raptor {

constexpr Limits kMoveLimits{3, 2.5, 20};

inline Settings withOutput(const std::string& output) {
  Settings settings;
  settings.ros.output = output;
  settings.ros.odom_topic = "/mavros/local_position/odom";
  return settings;
}

/// A server, and a vehicle that follows its commands exactly unless the test moves it.
struct Cockpit {
  explicit Cockpit(const std::string& output = "position_command") : Cockpit(withOutput(output)) {}
  explicit Cockpit(const Settings& settings) : server(settings) {
    server.setAutopilot(true, "OFFBOARD");
    run(0.1);
  }

  void run(double seconds) {
    for (const double end = now + seconds; now < end - 1e-9;) {
      now += FlightServer::kCommandPeriod;
      vehicle.position += vehicle.velocity * FlightServer::kCommandPeriod;
      if (planner_lives) server.hearPlanner(now, has_goal);
      if (has_odometry) server.addOdometry({now, {Mat3::Identity(), vehicle.position}, vehicle.velocity});
      if (landed) server.setLanded(*landed, now);
      command = server.command(now);
      if (command && obeys) vehicle = {command->position, command->velocity};
    }
  }
  Trajectory moveFrom(const Vec3& from, double distance) const {
    return {straightMove(now, from, from + distance * Vec3::UnitX(), kMoveLimits), Curve<1>(now, {})};
  }
  /// It is at 3 m/s afterwards.
  void setOff() {
    ASSERT_TRUE(server.offer(moveFrom(vehicle.position, 20), 1, now));
    run(6.6);
  }
  bool offerRestart(const Vec3& place, double age) {
    return server.offer({Curve<3>(now - age, {place}), Curve<1>(now - age, {}), kInfinity, true}, 7, now);
  }

  FlightServer server;
  double now = 100;
  State<3> vehicle;
  std::optional<Command> command;
  std::optional<bool> landed;
  bool obeys = true;
  bool planner_lives = true;
  bool has_goal = true;
  bool has_odometry = true;
};

}  // namespace raptor
