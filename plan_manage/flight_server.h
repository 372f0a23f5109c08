#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "raptor/common/sensors.h"
#include "raptor/common/settings.h"
#include "raptor/trajectory/trajectory.h"

namespace raptor {

struct ServerNews;

/// Who has the vehicle. The values are those of msg/ServerReport.msg.
enum class Control {
  kNobody = 0,  ///< it stands, takes off, lands, or hovers under a controller that wants no idle commands
  kPilot = 1,
  kRaptor = 2,
};

/// What the server asks of an autopilot, to take off or to land.
struct AutopilotCall {
  enum Kind { kSetMode, kArm, kTakeOff };
  Kind kind = kSetMode;
  std::string mode;   ///< for kSetMode, by MAVROS's name
  double height = 0;  ///< for kTakeOff, in metres over where it stands
};

/// What the planner asks of the server. The values are those of msg/ServerRequest.msg.
struct GroundRequest {
  enum Kind { kTakeOff = 0, kLand = 1, kAbort = 2 };
  uint32_t id = 0;  ///< an abort has that of the request that it ends
  Kind kind = kAbort;
  double height = 0;  ///< m to rise, or down to the ground
};

/// Has the last word on what the controller is sent: who has control, which plan is flown, feed-forward, the
/// autopilot's frame, and take-off and landing. It has no ROS and no clock, and needs no living planner to
/// bring the vehicle to rest. A PlannerLink connects it to a Planner. Call it from one thread.
class FlightServer {
 public:
  static constexpr double kCommandPeriod = 0.01;  ///< s

  /// `vehicle.controller` and `ros.output` say what it talks to. Throws InputError.
  explicit FlightServer(const Settings& settings);
  ~FlightServer();
  FlightServer(const FlightServer&) = delete;
  FlightServer& operator=(const FlightServer&) = delete;

  /// Returns the step that the estimate has made, if it has.
  std::optional<Pose> addOdometry(const Odometry& odometry);
  /// True while someone else flies.
  void setPilot(bool has_control);
  /// Whether the vehicle stands on the ground. It is believed for 3 s, so keep telling it.
  void setLanded(bool landed, double now);

  /// Call it every kCommandPeriod. The answer is in the controller's frame; add its feed-forward to its
  /// acceleration and yaw rate. Nothing while the controller is to hear nothing.
  std::optional<Command> command(double now);

  Control control() const;
  /// In the odometry's frame.
  const std::optional<Trajectory>& held() const;
  /// What is wrong, if anything is.
  std::optional<std::string> fault(double now) const;

  // For an autopilot behind MAVLink.

  void setAutopilot(bool armed, const std::string& mode);
  /// Its own estimate, which is needed unless that is the odometry.
  void addAutopilotPose(const Odometry& pose);
  /// A warning or an error of its own. A refusal quotes these.
  void addAutopilotText(const std::string& text);
  /// The parameters that are worth reading, and the values of those that it has.
  std::vector<std::string> parameterNames() const;
  void setParameters(const std::map<std::string, double>& values);
  /// A line for each unsafe one, with the value to set.
  const std::vector<std::string>& unsafeParameters() const;
  /// The next call to make. Answer it with reportRefusal() if it fails.
  std::optional<AutopilotCall> takeCall();
  void reportRefusal(const std::string& why);

  // For the PlannerLink. ServerNews is not installed, and may change.

  void hearPlanner(double now, bool wants_control);
  /// Returns whether the plan was taken. `id` counts the planner's plans from 1.
  bool offer(const Trajectory& plan, uint32_t id, double now);
  void request(const GroundRequest& request, double now);
  /// Something at 10 Hz, and at once after a change.
  std::optional<ServerNews> takeNews(double now);
  ServerNews news() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace raptor
