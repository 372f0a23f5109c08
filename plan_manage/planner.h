#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "raptor/common/mission_plan.h"
#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"
#include "raptor/plan_manage/status.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

class Mission;
class FlightRecorder;
struct AutopilotLimits;
struct Response;

/// The whole planner, with no ROS and no clock: the same calls in the same order give the same trajectories.
/// Call it from one thread. A bad message is dropped, and named in status().fault.
class Planner {
 public:
  /// Throws InputError for settings that cannot be flown.
  explicit Planner(const Settings& settings);
  ~Planner();
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;

  /// Logs every later call to a file, for `raptor replay`. Call it first. Throws InputError.
  void record(const std::string& path);
  /// Writes out the rest of the log, if there is one. Throws InputError if it is not whole.
  void endRecording();

  /// A frame is fused as soon as the odometry reaches its stamp, or for a cloud, that of its last point.
  void addOdometry(const Odometry& odometry);
  void addDepth(DepthFrame frame);
  void addCloud(CloudFrame frame);

  /// A prior map: points on obstacles, in the site's frame.
  void addObstacles(const std::vector<Vec3>& points);

  /// With `ros.site_frame`, a localiser says where the site lies in the odometry's frame. The goal, the
  /// fence, the zones and the prior map follow it. Without, the site's frame is the odometry's.
  void setSite(const Pose& site_to_odometry);
  /// As it is being flown by, which is smoothed.
  Pose siteToOdometry() const;

  /// Replaces the zones, which are in the site's frame. Throws InputError, and then changes nothing.
  void setZones(const std::vector<Zone>& zones);

  /// Names a message that was dropped before it got here.
  void reportFault(const std::string& fault);

  /// Flies through `waypoints` in order, and stops at the last. status().goal tells how that goes. The same
  /// waypoints again count as a new goal, but the flight just goes on.
  void setGoal(const std::vector<Vec3>& waypoints, double now);
  /// The same, and there it turns to `yaw`. With the present place as the goal, that is a turn on the spot.
  void setGoal(const std::vector<Vec3>& waypoints, double now, double yaw);

  /// A goal in the site's frame, flown as `leg` says. Its corridor begins at `from`.
  void setLeg(const Vec3& from, const std::vector<Vec3>& waypoints, const LegOptions& leg, double now);

  /// Changes the limits in flight. The commands ease into them, and a goal outside the new heights ends.
  /// Throws InputError, and then changes nothing.
  void setLimits(double max_vel, double max_acc, double min_height, double max_height);
  const LimitSettings& limits() const { return settings_.limits; }

  /// Counts a goal that could not be put into the world's frame. Like any goal, it ends the one before.
  void refuseGoal(const std::string& why);

  /// Both end the goal, and come to rest by the soonest verified stop. After stop(), the vehicle does not
  /// step aside for movers, and a copy of the last goal is refused: until resume(), or until another goal.
  void cancel();
  void stop();
  void resume();
  /// Comes to rest, and keeps any goal waiting until resume(). cancel() and stop() end a pause too.
  void pause();

  /// While true, someone else flies the vehicle: the trajectory stays with it, and goals are refused.
  void setFollowing(bool following);

  /// Tells the planner what the server really holds, after it has dropped a trajectory as late.
  void adopt(const Trajectory& held);

  /// Tells the planner how long a trajectory took from `now` to the server. Its lead grows to match.
  void reportDelay(double seconds);

  /// Call this after each input, or at 100 Hz. Returns the next trajectory if there is a new one, which must
  /// reach the server within `planner.lead` seconds of `now`. When the estimate has stepped, it is the same
  /// motion in the new coordinates, and `restarts`.
  std::optional<Trajectory> update(double now);

  const PlannerStatus& status() const;

  /// Names what keeps the server from flying, or with an empty text, that nothing does. Goals end with it.
  void reportHindrance(const std::string& hindrance);

  /// Says why the planner is following, if it is not for a pilot. It remembers where it left the ground.
  void reportPhase(FlightPhase phase);

  /// For the project's own server and tools. These three types are not installed, and may change.
  void reportResponse(const Response& response, const Vec3& wind = Vec3::Zero());
  void reportAutopilot(const AutopilotLimits& limits);
  const Mission& mission() const { return *mission_; }

 private:
  Settings settings_;
  std::unique_ptr<Mission> mission_;
  std::unique_ptr<FlightRecorder> recorder_;
};

}  // namespace raptor
