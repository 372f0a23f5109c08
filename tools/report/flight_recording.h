#pragma once

#include "raptor/plan_env/tracking/mover.h"
#include "raptor/plan_manage/replan/display.h"
#include "raptor/tools/report/status_history.h"
#include "raptor/tools/report/time_losses.h"

namespace raptor {

/// What a report shows of a flight, gathered as it is flown or replayed.
class FlightRecording {
 public:
  struct Sample {
    double time = 0;
    Vec3 position = Vec3::Zero();
    double yaw = 0;
    double speed = 0;  ///< this and the next two as commanded
    double acceleration = 0;
    double yaw_rate = 0;
    double clearance = 0;  ///< infinite where the true world is not known
    Vec3 command = Vec3::Zero();
    double command_yaw = 0;
    RigidState estimate{};
  };

  /// A picture with one letter a pixel, row by row.
  struct Picture {
    int width = 0;
    int height = 0;
    std::string pixels;
  };

  struct Moment {
    double time;
    ReplanDisplay display;
    Path committed;
    Path brake;
    Picture depth;  ///< '0' for no reading, and one letter further for each 0.25 m
    Picture seen;   ///< the map at the vehicle's height: ' ' unknown, '.' seen free, '?' guessed free, '#' an
                    ///< obstacle
    Vec3 seen_corner;
    double seen_step;
    std::vector<Solid> walkers{};  ///< as they truly are
    std::vector<Mover> movers{};   ///< as the planner has them, at `time`
    std::vector<Zone> zones{};     ///< and the fence
    Path alternative{};            ///< what other settings would have flown
  };

  /// Of a simulated flight; and of a real one, whose world is not known.
  explicit FlightRecording(const Scenario& scenario);
  explicit FlightRecording(const Settings& settings) : settings_(settings), history_(settings.vehicle) {}

  void addImage(const DepthFrame& frame);
  /// For a vehicle without a camera: the sweep, as a panorama. `body` is the vehicle's pose.
  void addCloud(const CloudFrame& frame, const Pose& body);
  /// The plans, the movers and the map are drawn only where the observation has the mission.
  void observe(const Observation& now, const std::optional<Trajectory>& alternative = std::nullopt);

  const Settings& settings() const { return settings_; }
  const std::vector<Sample>& samples() const { return samples_; }
  const std::vector<Moment>& moments() const { return moments_; }
  StatusHistory& history() { return history_; }
  const StatusHistory& history() const { return history_; }
  /// Of a simulated flight only.
  const TimeLosses& losses() const { return *losses_; }

 private:
  Moment momentOf(const Observation& now) const;
  static void addPlannersView(const Observation& now, Moment& moment);

  Settings settings_;
  const Scenario* scenario_ = nullptr;
  std::vector<Sample> samples_;
  std::vector<Moment> moments_;
  StatusHistory history_;
  std::optional<TimeLosses> losses_;
  Picture depth_;
  bool has_camera_ = false;
  double moment_interval_ = 0.2;
};

}  // namespace raptor
