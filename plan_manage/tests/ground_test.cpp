// The server's take-off and landing, against an autopilot that the test plays.
#include "raptor/plan_manage/tests/cockpit.h"

namespace raptor {
namespace {

Settings mayArm(const std::string& controller, bool allowed = true) {
  Settings settings = withOutput("mavros");
  settings.vehicle.controller = controller;
  settings.ros.may_arm = allowed;
  return settings;
}

/// Disarmed on the ground.
struct Apron : Cockpit {
  explicit Apron(const Settings& settings) : Cockpit(settings) {
    landed = true;
    obeys = has_goal = false;
    tell(false, settings.vehicle.controller == "px4" ? "AUTO.LOITER" : "STABILIZE");
  }

  void tell(bool armed, const std::string& mode) {
    server.setAutopilot(armed, mode);
    run(0.1);
  }
  void ask(GroundRequest::Kind kind) {
    server.request({1, kind, 1.2}, now);
    run(0.1);
  }
  std::string call() {
    const std::optional<AutopilotCall> next = server.takeCall();
    if (!next) return "";
    return next->kind == AutopilotCall::kSetMode ? next->mode
           : next->kind == AutopilotCall::kArm   ? "arm"
                                                 : "take off";
  }
  RequestResult result() const { return server.news().request.result; }
  std::string refusal() const {
    return result() == RequestResult::kFailed ? server.news().request.detail : "";
  }
};

TEST(TakeOff, OfPx4IsOffboardThenArmingThenARisingSetpoint) {
  Apron apron(mayArm("px4"));
  apron.ask(GroundRequest::kTakeOff);
  EXPECT_TRUE(apron.command) << "PX4 enters Offboard only on a stream of setpoints";
  EXPECT_EQ(apron.call(), "OFFBOARD");
  apron.run(2);
  EXPECT_EQ(apron.call(), "") << "it waits for the mode, and asks once";
  apron.tell(false, "OFFBOARD");
  EXPECT_EQ(apron.call(), "arm");
  apron.tell(true, "OFFBOARD");
  apron.obeys = true;
  apron.landed = false;
  apron.run(4);
  EXPECT_EQ(apron.result(), RequestResult::kDone);
  EXPECT_NEAR(apron.vehicle.position.z(), 1.2, 0.01);
  EXPECT_EQ(apron.server.control(), Control::kRaptor);
}

TEST(TakeOff, OfArduPilotIsItsOwnCommandWithNoSetpoints) {
  Apron apron(mayArm("ardupilot"));
  apron.has_goal = true;
  apron.ask(GroundRequest::kTakeOff);
  EXPECT_EQ(apron.call(), "GUIDED");
  apron.tell(false, "GUIDED");
  EXPECT_EQ(apron.call(), "arm");
  apron.tell(true, "GUIDED");
  EXPECT_EQ(apron.call(), "take off");
  apron.landed = false;
  for (apron.vehicle.velocity.z() = 0.5; apron.vehicle.position.z() < 1.2; apron.run(0.01))
    ASSERT_FALSE(apron.command);
  apron.vehicle.velocity.setZero();
  apron.run(0.1);
  EXPECT_EQ(apron.result(), RequestResult::kDone);
}

TEST(TakeOff, ArmsOnlyByLeaveButLiftsAVehicleThatItsPilotHasArmed) {
  Apron apron(mayArm("px4", false));
  apron.ask(GroundRequest::kTakeOff);
  EXPECT_TRUE(mentions(apron.refusal(), "ros.may_arm is false"));
  apron.tell(true, "OFFBOARD");
  apron.ask(GroundRequest::kTakeOff);
  apron.run(3);
  EXPECT_NEAR(apron.command->position.z(), 1.2, 0.01);
  EXPECT_EQ(apron.call(), "");
}

TEST(TakeOff, ARefusalComesInTheAutopilotsOwnWords) {
  Apron apron(mayArm("ardupilot"));
  apron.server.addAutopilotText("old news");
  apron.ask(GroundRequest::kTakeOff);
  apron.tell(false, "GUIDED");
  apron.server.reportRefusal("failed");
  apron.run(0.3);
  apron.server.addAutopilotText("Arm: Compass not calibrated\n");
  apron.run(1);
  EXPECT_EQ(apron.refusal(), "the autopilot refused to arm (failed): Arm: Compass not calibrated");
}

TEST(TakeOff, EndsWhenTheAutopilotDoesNotAnswerOrTheVehicleDoesNotRise) {
  for (const bool answers : {false, true}) {
    Apron apron(mayArm("px4"));
    apron.ask(GroundRequest::kTakeOff);
    if (answers) apron.tell(true, "OFFBOARD");
    apron.run(20);
    EXPECT_TRUE(mentions(apron.refusal(), answers ? "did not reach its height" : "did not change its mode"));
    EXPECT_LT(apron.command->position.z(), 0) << "it must not leap up later";
  }
}

TEST(TakeOff, APilotsChangeOfModeWinsAtEachStep) {
  for (int steps = 0; steps < 3; ++steps) {
    Apron apron(mayArm("px4"));
    apron.ask(GroundRequest::kTakeOff);
    if (steps > 0) apron.tell(false, "OFFBOARD");
    if (steps > 1) apron.tell(true, "OFFBOARD");
    apron.call();
    apron.tell(steps > 1, "POSCTL");
    apron.run(10);
    EXPECT_TRUE(mentions(apron.refusal(), "a pilot took control")) << steps;
    EXPECT_EQ(apron.call(), "");
    EXPECT_EQ(apron.server.control(), Control::kPilot);
  }
}

TEST(TakeOff, IsRefusedInTheAirAndWhereTheGroundIsNotKnown) {
  for (const auto& [landed, why] :
       {std::pair(std::optional(false), "in the air already"), {std::nullopt, "nothing has told"}}) {
    Apron apron(mayArm("px4"));
    apron.landed = landed;
    apron.tell(true, "OFFBOARD");
    apron.run(4);
    apron.ask(GroundRequest::kTakeOff);
    EXPECT_TRUE(mentions(apron.refusal(), why));
  }
}

TEST(TakeOff, AStopEndsTheClimbInAHover) {
  Apron apron(mayArm("px4"));
  apron.tell(true, "OFFBOARD");
  apron.ask(GroundRequest::kTakeOff);
  apron.obeys = true;
  apron.landed = false;
  apron.run(0.7);
  apron.ask(GroundRequest::kAbort);
  apron.run(3);
  EXPECT_EQ(apron.refusal(), "it was stopped");
  EXPECT_TRUE(apron.command->velocity.isZero());
  EXPECT_NEAR(apron.command->position.z(), 0.3, 0.2);
}

TEST(Landing, IsTheAutopilotsOwnByLeaveAndAPilotMayBreakItOff) {
  for (const auto& [allowed, pilot, why] : {std::tuple(true, false, ""),
                                            {true, true, "a pilot took control"},
                                            {false, false, "ros.may_arm is false"}}) {
    Apron apron(mayArm("px4", allowed));
    apron.landed = false;
    apron.tell(true, "OFFBOARD");
    apron.ask(GroundRequest::kLand);
    EXPECT_EQ(apron.call(), allowed ? "AUTO.LAND" : "");
    apron.tell(true, "AUTO.LAND");
    if (pilot) apron.tell(true, "POSCTL");
    apron.landed = true;
    apron.run(1);
    EXPECT_EQ(apron.result() == RequestResult::kDone, allowed && !pilot);
    EXPECT_TRUE(mentions(apron.refusal(), why));
    EXPECT_EQ(apron.call(), "");
  }
}

}  // namespace
}  // namespace raptor
