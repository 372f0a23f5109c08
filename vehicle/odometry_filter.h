#pragma once

#include <optional>
#include <string>

#include "raptor/common/sensors.h"

namespace raptor {

/// Why a message is malformed, if it is.
std::optional<std::string> faultOf(const Odometry& odometry, const std::string& twist_frame);

/// The one judge of odometry. The planner and the server each run one, and so come to the same verdicts.
class OdometryFilter {
 public:
  /// No estimator that is still in order steps further, in metres.
  static constexpr double kFarthestTrusted = 50;
  /// A clock that goes back by no more seconds than this has only been corrected.
  static constexpr double kLongestSlip = 0.25;

  static constexpr const char* kIsFrozen = "the odometry's pose is frozen";

  enum class Kind {
    kGood,
    kOutlier,  ///< malformed, or out of line until those after it bear it out
    kFrozen,   ///< the last pose under a fresh stamp, though the vehicle moves
    kStep,     ///< further from the predicted pose than the vehicle can have got, as after a loop closure
  };
  struct Verdict {
    Kind kind = Kind::kGood;
    std::optional<std::string> fault{};  ///< why it is not believed, if that is worth telling
    Pose change{};         ///< of a step: from coordinates before it to those after; it turns about z alone
    double distance = 0;   ///< m by which the position stepped
    double went_back = 0;  ///< s, if the stamps have done so for good

    bool isBelieved() const { return kind == Kind::kGood || kind == Kind::kStep; }
    /// As when a bag starts again.
    bool beginsAnew() const { return went_back > kLongestSlip; }
  };

  /// `twist_frame` is "world", "body" or "none".
  explicit OdometryFilter(std::string twist_frame) : twist_frame_(std::move(twist_frame)) {}

  /// `commanded` is the velocity that the vehicle has been asked for, where that is known.
  Verdict add(const Odometry& odometry, const Vec3& commanded = Vec3::Zero());

  /// The newest message that was believed, with its velocity in the world's frame.
  const std::optional<Odometry>& latest() const { return last_; }

 private:
  /// Messages in a row that were not believed, but agree with each other.
  struct Strays {
    Odometry first;
    Odometry newest;
    int count;
  };

  Verdict judge(const Odometry& odometry);
  bool repeats(const Odometry& odometry) const;
  bool isFrozen(const Odometry& odometry) const;
  bool isBorneOut(const Odometry& stray, int count, double duration = 0);
  Verdict stepTo(const Odometry& odometry) const;
  void remember(const Odometry& odometry, const Verdict& verdict);

  std::string twist_frame_;
  std::optional<Odometry> last_;
  std::optional<Strays> strays_;
  bool was_sent_off_ = false;          ///< the command has moved while the pose repeated
  double moved_at_ = -kInfinity;       ///< the stamp of the last pose that was not a repeat
  std::optional<double> period_;       ///< s between messages; this and the next two from the second on
  Vec3 pose_velocity_ = Vec3::Zero();  ///< from the poses alone
  double yaw_rate_ = 0;
};

}  // namespace raptor
