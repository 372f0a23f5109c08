// Feed-forward and its learning, against models of autopilots.
#include "raptor/common/tests/scratch.h"
#include "raptor/common/text.h"
#include "raptor/trajectory/brake.h"
#include "raptor/uav_simulator/cascade.h"
#include "raptor/vehicle/autopilot_profile.h"
#include "raptor/vehicle/feed_forward.h"

namespace raptor {
namespace {

struct Plant {
  CascadeGains gains = CascadeGains::stock("px4");
  double drag = 0.35;
  Vec3 wind = Vec3::Zero();
  double jitter = 0.005;  ///< m, of the poses that raptor hears
};

struct Tour {
  double moving = 0;    ///< the RMS error, after the first 10 s
  double hovering = 0;  ///< the greatest, in the last 10 s of 40 s at rest
  double yaw = 0;       ///< the greatest, in the second half of the moves
  double feed_forward = 0;
  std::optional<Response> learned;
};

/// Half a minute of hops and turns, and then a long hover.
Tour flyTour(const Plant& plant, const Settings& settings) {
  constexpr double kTick = 0.005;
  Random random(3);
  Trajectory tour;
  while (tour.position.endTime() < 30) {
    const Vec3 hop = random.uniform(1, 6) * heading(random.uniform(-kPi, kPi));
    tour.position.append(straightMove(0, Vec3::Zero(), hop, {3, 2.5, 20}));
  }
  while (tour.yaw.endTime() < 29) {
    const double jerk = random.uniform(-20, 20);
    for (const double sign : {1, -1, -1, 1}) tour.yaw.append(Vec<1>(sign * jerk), 0.3);
  }
  Cascade vehicle(plant.gains, plant.drag, {});
  FeedForward feed_forward(settings);
  Tour result;
  Command command;
  for (int tick = 0; tick * kTick < 75; ++tick) {
    const double now = tick * kTick;
    const Pose& pose = vehicle.state().pose;
    if (tick % 2 == 0) command = feed_forward.command(tour, now);
    if (tick % 6 == 0)
      feed_forward.observe({now,
                            {pose.rotation, pose.position + randomVector(random, plant.jitter)},
                            vehicle.state().velocity});
    const double error = (pose.position - tour.at(now).position).norm();
    if (now > 10 && now < 30) result.moving = std::hypot(result.moving, error * std::sqrt(kTick / 20));
    if (now > 65) result.hovering = std::max(result.hovering, error);
    if (now > 15)
      result.yaw =
          std::max(result.yaw, std::abs(wrapAngle(bearing(pose.rotation.col(1)) - kPi / 2 - command.yaw)));
    result.feed_forward = std::max(result.feed_forward, command.feed_forward.norm());
    vehicle.step(command, vehicle.state(), std::min(now / 2, 1.0) * plant.wind, kTick);
  }
  result.learned = feed_forward.response();
  return result;
}

Settings withVehicle(const std::string& controller, const std::string& learning = "learn") {
  Settings settings;
  settings.vehicle.controller = controller;
  settings.vehicle.learning = learning;
  settings.vehicle.tracking_limit = 3;  // no mission is here to slow down, or to stop
  return settings;
}

TEST(FeedForward, LearnsEachAutopilotFromAnyStart) {
  for (const char* autopilot : {"px4", "px4ctrl"}) {
    for (const char* start : {autopilot, "generic"}) {
      SCOPED_TRACE(std::string(autopilot) + " from " + start);
      const Plant plant{CascadeGains::stock(autopilot), 0.5};
      const Tour plain = flyTour(plant, withVehicle(start, "off"));
      const Tour learning = flyTour(plant, withVehicle(start));
      EXPECT_LT(learning.moving, plain.moving / 4) << toYaml(*learning.learned);
      EXPECT_LT(learning.yaw, plain.yaw * 0.6);
      EXPECT_NEAR(learning.learned->drag, 0.5, 0.1);
      EXPECT_EQ(plain.feed_forward, 0);
    }
  }
}

TEST(FeedForward, LearnsNothingFromArduPilotsFilterAndSendsItNoAcceleration) {
  const Settings settings = withVehicle("ardupilot");
  const Tour tour = flyTour({CascadeGains::stock("ardupilot")}, settings);
  EXPECT_EQ(tour.feed_forward, 0);
  EXPECT_EQ(toYaml(*tour.learned), toYaml(responseAtStart(settings)));
}

TEST(FeedForward, NeverUnsettlesAControllerThatIsStableWithoutIt) {
  int stable = 0;
  for (const char* start : {"generic", "px4"}) {
    for (const auto& [position, velocity, integral] : {std::tuple(0.5, 1.0, 0.0),
                                                       {0.95, 1.8, 0.4},
                                                       {1.0, 1.2, 0.0},
                                                       {2.0, 2.0, 1.0},
                                                       {0.5, 4.0, 2.0},
                                                       {2.0, 6.0, 0.0},
                                                       {3.0, 9.0, 3.0}}) {
      for (const double lag : {0.03, 0.15, 0.3}) {
        for (const double delay : {0.0, 0.08, 0.25}) {
          for (const double drag : {0.0, 0.5, 1.5}) {
            Plant plant{CascadeGains::stock("px4"), drag, {0, 1.5, 0}};
            plant.gains.level = {position, velocity, integral, 0, lag};
            plant.gains.delay = delay;
            const Tour plain = flyTour(plant, withVehicle(start, "off"));
            const double steady_offset = integral > 0 ? 0 : 1.5 * drag / (position * velocity);
            if (!(plain.hovering < steady_offset + 0.02)) continue;
            ++stable;
            const Tour learning = flyTour(plant, withVehicle(start));
            SCOPED_TRACE(std::string(start) + " " + toText(Vec3(position, velocity, integral)) +
                         toText(Vec3(lag, delay, drag)));
            EXPECT_LT(learning.hovering, plain.hovering + 0.03);
            EXPECT_LT(learning.moving, 1.25 * plain.moving + 0.06);
            EXPECT_LE(learning.feed_forward, Settings().vehicle.max_feed_forward + 1e-9);
          }
        }
      }
    }
  }
  EXPECT_GT(stable, 300);
}

TEST(FeedForward, HoldsAControllerWithNoIntegratorAgainstTheWind) {
  const Plant plant{CascadeGains::stock("px4ctrl"), 0.35, {0, 4, 0}};
  EXPECT_GT(flyTour(plant, withVehicle("px4ctrl", "freeze")).hovering, 0.9);
  EXPECT_LT(flyTour(plant, withVehicle("px4ctrl")).hovering, 0.03);
}

TEST(FeedForward, IsNotSentToAControllerThatTracksWell) {
  Plant plant{CascadeGains::stock("px4"), 0.05};
  plant.gains.level = {2, 6, 0, 0, 0.04};
  plant.gains.delay = 0;
  const Tour tour = flyTour(plant, Settings());
  EXPECT_EQ(tour.feed_forward, 0);
  EXPECT_FALSE(tour.learned);
}

TEST(FeedForward, WhatWasLearnedCanBePastedIntoAFileAndFrozen) {
  const Plant plant{CascadeGains::stock("px4"), 0.9};
  const Scratch scratch;
  Settings pasted = withVehicle("generic", "freeze");
  const std::string learned = toYaml(*flyTour(plant, Settings()).learned);
  pasted.load(scratch.write("learned.yaml", learned));
  pasted.validate();
  const Tour frozen = flyTour(plant, pasted);
  EXPECT_LT(frozen.moving, 0.05);
  EXPECT_EQ(toYaml(*frozen.learned), learned);
}

/// The RMS distance from a recorded flight. The model's estimate errs as PX4's did, or else not at all.
double missOfTrace(const std::string& path, bool estimate_errs) {
  enum Column {
    kTime,
    kPosition,
    kVelocity = 4,
    kAcceleration = 7,
    kYaw = 10,
    kYawRate,
    kEstimate,
    kEstimatedVelocity = 15,
    kTruth = 21,
    kTrueVelocity = 24,
    kTrueYaw = 29
  };
  const std::vector<TextRow> rows = readRows(path);
  const Column flown = estimate_errs ? kTruth : kEstimate;
  Cascade vehicle(CascadeGains::stock("px4"), mentions(path, "drag10") ? 1 : 0.3,
                  {{rotationFromAngles(0, 0, rows[1].number(kTrueYaw)), rows[1].point(flown)}});
  double squares = 0;
  for (size_t i = 1; i + 1 < rows.size(); ++i) {
    const TextRow& row = rows[i];
    squares += (vehicle.state().pose.position - row.point(flown)).squaredNorm();
    Command command{row.point(kPosition), row.point(kVelocity), row.point(kAcceleration),
                    Vec3::Zero(),         row.number(kYaw),     row.number(kYawRate)};
    const double dt = (rows[i + 1].number(kTime) - row.number(kTime)) / 4;
    for (int step = 0; step < 4; ++step, command.position += dt * command.velocity) {
      RigidState estimate = vehicle.state();
      estimate.pose.position += row.point(kEstimate) - row.point(flown);
      if (estimate_errs) estimate.velocity += row.point(kEstimatedVelocity) - row.point(kTrueVelocity);
      vehicle.step(command, estimate, Vec3::Zero(), dt);
    }
  }
  return std::sqrt(squares / static_cast<double>(rows.size() - 2));
}

TEST(Cascade, FollowsFlightsOfPx4sOwnSimulator) {
  const std::string folder = publicData("px4_traces");
  if (folder.empty()) GTEST_SKIP() << "px4_traces is not in RAPTOR_DATA";
  double squares = 0;
  int flights = 0;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    const double alone = missOfTrace(file.path(), false);
    const double with_errors = missOfTrace(file.path(), true);
    std::cout << file.path().filename() << ": " << alone << " m, and with the estimate's errors "
              << with_errors << " m\n";
    EXPECT_LT(with_errors, 0.12) << file.path();
    squares += square(alone);
    ++flights;
  }
  EXPECT_LT(std::sqrt(squares / flights), 0.12);
}

}  // namespace
}  // namespace raptor
