// What raptor makes of an autopilot's parameters, and of its estimate.
#include "raptor/common/random.h"
#include "raptor/common/tests/scratch.h"
#include "raptor/trajectory/limits.h"
#include "raptor/vehicle/autopilot_parameters.h"
#include "raptor/vehicle/tracking_monitor.h"
#include "raptor/vehicle/wander_estimator.h"

namespace raptor {
namespace {

Settings under(const std::string& controller) {
  Settings settings;
  settings.vehicle.controller = controller;
  return settings;
}

std::string warningsOf(const Settings& settings, const AutopilotParameters& parameters) {
  std::string all;
  for (const std::string& warning : unsafeParameters(settings, parameters)) all += warning + "\n";
  return all;
}

TEST(AutopilotParameters, EachUnsafeOneIsNamedWithTheValueToSet) {
  const std::string copter = warningsOf(under("ardupilot"), {{"GUID_TIMEOUT", 3}});
  EXPECT_TRUE(mentions(copter, "GUID_TIMEOUT is 3") && mentions(copter, "set it to 0.2"));
  EXPECT_EQ(warningsOf(under("ardupilot"), {{"GUID_TIMEOUT", 0.2F}}), "");

  const std::string px4 =
      warningsOf(under("px4"), {{"COM_RC_OVERRIDE", 1}, {"COM_OF_LOSS_T", 1}, {"COM_OBL_RC_ACT", 0}});
  for (const char* words : {"COM_RC_OVERRIDE is 1, so the sticks do not override Offboard: set it to 3",
                            "COM_OF_LOSS_T is 1", "set it to 0.3", "COM_OBL_RC_ACT is 0", "set it to 5"})
    EXPECT_TRUE(mentions(px4, words));
  EXPECT_EQ(
      warningsOf(under("px4"), {{"COM_RC_OVERRIDE", 3}, {"COM_OF_LOSS_T", 0.3F}, {"COM_OBL_RC_ACT", 5}}), "");
}

TEST(AutopilotParameters, ATimeOutThatCannotBeReadIsTakenFromTheSettingsOrElseIsStock) {
  Settings settings = under("ardupilot");
  EXPECT_TRUE(mentions(warningsOf(settings, {}), "has not been read, and is taken to be 3"));
  settings.set("autopilot.timeout", "0.2");
  EXPECT_EQ(warningsOf(settings, {}), "");
  EXPECT_TRUE(mentions(warningsOf(settings, {{"GUID_TIMEOUT", 2}}), "GUID_TIMEOUT is 2"));
}

TEST(AutopilotLimits, ComeFromTheParametersOrElseTheSettingsOrElseAreStock) {
  Settings settings = under("ardupilot");
  EXPECT_EQ(AutopilotLimits::of(settings).jerk, 5);
  for (const char* key : {"max_vel", "max_climb", "max_sink", "max_tilt", "max_jerk", "max_yaw_rate"})
    settings.set(std::string("autopilot.") + key, "0.75");
  EXPECT_TRUE(AutopilotLimits::of(settings) == (AutopilotLimits{0.75, 0.75, 0.75, 0.75, 0.75, 0.75}));

  const AutopilotLimits read = AutopilotLimits::of(settings, {{"PSC_JERK_XY", 9},
                                                              {"PSC_JERK_Z", 8},
                                                              {"WPNAV_SPEED_UP", 120},
                                                              {"ANGLE_MAX", 4500},
                                                              {"WP_SPD_DN", 2},
                                                              {"MPC_XY_VEL_MAX", 7}});
  EXPECT_EQ(read.jerk, 8);
  EXPECT_NEAR(read.climb, 1.2, 1e-9);
  EXPECT_NEAR(read.tilt, kPi / 4, 1e-9);
  EXPECT_EQ(read.sink, 2);
  EXPECT_EQ(read.speed, 0.75) << "that parameter is PX4's";
}

TEST(AutopilotLimits, IgnoreValuesThatMakeNoSense) {
  const Settings settings = under("px4");
  for (const double value : {0.0, -3.0, std::nan(""), kInfinity}) {
    AutopilotParameters parameters;
    for (const std::string& name : parameterNames(settings)) parameters[name] = value;
    EXPECT_TRUE(AutopilotLimits::of(settings, parameters) == AutopilotLimits::of(settings)) << value;
  }
}

TEST(AutopilotLimits, LeaveTheAutopilotRoomToCorrectAndNeverRaiseALimit) {
  LimitSettings bold;
  bold.max_vel = bold.max_acc = 20;
  const LimitSettings px4 = AutopilotLimits::of(under("px4")).constrain(bold);
  EXPECT_LT(px4.max_vel, 12);
  EXPECT_LT(px4.max_acc, kGravity);
  EXPECT_LT(px4.max_climb, 3);
  EXPECT_LT(px4.max_sink, 1.5);
  EXPECT_LT(Limits::ofPosition(AutopilotLimits::of(under("ardupilot")).constrain(bold)).jerk, 5);

  LimitSettings mild;
  mild.max_vel = mild.max_acc = mild.max_jerk = mild.max_climb = mild.max_sink = 1;
  const LimitSettings kept = AutopilotLimits::of(under("ardupilot")).constrain(mild);
  for (const double limit : {kept.max_vel, kept.max_acc, kept.max_jerk, kept.max_climb, kept.max_sink})
    EXPECT_EQ(limit, 1);
}

/// Of an estimate of a vehicle that swings to and fro. Its velocity is off by a slow wave of that RMS.
double wanderOf(double velocity_error, double jitter, const Settings& settings = {}) {
  Random random(1);
  WanderEstimator estimator(settings);
  for (int tick = 0; tick < 600; ++tick) {
    const double time = tick / 30.0;
    const Vec3 error =
        std::sqrt(2) * velocity_error * Vec3(std::sin(time), std::cos(time), std::sin(0.7 * time));
    estimator.observe({time,
                       {Mat3::Identity(), Vec3(3 * std::sin(time), 0, 1) + randomVector(random, jitter)},
                       Vec3(3 * std::cos(time), 0, 0) + error});
  }
  return estimator.level();
}

TEST(WanderEstimator, TellsAWanderingEstimateFromMotionAndJitter) {
  EXPECT_EQ(wanderOf(0, 0), 0);
  EXPECT_EQ(wanderOf(0, 0.01), 0);
  EXPECT_NEAR(wanderOf(0.12, 0), 0.11, 0.02);
}

TEST(WanderEstimator, ACalmSpellOfAnAutopilotsOwnFilterStillCounts) {
  Settings settings = under("px4");
  settings.ros.output = "mavros";
  EXPECT_EQ(wanderOf(0.045, 0, settings), 0);
  settings.ros.odom_topic = "/mavros/local_position/odom";
  EXPECT_NEAR(wanderOf(0.045, 0, settings), 0.04, 0.01);
  EXPECT_EQ(wanderOf(0.015, 0, settings), 0);
}

TEST(WanderEstimator, OffsetsNothingOfATwistThatIsMissing) {
  WanderEstimator estimator{Settings()};
  for (int tick = 0; tick < 300; ++tick) {
    const double time = tick / 30.0;
    estimator.observe({time, {Mat3::Identity(), {3 * std::sin(time), 0, 1}}});
    ASSERT_TRUE(time < 0.5 || estimator.velocityBias().norm() + estimator.level() == 0) << time;
  }
}

TEST(WanderEstimator, WithNoTwistItGoesByTheErrorInAHover) {
  const auto levelAfter = [](const char* twist, double hover, double error_in_hover) {
    Settings settings = under("px4");
    settings.vehicle.twist_frame = twist;
    WanderEstimator estimator(settings);
    for (double time = 0; time < 20; time += 0.02)
      estimator.observeTracking(time, time < hover ? error_in_hover : 0.17, time < hover ? 0 : 2);
    return estimator.level();
  };
  EXPECT_GT(levelAfter("none", 5, 0.17), 0.1);
  EXPECT_GT(levelAfter("none", 0, 0), 0.1) << "it has never hovered";
  EXPECT_EQ(levelAfter("none", 5, 0), 0) << "it only lags";
  EXPECT_EQ(levelAfter("body", 5, 0.17), 0);
}

/// For that many seconds, the vehicle is `aside` of a command that moves at `speed`.
void follow(TrackingMonitor& monitor, double seconds, double speed, double aside, double wander = 0) {
  for (int tick = 0; tick < 50 * seconds; ++tick) {
    const double time = tick / 50.0;
    monitor.observe(time, {speed * time, aside, 0}, {{speed * time, 0, 0}, {speed, 0, 0}}, wander);
  }
}

TEST(TrackingMonitor, WidensTheMarginForWanderButSlowsOnlyForLag) {
  TrackingMonitor wandering(under("px4"));
  TrackingMonitor lagging(under("px4"));
  follow(wandering, 8, 3, 0.25, 0.12);
  follow(lagging, 8, 3, 0.25);
  EXPECT_GT(wandering.margin(), 0.25);
  EXPECT_GT(wandering.speedCap(), 3);
  EXPECT_LT(lagging.speedCap(), 2);
  EXPECT_TRUE(lagging.hasLagged() && !wandering.hasLagged());
}

TEST(TrackingMonitor, AnUnnamedControllerThatNeedsFeedForwardGetsTheWidestMargin) {
  TrackingMonitor named(under("px4"));
  TrackingMonitor unnamed(under("generic"));
  follow(named, 10, 3, 0);
  follow(unnamed, 10, 3, 0);
  EXPECT_LT(unnamed.margin(), named.margin());
  unnamed.noteFeedForward();
  EXPECT_GT(unnamed.margin(), named.margin());
}

TEST(TrackingMonitor, LiftsAnAutopilotsCapOnlyInFlightAndAsFastAfterAReset) {
  Settings settings = under("px4");
  settings.limits.max_acc = 6;
  TrackingMonitor monitor(settings);
  follow(monitor, 10, 0, 0);
  EXPECT_LE(monitor.speedCap(), 2.5);
  monitor.reset();
  follow(monitor, 2, 2, 0);
  EXPECT_GT(monitor.speedCap(), 6);
}

}  // namespace
}  // namespace raptor
