#pragma once

#include <deque>

#include "raptor/nodes/node_setup.h"
#include "raptor/ros_io/true_state.h"
#include "raptor/tools/flight/observation.h"
#include "raptor/tools/flight/scenario.h"

namespace raptor {

/// Listens to an autopilot's own simulator and to the onboard nodes, and makes observations of what it hears.
/// The world is laid so that its start is where the vehicle stands, and the odometry is carried into it
/// likewise.
class LiveFlight {
 public:
  LiveFlight(NodeSetup& setup, const Scenario& scenario);

  /// What has not been heard yet, if anything.
  std::optional<std::string> whatIsMissing() const;
  /// Lays the world anew. Time counts from here.
  void begin();

  /// The true pose and its stamp on the odometry's clock, once there is one.
  std::optional<std::pair<ros::Time, Pose>> truePose() const;
  /// From the world to the odometry's frame.
  Pose toOdometry() const { return from_odometry_.inverse(); }
  const std::string& odometryFrame() const { return frame_; }
  double time() const { return (ros::Time::now() - begun_).toSec(); }

  /// One for each command that has come since the last call, or else one without.
  std::vector<Observation> observe();

 private:
  void hearTruth(const wire::Mavlink& message);
  void hearOdometry(const Odometry& odometry);
  Pose layWorld(const Pose& vehicle) const;

  const Scenario& scenario_;
  TrueStateReader reader_;
  std::vector<ros::Subscriber> subscribers_;
  std::optional<TrueStateReader::TrueState> truth_;
  std::optional<Odometry> odometry_;  ///< with its velocity in its own frame's axes
  Vec3 mean_place_ = Vec3::Zero();    ///< of the estimate, which wanders
  double stamp_offset_ = 0;           ///< s by which the odometry's stamps are ahead of its arrival
  std::string frame_;
  Pose from_truth_;
  Pose from_odometry_;
  bool has_begun_ = false;
  ros::Time begun_ = ros::Time::now();
  ros::Time truth_time_, status_time_, news_time_;  ///< when each last came
  PlannerStatus status_;
  std::optional<MissionProgress> progress_;
  std::optional<Trajectory> held_;
  FlightPhase phase_ = FlightPhase::kInFlight;
  Control control_ = Control::kNobody;
  Observation::Events events_;
  std::deque<std::pair<ros::Time, Command>> commands_;
  Command command_;
};

}  // namespace raptor
