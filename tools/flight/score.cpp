#include "raptor/tools/flight/score.h"

namespace raptor {

void Score::addCommand(const Command& before, const Command& now, double dt) {
  speed = std::max({speed, now.velocity.norm(), (now.position - before.position).norm() / dt});
  acceleration =
      std::max({acceleration, now.acceleration.norm(), (now.velocity - before.velocity).norm() / dt});
  axis_acceleration = std::max(axis_acceleration, now.acceleration.cwiseAbs().maxCoeff());
  jerk = std::max({jerk, now.jerk.norm(), (now.acceleration - before.acceleration).norm() / dt});
  yaw_rate = std::max({yaw_rate, std::abs(now.yaw_rate), std::abs(wrapAngle(now.yaw - before.yaw)) / dt});
  yaw_acceleration = std::max(yaw_acceleration, std::abs(now.yaw_rate - before.yaw_rate) / dt);
  jump = std::max(jump, (now.position - before.position - (now.velocity + before.velocity) * dt / 2).norm());
  energy += (now.acceleration - before.acceleration).squaredNorm() / dt;
}

std::vector<std::pair<std::string, double>> Score::figures() const {
  std::vector<std::pair<std::string, double>> all{{"time", time},
                                                  {"duration", duration},
                                                  {"distance", distance},
                                                  {"clearance", clearance},
                                                  {"top_speed", top_speed},
                                                  {"end_speed", end_speed},
                                                  {"to_goal", to_goal},
                                                  {"tracking", tracking},
                                                  {"speed", speed},
                                                  {"acceleration", acceleration},
                                                  {"axis_acceleration", axis_acceleration},
                                                  {"jerk", jerk},
                                                  {"yaw_rate", yaw_rate},
                                                  {"jump", jump},
                                                  {"silence", silence},
                                                  {"energy", energy},
                                                  {"yaw_acceleration", yaw_acceleration},
                                                  {"sighting", sighting},
                                                  {"brakes", brakes},
                                                  {"replans", replans},
                                                  {"end_yaw", end_yaw},
                                                  {"goal_time", goal_time},
                                                  {"stay_error", stay_error},
                                                  {"movers", movers},
                                                  {"unresolved", unresolved},
                                                  {"strayed", strayed},
                                                  {"faced", faced}};
  for (size_t i = 0; i < kExceptionCount; ++i)
    all.emplace_back(nameOf(static_cast<Exception>(i)), exceptions.at(i));
  return all;
}

}  // namespace raptor
