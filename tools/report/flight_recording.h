#pragma once

#include <array>

#include "raptor/plan_env/tracking/mover.h"
#include "raptor/plan_manage/replan/display.h"
#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// What a report shows of a flight, gathered as it is flown.
class FlightRecording {
 public:
  struct Sample {
    double time;
    Vec3 position;
    double yaw;
    double speed;  ///< this and the next two as commanded
    double acceleration;
    double yaw_rate;
    double clearance;
  };

  /// A picture with one letter a pixel, row by row.
  struct Picture {
    int width = 0;
    int height = 0;
    std::string pixels;
  };

  struct Moment {
    double time;
    std::string state;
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
  };

  /// Where the time beyond a straight flight at the speed limit went.
  enum Loss { kPathLength, kStart, kArrival, kBrake, kLateSight, kTurning, kLossCount };

  explicit FlightRecording(const Scenario& scenario) : scenario_(scenario) {}

  void addImage(const DepthFrame& frame);
  /// The plans, the movers and the map are drawn only where the observation has the mission.
  void observe(const Observation& now);

  const std::vector<Sample>& samples() const { return samples_; }
  const std::vector<Moment>& moments() const { return moments_; }
  std::vector<std::pair<std::string, double>> losses() const;

 private:
  void chargeLoss(const Observation& now);
  void takeMoment(const Observation& now);
  static void addPlannersView(const Observation& now, Moment& moment);

  const Scenario& scenario_;
  std::vector<Sample> samples_;
  std::vector<Moment> moments_;
  Picture depth_;
  std::array<double, kLossCount> losses_{};
  double moment_interval_ = 0.2;
  double time_ = 0;
  bool arrived_ = false;
};

}  // namespace raptor
