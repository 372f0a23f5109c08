#include "raptor/plan_manage/server/take_off_and_landing.h"

#include "raptor/common/text.h"
#include "raptor/trajectory/brake.h"

namespace raptor {
namespace {

struct GroundTuning {
  double answer_time = 7;        ///< s: a call may take 5, and MAVROS tells of the state once a second
  double explaining = 1;         ///< s in which the autopilot's reasons follow its answer
  size_t longest_reason = 500;   ///< characters of those that are kept
  double pressing = 0.3;         ///< m below the ground, so that an error of height leaves a landing no hover
  double slowest_descent = 0.2;  ///< m/s
  double near = 0.15;            ///< m from the height, at which a climb or a descent may be over
  double slow = 0.25;            ///< m/s, the same for the speed
};
constexpr GroundTuning kGroundTuning;

constexpr const char* kPilotWins = "a pilot took control";

/// Straight up or down from rest.
Trajectory verticalMove(double now, const Command& from, double rise, const LimitSettings& settings) {
  constexpr Limits kGentle{1, 1, 2};
  const Limits allowed = Limits::ofPosition(settings);
  const Limits limits{std::min({kGentle.velocity, allowed.velocity, rise > 0 ? allowed.climb : allowed.sink}),
                      std::min(kGentle.acceleration, allowed.acceleration),
                      std::min(kGentle.jerk, allowed.jerk)};
  return {straightMove(now, from.position, from.position + rise * Vec3::UnitZ(), limits),
          Curve<1>(now, {Vec<1>(from.yaw)}), kInfinity, true};
}

}  // namespace

void TakeOffAndLanding::begin(const GroundRequest& request, bool may_arm, double now) {
  now_ = now;
  if (request.kind == GroundRequest::kAbort) return abort();
  if (step_ != Step::kNone) return;
  report_ = {request.id, RequestResult::kUnderWay, ""};
  takes_off_ = request.kind == GroundRequest::kTakeOff;
  height_ = request.height;
  if (!(height_ >= 0 && height_ < 1000)) return end(RequestResult::kFailed, "the height is not one to fly");
  if (arbiter_.profile().has_own_take_off)
    return end(RequestResult::kFailed, "px4ctrl takes off and lands by its own commands");
  if (const auto objection = takes_off_ ? objectionToTakeOff(may_arm) : objectionToLanding(may_arm))
    return end(RequestResult::kFailed, *objection);
  arbiter_.standBy();
  if (takes_off_) return enter(Step::kEnteringOffboard);
  enter(arbiter_.profile().uses_mavros ? Step::kEnteringLandMode : Step::kDescending);
}

std::optional<std::string> TakeOffAndLanding::objectionToTakeOff(bool may_arm) const {
  const VehicleState& vehicle = arbiter_.vehicle();
  if (vehicle.has_pilot) return "a pilot has control";
  if (!arbiter_.odometry(now_)) return "the server has no odometry";
  if (!arbiter_.hindrance().empty()) return arbiter_.hindrance();
  if (arbiter_.profile().uses_mavros && vehicle.mode.empty())
    return "MAVROS has not told of the autopilot's state";
  if (vehicle.landed(now_) == false) return "the vehicle is in the air already";
  if (!vehicle.landed(now_)) return "nothing has told the server that the vehicle is on the ground";
  if (!may_arm && !vehicle.is_offboard) {
    return "ros.may_arm is false: set it, or arm the vehicle in " + arbiter_.profile().offboard_mode +
           " yourself";
  }
  return std::nullopt;
}

std::optional<std::string> TakeOffAndLanding::objectionToLanding(bool may_arm) const {
  const std::optional<bool> landed = arbiter_.vehicle().landed(now_);
  if (landed == true) return "the vehicle is on the ground already";
  if (arbiter_.control() == Control::kPilot) return "a pilot has control";
  if (!arbiter_.held()) return "the server has no odometry";
  if (arbiter_.profile().uses_mavros)
    return may_arm ? std::nullopt
                   : std::optional<std::string>("ros.may_arm is false, so raptor changes no mode");
  if (!landed) return "nothing tells the server when the vehicle is on the ground";
  return std::nullopt;
}

/// An autopilot's own landing goes on, as only a change of mode would end it.
void TakeOffAndLanding::abort() {
  if (step_ == Step::kNone || (!takes_off_ && arbiter_.profile().uses_mavros)) return;
  end(RequestResult::kFailed, "it was stopped");
  arbiter_.stopOwnMotion(now_);
}

void TakeOffAndLanding::enter(Step step) {
  const VehicleState& vehicle = arbiter_.vehicle();
  const AutopilotProfile& profile = arbiter_.profile();
  step_ = step;
  deadline_ = now_ + kGroundTuning.answer_time;
  mode_before_ = vehicle.mode;
  words_.clear();
  if (step == Step::kClimbing) return startClimb();
  if (step == Step::kDescending) return startDescent();
  if (isDone()) return;
  if (step == Step::kArming) {
    call_ = {AutopilotCall::kArm, "", 0};
  } else {
    call_ = {AutopilotCall::kSetMode, takes_off_ ? profile.offboard_mode : profile.land_mode, 0};
  }
}

void TakeOffAndLanding::startClimb() {
  const std::optional<Odometry> odometry = arbiter_.odometry(now_);
  if (!odometry) return end(RequestResult::kFailed, "the server has no odometry");
  Command from{odometry->pose.position};
  from.yaw = bearing(odometry->pose.rotation.col(0));
  const Trajectory climb = verticalMove(now_, from, height_, arbiter_.limits());
  start_height_ = from.position.z();
  deadline_ = climb.position.endTime() + 2 * kGroundTuning.answer_time;
  if (arbiter_.profile().has_take_off_command) {
    call_ = {AutopilotCall::kTakeOff, "", height_};
  } else {
    arbiter_.flyOwnMotion(climb);
  }
}

void TakeOffAndLanding::startDescent() {
  deadline_ = now_ + 2 * kGroundTuning.answer_time + height_ / kGroundTuning.slowest_descent;
  if (arbiter_.profile().uses_mavros) return;
  arbiter_.flyOwnMotion(
      verticalMove(now_, arbiter_.held()->at(now_), -height_ - kGroundTuning.pressing, arbiter_.limits()));
}

void TakeOffAndLanding::update(double now) {
  deadline_ += std::min(now - std::exchange(now_, now), 0.0);  // on a clock that has gone back
  if (step_ == Step::kNone) return;
  const std::string said = words_.empty() ? "" : ": " + words_;
  if (step_ == Step::kRefused) {
    if (now > deadline_) end(RequestResult::kFailed, refusal_ + (words_.empty() ? if_mute_ : said));
  } else if (hasPilotIntervened()) {
    end(RequestResult::kFailed, kPilotWins + (", or the autopilot did" + said));
  } else if (isDone()) {
    if (step_ == Step::kClimbing || step_ == Step::kDescending) return end(RequestResult::kDone, "");
    enter(step_ == Step::kEnteringOffboard ? Step::kArming
          : step_ == Step::kArming         ? Step::kClimbing
                                           : Step::kDescending);
  } else if (takes_off_ && !arbiter_.hindrance().empty()) {
    end(RequestResult::kFailed, arbiter_.hindrance());
    arbiter_.stopOwnMotion(now);
  } else if (now > deadline_) {
    end(RequestResult::kFailed,
        (step_ == Step::kClimbing     ? "the vehicle did not reach its height"
         : step_ == Step::kDescending ? "the vehicle did not come to rest on the ground"
         : step_ == Step::kArming     ? "the autopilot did not arm"
                                      : "the autopilot did not change its mode") +
            said);
  }
}

bool TakeOffAndLanding::isDone() const {
  const VehicleState& vehicle = arbiter_.vehicle();
  const AutopilotProfile& profile = arbiter_.profile();
  switch (step_) {
    case Step::kEnteringOffboard:
      return !profile.uses_mavros || vehicle.mode == profile.offboard_mode;
    case Step::kArming:
      return vehicle.is_offboard;
    case Step::kEnteringLandMode:
      return vehicle.mode == profile.land_mode;
    case Step::kDescending:
      return vehicle.landed(now_) == true;
    default:
      break;
  }
  const std::optional<Odometry> odometry = arbiter_.odometry(now_);
  if (!odometry || vehicle.landed(now_) == true || std::abs(odometry->velocity.z()) > kGroundTuning.slow)
    return false;
  if (profile.has_take_off_command)
    return odometry->pose.position.z() > start_height_ + height_ - kGroundTuning.near;
  const std::optional<Trajectory>& climb = arbiter_.held();
  return climb && now_ > climb->position.endTime() &&
         std::abs(odometry->pose.position.z() - climb->position.end().position.z()) < kGroundTuning.near;
}

/// Any mode that the server has not asked for.
bool TakeOffAndLanding::hasPilotIntervened() const {
  const VehicleState& vehicle = arbiter_.vehicle();
  const AutopilotProfile& profile = arbiter_.profile();
  if (vehicle.has_pilot) return true;
  if (step_ == Step::kClimbing) return !vehicle.is_offboard;
  if (step_ == Step::kDescending && vehicle.landed(now_) == true) return false;
  return vehicle.mode != mode_before_ &&
         vehicle.mode != (takes_off_ ? profile.offboard_mode : profile.land_mode);
}

void TakeOffAndLanding::reportRefusal(const std::string& why) {
  if (step_ == Step::kNone || step_ == Step::kRefused) return;
  refusal_ = std::string("the autopilot refused to ") +
             (step_ == Step::kArming     ? "arm"
              : step_ == Step::kClimbing ? "take off"
                                         : "change its mode") +
             " (" + why + ")";
  const bool is_px4 = arbiter_.profile().firmware == AutopilotProfile::Firmware::kPx4;
  if_mute_ = is_px4 && step_ == Step::kArming
                 ? "; it gave no reason, and PX4 gives none unless a ground station is connected"
                 : "";
  step_ = Step::kRefused;
  deadline_ = now_ + kGroundTuning.explaining;
}

void TakeOffAndLanding::hear(const std::string& text) {
  const std::string trimmed = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  if (step_ == Step::kNone || words_.size() > kGroundTuning.longest_reason ||
      words_.find(trimmed) != std::string::npos)
    return;
  words_ += (words_.empty() ? "" : "; ") + trimmed;
}

void TakeOffAndLanding::end(RequestResult result, const std::string& detail) {
  report_ = {report_.id, result, detail};
  step_ = Step::kNone;
  call_.reset();
  arbiter_.resume();
}

std::optional<FlightPhase> TakeOffAndLanding::phase() const {
  if (step_ == Step::kNone) return std::nullopt;
  return takes_off_ ? FlightPhase::kTakingOff : FlightPhase::kLanding;
}

}  // namespace raptor
